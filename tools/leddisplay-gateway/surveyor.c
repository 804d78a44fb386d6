// SPDX-License-Identifier: GPL-2.0-or-later
/* The queue of surveys. */
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "stations.h"
#include "survey/metrics.h"
#include "survey/portrait.h"
#include "surveyor.h"

/* The first is under way. */
static struct survey *surveys;
static struct loop *loop;

static bool is_wanted(const struct survey *survey, struct udev_device *display)
{
	for (size_t i = 0; i < survey->count; i++)
		if (survey->numbers[i] == device_number(display))
			return true;

	return !survey->numbers;
}

static void portray(struct survey *survey, struct udev_device **displays,
		    struct udev_device **buses)
{
	struct json_object *list;

	survey->result = put_object(NULL, NULL);
	if (survey->subjects & OF_DISPLAYS) {
		list = put_array(survey->result, "displays");
		for (struct udev_device **display = displays; *display; display++)
			if (is_wanted(survey, *display))
				portray_display(list, *display, displays);
	}
	if (survey->subjects & OF_BUSES) {
		list = put_array(survey->result, "buses");
		while (*buses)
			portray_bus(list, *buses++);
	}
}

static void measure(struct survey *survey, struct udev_device **displays,
		    struct udev_device **buses)
{
	size_t size;
	FILE *out = allocated(open_memstream(&survey->metrics, &size));

	write_metrics(out, displays, buses);
	fclose(out);
}

static void run_survey(struct job *job)
{
	struct survey *survey = (struct survey *)job;
	struct udev *udev = allocated(udev_new());
	struct udev_device **buses = scan_class(udev, BUS_CLASS);
	struct udev_device **displays = scan_class(udev, DISPLAY_CLASS);

	if (buses && displays)
		(survey->subjects & OF_METRICS ? measure : portray)(survey, displays, buses);
	if (buses)
		free_devices(buses);
	if (displays)
		free_devices(displays);
	udev_unref(udev);
}

static void free_survey(struct survey *survey)
{
	json_object_put(survey->result);
	free(survey->metrics);
	free(survey->numbers);
	free(survey);
}

static void end_survey(struct job *job)
{
	struct survey *survey = (struct survey *)job;

	/* It stays the first meanwhile, so that one which @done makes is not started twice. */
	if (job->owner)
		survey->done(job->owner, survey);
	do {
		survey = surveys;
		surveys = survey->next;
		free_survey(survey);
	} while (surveys && !surveys->job.owner);

	if (surveys)
		job_start(&surveys->job, loop);
}

struct survey *survey_new(struct loop *own_loop, unsigned int subjects, unsigned int *numbers,
			  size_t count, void (*done)(void *owner, struct survey *survey),
			  void *owner)
{
	struct survey *survey = new_zeroed(sizeof(*survey)), **last = &surveys;

	*survey = (struct survey){
		{ run_survey, end_survey, owner }, done, subjects, numbers, count
	};
	/* Those whose clients have gone go too, so that the queue is no longer than the clients. */
	while (*last) {
		struct survey *each = *last;

		if (each == surveys || each->job.owner) {
			last = &each->next;
		} else {
			*last = each->next;
			free_survey(each);
		}
	}
	*last = survey;

	loop = own_loop;
	if (surveys == survey)
		job_start(&survey->job, loop);

	return survey;
}

void put_health_age(struct json_object *display)
{
	const char *health = json_object_get_string(json_object_object_get(display, "health"));
	const struct station *station = station_of_object(display);

	put_number(display, "health_s", station && !strcmp(station->health, health) ?
					(now_ms() - station->health_ms) / 1000 : 0);
}

struct station *station_of_object(struct json_object *display)
{
	return station_of_number(json_object_get_int64(json_object_object_get(display, "display")));
}

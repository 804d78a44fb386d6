// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * One survey serves all streams. The driver wakes us for what is shown and for health. The rest,
 * such as the brightness, is found by surveying a few displays at each heartbeat.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "events.h"
#include "surveyor.h"

#define REST_MS		100
#define AGAIN_MS	2000
#define MAX_AGAIN	16
#define HEARTBEAT_MS	500

static struct wake next_pass;
static bool is_surveying;
static int64_t heartbeat_ms, again_ms;

static void send_to_all(const char *text, bool is_news)
{
	for (struct caller *caller = first_client(); caller; caller = caller->next) {
		struct client *client = (struct client *)caller;

		if (client->stream == BEING_TOLD || (client->stream == STREAMING && is_news))
			send_to_stream(client, text);
	}
}

/* Frees @display. */
static void send_display(struct json_object *display, bool is_news)
{
	char *json = finish_json(display), *event = format_text("data: %s\n\n", json);

	send_to_all(event, is_news);
	free(event);
	free(json);
}

static void tell_of(struct json_object *display)
{
	struct station *station = station_of_object(display);
	char *looks;
	bool is_news;

	if (!station)
		return;

	looks = finish_json(json_object_get(display));
	is_news = !station->told || strcmp(station->told, looks);
	free(station->told);
	station->told = looks;
	station->surveyed_ms = now_ms();
	put_health_age(display);
	send_display(json_object_get(display), is_news);
}

/* Gives how many were in the state @from. */
static unsigned int move_streams(int from, int to)
{
	unsigned int count = 0;

	for (struct caller *caller = first_client(); caller; caller = caller->next) {
		struct client *client = (struct client *)caller;

		if ((int)client->stream == from) {
			client->stream = to;
			count++;
		}
	}

	return count;
}

/* All that came before it is up to date. By its time, a client can tell that it lags behind. */
static void beat(void)
{
	char comment[32];

	heartbeat_ms = now_ms();
	snprintf(comment, sizeof(comment), ": alive %lld\n\n", (long long)heartbeat_ms);
	send_to_all(comment, true);
}

static void end_pass(void *unused, struct survey *survey)
{
	struct json_object *displays = json_object_object_get(survey->result, "displays");

	is_surveying = false;
	wake_after(&next_pass, REST_MS);
	/* So there is no heartbeat until a survey has succeeded. */
	for (struct station *station = first_station(); station && !displays;
	     station = station->next)
		station->has_changed = true;
	if (!displays)
		return;

	for (size_t i = 0; i < json_object_array_length(displays); i++)
		tell_of(json_object_array_get_idx(displays, i));
	beat();
	move_streams(BEING_TOLD, STREAMING);
}

static void suspect_the_oldest(void)
{
	again_ms = now_ms();
	for (int i = 0; i < MAX_AGAIN; i++) {
		struct station *oldest = NULL;

		for (struct station *each = first_station(); each; each = each->next)
			if (!each->has_changed &&
			    (!oldest || each->surveyed_ms < oldest->surveyed_ms))
				oldest = each;
		if (oldest && again_ms - oldest->surveyed_ms >= AGAIN_MS)
			oldest->has_changed = true;
	}
}

/* The numbers of those that have changed, as a new array; NULL for none. */
static unsigned int *take_changed(size_t *count)
{
	unsigned int *numbers = NULL;

	*count = 0;
	for (struct station *station = first_station(); station; station = station->next) {
		if (!station->has_changed)
			continue;
		station->has_changed = false;
		numbers = allocated(reallocarray(numbers, *count + 1, sizeof(*numbers)));
		numbers[(*count)++] = station->display->number;
	}

	return numbers;
}

static void begin_pass(void *unused)
{
	unsigned int *numbers;
	bool is_of_all;
	size_t count;

	move_streams(JOINING, BEING_TOLD);
	is_of_all = move_streams(BEING_TOLD, BEING_TOLD);
	if (!is_of_all && !move_streams(STREAMING, STREAMING))
		return;

	if (now_ms() - again_ms >= HEARTBEAT_MS)
		suspect_the_oldest();
	numbers = take_changed(&count);
	if (is_of_all) {
		free(numbers);
		numbers = NULL;
		count = 0;
	} else if (!numbers) {
		if (now_ms() - heartbeat_ms >= HEARTBEAT_MS)
			beat();
		wake_after(&next_pass, REST_MS);
		return;
	}

	is_surveying = true;
	survey_new(next_pass.loop, OF_DISPLAYS, numbers, count, end_pass, &next_pass);
}

void events_start(struct loop *loop)
{
	next_pass = (struct wake){ loop, begin_pass };
}

void events_join(struct client *client)
{
	begin_stream(client, "text/event-stream");
	client->stream = JOINING;
	if (!is_surveying && !wake_is_set(&next_pass))
		wake_soon(&next_pass);
}

void events_note_change(struct station *station)
{
	station->has_changed = true;
}

void events_note_departure(struct station *station)
{
	const struct leddisplay *handle = station->display->handle;
	struct json_object *display = put_object(NULL, NULL);

	put_number(display, "display", station->display->number);
	put_text(display, "label", leddisplay_label(handle));
	put_text(display, "health", "absent");
	put_text(display, "shown", "");
	send_display(display, true);
	free(station->told);
}

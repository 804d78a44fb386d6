// SPDX-License-Identifier: GPL-2.0-or-later
/* Each display is held open, so that a name never leads to one that has taken another's number. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "common/log.h"
#include "displays/finder.h"
#include "stations.h"

static const struct stations_listener *listener;
static struct station *stations;
static struct finder *finder;
static struct loop *loop;

struct station *first_station(void)
{
	return stations;
}

struct station *station_of_number(long long number)
{
	struct station *station = stations;

	while (station && station->display->number != number)
		station = station->next;

	return station;
}

static bool answers_to(const struct station *station, const char *name)
{
	const struct leddisplay *handle = station->display->handle;
	char number[16];

	snprintf(number, sizeof(number), "%u", station->display->number);

	return *name && (!strcmp(name, leddisplay_label(handle)) || !strcmp(name, number));
}

struct station *find_station(const char *name, const char **reason)
{
	struct station *found = NULL;

	*reason = "there is no such display";
	for (struct station *station = stations; station; station = station->next) {
		if (!answers_to(station, name))
			continue;
		if (found) {
			*reason = "two displays go by this name: give each a label of its own";
			return NULL;
		}
		found = station;
	}

	return found;
}

static void take_news(void *context)
{
	struct station *station = context;
	char *health = leddisplay_get(station->display->handle, "health") ?: dup_text("");

	if (!station->health || strcmp(health, station->health))
		station->health_ms = now_ms();
	free(station->health);
	station->health = health;
	listener->change(station);
}

static void lose_display(void *context)
{
	struct station *station = context, **place = &stations;

	while (*place != station)
		place = &(*place)->next;
	*place = station->next;

	complain("%s has gone", station->display->title);
	listener->go(station);
	display_free(station->display);
	free(station->health);
	free(station);
	finder_look(finder);
}

static void add_station(struct display *display)
{
	static const struct display_listener display_listener = { lose_display, take_news };
	struct station *station = new_zeroed(sizeof(*station));
	static unsigned long visits;

	*station = (struct station){ display, ++visits, .next = stations };
	stations = station;
	if (ioctl(display->fd, LEDDISPLAY_WATCH, &(__u32){ LEDDISPLAY_WATCH_SHOWN }) &&
	    errno == ENOTTY)
		complain("%s: " OLD_MODULE, display->title);
	display_listen(display, loop, &display_listener, station);
	listener->come(station);
	take_news(station);
}

static void name_the_held(void *unused, struct search *search)
{
	for (struct station *station = stations; station; station = station->next)
		search_name(search, leddisplay_path(station->display->handle), NULL);
}

static void take_findings(void *unused, struct finding *findings, size_t count)
{
	static bool has_started;

	for (struct finding *each = findings; each < findings + count; each++) {
		if (each->display)
			add_station(each->display);
		each->display = NULL;
	}

	if (!has_started)
		listener->start();
	has_started = true;
}

bool stations_start(struct loop *own_loop, const struct stations_listener *own_listener)
{
	static const struct finder_listener finder_listener = { name_the_held, take_findings };

	loop = own_loop;
	listener = own_listener;
	finder = finder_new(loop, FIND_ALL_BUT_NAMED, &finder_listener, NULL);

	return finder;
}

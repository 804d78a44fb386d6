// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A command goes to the driver at once and without waiting. The driver checks it and keeps the
 * latest, so nothing queues here. No state is retained, since a broker would hand out an old weight
 * long after this program has died; the watchers repeat them instead.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/queue.h>
#include <unistd.h>

#include "bridge.h"
#include "command.h"
#include "discovery.h"
#include "watcher.h"

#define RECONNECT_S	2
/* Home Assistant subscribes to a device's states some time after its announcement. */
#define SETTLE_MS	2000
/* udev needs a moment to give a new display to its group. */
#define ACCESS_MS	10000

struct display {
	LIST_ENTRY(display) link;
	struct leddisplay *device;
	struct watcher *watcher;
	char *label;		/* as in its topics */
	bool has_twin;		/* so that neither is served: which one is meant is a guess */
	bool is_announced;
};

static LIST_HEAD(, display) displays = LIST_HEAD_INITIALIZER(displays);
static const struct config *config;
static int news_fd;
static int64_t complain_at;

static void publish(const char *label, enum state state, const char *value)
{
	broker_publish(display_topic(config, label, state_names[state]), value, false);
}

static void publish_absence(const char *label)
{
	publish(label, STATE_AVAILABILITY, OFFLINE);
	publish(label, STATE_HEALTH, OFFLINE);
}

static struct display *find(const char *label, const struct display *except)
{
	struct display *display;

	LIST_FOREACH(display, &displays, link)
		if (display != except && !strcmp(display->label, label))
			break;

	return display;
}

static bool is_open(const char *path)
{
	struct display *display;

	LIST_FOREACH(display, &displays, link)
		if (!strcmp(leddisplay_path(display->device), path))
			return true;

	return false;
}

static char *label_of(const struct leddisplay *device)
{
	char *place = format_text("%s-%u", leddisplay_port(device), leddisplay_address(device));
	char *label = topic_level(*leddisplay_label(device) ? leddisplay_label(device) : place);

	free(place);

	return label;
}

static void add(struct leddisplay *device)
{
	struct display *display = allocated(calloc(1, sizeof(*display)));

	display->device = device;
	display->label = label_of(device);
	/* A subscriber may still have "online" and a text from an earlier connection. */
	publish(display->label, STATE_AVAILABILITY, OFFLINE);
	display->watcher = watcher_start(device, news_fd);
	LIST_INSERT_HEAD(&displays, display, link);
	say("%s is '%s'", leddisplay_path(device), display->label);
}

static void drop(struct display *display)
{
	discovery_miss(config, display->label);
	LIST_REMOVE(display, link);
	watcher_stop(display->watcher);
	free(display->label);
	free(display);
}

static void drop_the_gone(void)
{
	struct display *display, *next;

	for (display = LIST_FIRST(&displays); display; display = next) {
		struct pollfd hangup = { .fd = leddisplay_fd(display->device) };

		next = LIST_NEXT(display, link);
		if (poll(&hangup, 1, 0) <= 0)
			continue;

		say("'%s' has gone", display->label);
		publish_absence(display->label);
		drop(display);
	}
}

static void add_the_new(void)
{
	bool must_complain = now_ms() >= complain_at, has_failed = false;
	char **paths = leddisplay_list();

	if (!paths)
		die(EXIT_FAILURE, "%s", leddisplay_reason());

	for (char **path = paths; *path; path++) {
		struct leddisplay *device;

		if (is_open(*path))
			continue;
		device = leddisplay_open(*path, LEDDISPLAY_OPEN_NO_WAIT);
		has_failed |= !device;
		if (device)
			add(device);
		else if (must_complain)
			say("%s", leddisplay_reason());
	}
	free(paths);

	if (must_complain || !has_failed)
		complain_at = NEVER;
	else if (complain_at == NEVER)
		complain_at = now_ms() + ACCESS_MS;
}

static void mark_twins(void)
{
	struct display *display;

	LIST_FOREACH(display, &displays, link) {
		bool has_twin = find(display->label, display);

		if (has_twin == display->has_twin)
			continue;
		display->has_twin = has_twin;
		display->is_announced = false;
		if (!has_twin)
			continue;
		say("%s is left out, since another display is also '%s'",
		    leddisplay_path(display->device), display->label);
		publish_absence(display->label);
	}
}

static void scan(void)
{
	drop_the_gone();
	add_the_new();
	mark_twins();
}

static char *carry_out(struct display *display, const struct command *command)
{
	int err = leddisplay_set_many(display->device, command->settings, command->count) ?
		  errno : 0;
	char *refusal = err ? allocated(strdup(leddisplay_reason())) : NULL;

	/* For a display that is offline, the driver keeps the values. */
	if (!err || err == EHOSTDOWN)
		watcher_follow(display->watcher, command->states, !err);

	return refusal;
}

/* Gives NULL, or the reason for a refusal as a new string. */
static char *obey(const char *label, const char *name, const struct mosquitto_message *message)
{
	struct display *display = find(label, NULL);
	struct command command;
	char *refusal;

	/* An empty one is how a retained command is deleted. */
	if (message->retain && !message->payloadlen)
		return NULL;
	if (message->retain)
		return format_text("a retained command may be old: publish it without retain");
	if (!display)
		return format_text("there is no such display");
	if (display->has_twin)
		return format_text("two displays go by this name: give each a label of its own");

	refusal = command_parse(&command, name, message->payload ?: "", message->payloadlen) ?:
		  carry_out(display, &command);
	command_free(&command);

	return refusal;
}

/* @path is LABEL/set or LABEL/NAME/set. */
static void take_command(const char *path, const struct mosquitto_message *message)
{
	const char *end = strrchr(path, '/');
	char *label, *name, *refusal;

	if (!end || strcmp(end, "/set"))
		return;

	name = allocated(strndup(path, end - path));
	label = strsep(&name, "/");
	refusal = obey(label, name, message);
	if (refusal && !broker_is_behind())
		publish(label, STATE_ERROR, refusal);
	free(refusal);
	free(label);
}

static void take_message(const struct mosquitto_message *message)
{
	char *root = host_topic(config, "");
	const char *path = after_prefix(message->topic, root);
	struct display *display;

	if (path)
		take_command(path, message);
	else if (discovery_take(config, message))
		LIST_FOREACH(display, &displays, link)
			display->is_announced = false;
	free(root);
}

static void publish_news(struct display *display)
{
	char *news[STATES];

	if (!display->is_announced) {
		discovery_announce(config, display->label, display->device);
		watcher_repeat(display->watcher, SETTLE_MS);
		display->is_announced = true;
	}

	watcher_take(display->watcher, news);
	for (enum state state = 0; state < STATES; state++) {
		if (news[state] && !display->has_twin)
			publish(display->label, state, news[state]);
		free(news[state]);
	}
}

static void serve(struct leddisplay_monitor *monitor)
{
	enum { BROKER, MONITOR, NEWS, SOURCES };
	struct pollfd fds[SOURCES] = {
		[MONITOR] = { leddisplay_monitor_fd(monitor), POLLIN },
		[NEWS] = { news_fd, POLLIN },
	};
	struct display *display;
	eventfd_t count;

	complain_at = NEVER;
	scan();
	broker_subscribe(host_topic(config, "+/set"));
	broker_subscribe(host_topic(config, "+/+/set"));
	/* Such as area1/text, so that it gets its refusal. */
	broker_subscribe(host_topic(config, "+/+/+/set"));
	discovery_subscribe(config);
	broker_publish(host_topic(config, state_names[STATE_AVAILABILITY]), ONLINE, true);

	do {
		if (fds[MONITOR].revents || now_ms() >= complain_at) {
			leddisplay_monitor_drain(monitor);
			scan();
		}
		if (fds[NEWS].revents)
			eventfd_read(news_fd, &count);
		LIST_FOREACH(display, &displays, link)
			if (!broker_is_behind())
				publish_news(display);
		discovery_tend_the_missing(publish_absence);
	} while (broker_serve(fds, SOURCES));

	while (!LIST_EMPTY(&displays))
		drop(LIST_FIRST(&displays));
}

void bridge_run(const struct config *wanted)
{
	struct leddisplay_monitor *monitor = leddisplay_monitor_new();

	if (!monitor)
		die(EXIT_FAILURE, "%s", leddisplay_reason());
	news_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	if (news_fd < 0)
		die(EXIT_FAILURE, "cannot make an eventfd: %s", strerror(errno));
	config = wanted;

	for (;;) {
		if (broker_connect(config, take_message))
			serve(monitor);
		broker_close();
		sleep(RECONNECT_S);
	}
}

// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A command goes to the driver at once and without waiting. The driver checks it and keeps the
 * latest, so nothing queues here. No state is retained, since a broker would hand out an old weight
 * long after this program has died; the watchers repeat them instead.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <unistd.h>

#include "bridge.h"
#include "discovery.h"
#include "displays/finder.h"
#include "displays/order.h"
#include "watcher.h"

#define RECONNECT_S	2
/* Home Assistant subscribes to a device's states some time after its announcement. */
#define SETTLE_MS	2000

/* A display, as the broker knows it. */
struct offer {
	LIST_ENTRY(offer) link;
	struct display *display;
	struct watcher *watcher;
	char *label;		/* as in its topics */
	bool has_twin;		/* so that neither is served: which one is meant is a guess */
	bool is_announced;
};

static LIST_HEAD(, offer) offers = LIST_HEAD_INITIALIZER(offers);
static const struct config *config;
static struct loop *loop;

/* Of one connection. */
static struct finder *finder;
static bool is_serving;

static void publish(const char *label, enum state state, const char *value)
{
	broker_publish(display_topic(config, label, state_names[state]), value, false);
}

static void publish_absence(const char *label)
{
	publish(label, STATE_PRESENCE, OFFLINE);
	publish(label, STATE_AVAILABILITY, OFFLINE);
	publish(label, STATE_HEALTH, OFFLINE);
}

static struct offer *find(const char *label, const struct offer *except)
{
	struct offer *offer;

	LIST_FOREACH(offer, &offers, link)
		if (offer != except && !strcmp(offer->label, label))
			break;

	return offer;
}

static char *label_of(const struct leddisplay *device)
{
	char *place = format_text("%s-%u", leddisplay_port(device), leddisplay_address(device));
	char *label = topic_level(*leddisplay_label(device) ? leddisplay_label(device) : place);

	free(place);

	return label;
}

static void mark_twins(void)
{
	struct offer *offer;

	LIST_FOREACH(offer, &offers, link) {
		bool has_twin = find(offer->label, offer);

		if (has_twin == offer->has_twin)
			continue;
		offer->has_twin = has_twin;
		offer->is_announced = false;
		if (!has_twin)
			continue;
		complain("%s is left out, since another display is also '%s'",
			 leddisplay_path(offer->display->handle), offer->label);
		publish_absence(offer->label);
	}
}

static void drop(struct offer *offer)
{
	discovery_miss(config, offer->label);
	LIST_REMOVE(offer, link);
	watcher_free(offer->watcher);
	free(offer->label);
	free(offer);
}

static void publish_state(void *owner, enum state state, const char *value)
{
	const struct offer *offer = owner;

	if (!offer->has_twin && (state != STATE_ERROR || !broker_is_behind()))
		publish(offer->label, state, value);
}

static void lose_display(void *owner)
{
	struct offer *offer = owner;

	complain("'%s' has gone", offer->label);
	publish_absence(offer->label);
	drop(offer);
	mark_twins();
	finder_look(finder);
}

static void add(struct display *display)
{
	static const struct watcher_listener listener = { publish_state, lose_display };
	struct offer *offer = new_zeroed(sizeof(*offer));

	offer->display = display;
	offer->label = label_of(display->handle);
	/* A subscriber may still have "online" and a text from an earlier connection. */
	publish(offer->label, STATE_AVAILABILITY, OFFLINE);
	offer->watcher = watcher_new(loop, display, &listener, offer);
	LIST_INSERT_HEAD(&offers, offer, link);
	complain("%s is '%s'", leddisplay_path(display->handle), offer->label);
}

/* Gives NULL, or the reason for a refusal as a new string. */
static char *obey(const char *label, const char *name, const struct mosquitto_message *message)
{
	struct offer *offer = find(label, NULL);
	struct order order;
	char *refusal;

	/* An empty one is how a retained command is deleted. */
	if (message->retain && !message->payloadlen)
		return NULL;
	if (message->retain)
		return format_text("a retained command may be old: publish it without retain");
	if (!offer)
		return format_text("there is no such display");
	if (offer->has_twin)
		return format_text("two displays go by this name: give each a label of its own");

	refusal = order_parse(&order, config->allowed, name, message->payload ?: "",
			      message->payloadlen) ?:
		  refuse_commands(&order, offer->display) ?:
		  watcher_set(offer->watcher, &order.pairs);
	order_free(&order);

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
	struct offer *offer;

	if (path)
		take_command(path, message);
	else if (discovery_take(config, message))
		LIST_FOREACH(offer, &offers, link)
			offer->is_announced = false;
	free(root);
}

static void tend_announcements(void)
{
	struct offer *offer;

	if (!is_serving)
		return;

	LIST_FOREACH(offer, &offers, link) {
		if (offer->is_announced || broker_is_behind())
			continue;
		discovery_announce(config, offer->label, offer->display->handle);
		watcher_repeat(offer->watcher, SETTLE_MS);
		offer->is_announced = true;
	}
	discovery_tend_the_missing(publish_absence);
}

/* Only after the first search, or an early command would be told that there is no such display. */
static void start_serving(void)
{
	broker_subscribe(host_topic(config, "+/set"));
	broker_subscribe(host_topic(config, "+/+/set"));
	/* Such as area1/text. */
	broker_subscribe(host_topic(config, "+/+/+/set"));
	discovery_subscribe(config);
	broker_publish(host_topic(config, state_names[STATE_AVAILABILITY]), ONLINE, true);
	is_serving = true;
}

static void name_the_offered(void *unused, struct search *search)
{
	struct offer *offer;

	LIST_FOREACH(offer, &offers, link)
		search_name(search, leddisplay_path(offer->display->handle), NULL);
}

static void take_findings(void *unused, struct finding *findings, size_t count)
{
	for (struct finding *each = findings; each < findings + count; each++) {
		if (each->display)
			add(each->display);
		each->display = NULL;
	}

	mark_twins();
	if (!is_serving)
		start_serving();
	tend_announcements();
}

/* Until the connection is lost. */
static void serve(void)
{
	static const struct finder_listener listener = { name_the_offered, take_findings };

	finder = finder_new(loop, FIND_ALL_BUT_NAMED, &listener, NULL);
	if (!finder)
		exit(EXIT_FAILED);
	loop_run(loop);

	is_serving = false;
	finder_free(finder);
	while (!LIST_EMPTY(&offers))
		drop(LIST_FIRST(&offers));
}

void bridge_run(const struct config *wanted)
{
	static const struct broker_listener listener = { take_message, tend_announcements };

	config = wanted;
	loop = loop_new();
	if (!loop)
		exit(EXIT_FAILED);

	for (;;) {
		if (broker_connect(loop, config, &listener))
			serve();
		broker_close();
		sleep(RECONNECT_S);
	}
}

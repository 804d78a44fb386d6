// SPDX-License-Identifier: GPL-2.0-or-later
/* From what a feed's source says, through its view, to its displays, its socket and its pty. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "feed/copy.h"
#include "feed/publish.h"
#include "feed/repeat.h"
#include "feed/state.h"

#define TICK_MS		250
/* Once so many lines wait for one display's command, the input does. */
#define MAX_QUEUED	256

static void publish(void *owner, enum scale_result result, const struct reading *reading)
{
	struct feed *feed = owner;

	if (feed->phase == OVER || (!result && !feed->reading_ms))
		return;

	feed->reading_ms = result ? now_ms() : 0;
	if (feed->publisher)
		publish_reading(feed->publisher, result, reading);
	if (feed->setup->print)
		feed->setup->print(result, reading);
}

static void copy_input(void *owner, const char *bytes, size_t len)
{
	struct feed *feed = owner;

	if (feed->copy)
		copy_bytes(feed->copy, bytes, len);
}

/* The shortest of the displays that are there, or 0. */
static long long shortest_expire_ms(void *owner)
{
	struct feed *feed = owner;
	long long shortest = 0;

	for (struct output *output = feed->outputs; output->name; output++) {
		long long own = output_expire_ms(output);

		if (own && (!shortest || own < shortest))
			shortest = own;
	}

	return shortest;
}

static bool is_full(void *owner)
{
	struct feed *feed = owner;

	for (struct output *output = feed->outputs; output->name; output++)
		if (output->queued >= MAX_QUEUED)
			return true;

	return false;
}

static void keep_latest(struct feed *feed, struct change *change)
{
	change_drop(feed->latest);
	feed->latest = change_hold(change);
}

/* That no display gets @what, such as "line 3", unless the one before had the same reason. */
static void tell_of_refusal(struct feed *feed, const char *what, const char *reason)
{
	const struct output *first = feed->outputs;

	feed->any_refused = true;
	if (!strncmp(reason, feed->last_complaint, sizeof(feed->last_complaint) - 1))
		return;

	snprintf(feed->last_complaint, sizeof(feed->last_complaint), "%s", reason);
	complain("%s: %s is not shown: %s",
		 feed->setup->num_displays != 1 ? source_name(&feed->setup->source) :
		 first->display ? first->display->title : first->name, what, reason);
}

static void miss_value(struct feed *feed, const char *what, const char *reason)
{
	if (feed->phase == OVER)
		return;
	if (reason)
		tell_of_refusal(feed, what, reason);
	if (!is_guarded(feed->setup))
		return;

	publish(feed, SCALE_NOTHING, NULL);
	keep_latest(feed, NULL);
	for (struct output *output = feed->outputs; output->name; output++)
		output_take_off(output);
}

static void miss_tap(void *owner, const struct tap *tap, const char *what, const char *reason)
{
	miss_value(owner, what, reason);
}

static bool show_change(struct feed *feed, struct change *change)
{
	bool is_taken = false;

	for (struct output *output = feed->outputs; output->name; output++)
		is_taken |= output_show(output, change);
	feed_review(feed);

	/* A display that comes never gets an earlier reading: the scale will send a newer one. */
	if (feed->setup->source.scale)
		return true;

	if (is_taken) {
		keep_latest(feed, change);
		for (struct output *output = feed->outputs; output->name; output++)
			repeat_note_line(output);
	} else {
		miss_value(feed, NULL, NULL);
	}

	return is_taken;
}

static bool set_value(void *owner, const struct tap *tap, const struct value *value)
{
	struct feed *feed = owner;
	struct change *change;
	bool is_taken = false;
	const char *fault;

	if (feed->phase == OVER)
		return false;

	change = view_change(&feed->setup->view, value, &fault);
	if (!change)
		miss_value(feed, value->what, fault);
	else if (change->pairs.count || !value->text)
		is_taken = show_change(feed, change);
	change_drop(change);
	if (is_taken)
		feed->last_complaint[0] = '\0';

	return is_taken;
}

/* By the clock and not by a timer, which would stand still in a suspend. */
static void end_what_has_lapsed(struct feed *feed)
{
	int64_t held_until_ms = feed->latest ? feed->latest->value.held_until_ms : 0;
	long long expire_ms = feed->publisher && feed->reading_ms ? shortest_expire_ms(feed) : 0;

	if (held_until_ms && now_ms() >= held_until_ms)
		miss_value(feed, NULL, NULL);
	/* The driver expires the weight on a display, and it is ours to tell the clients. */
	if (expire_ms && now_ms() - feed->reading_ms >= expire_ms)
		publish(feed, SCALE_NOTHING, NULL);
}

static void tick(void *context)
{
	struct feed *feed = context;

	wake_after(&feed->tick, TICK_MS);
	end_what_has_lapsed(feed);
	for (struct output *output = feed->outputs; output->name; output++) {
		if (!output->display)
			continue;
		display_check(output->display);
		repeat_if_due(output, feed->latest);
	}
	feed_review(feed);
}

static bool open_sinks(struct feed *feed)
{
	const struct feed_setup *setup = feed->setup;

	if (setup->socket_path) {
		feed->publisher = publisher_new(feed->loop, setup->socket_path);
		if (!feed->publisher)
			return false;
	}
	if (setup->copy_path)
		feed->copy = copy_new(feed->loop, setup->copy_path);

	return feed->copy || !setup->copy_path;
}

static void begin(void *owner)
{
	struct feed *feed = owner;

	if (feed->phase == OVER || !open_sinks(feed)) {
		feed_end(feed, EXIT_FAILED);
		return;
	}

	feed->phase = RUNNING;
	wake_after(&feed->tick, TICK_MS);
	/* Not doubtful for a pipe: a script may run one feed for each weight. */
	for (struct output *output = feed->outputs; output->name; output++)
		if (output->display)
			feed_start_output(feed, output, source_is_ours(&feed->setup->source));
}

static void end_source(void *owner, enum exit_code code)
{
	struct feed *feed = owner;

	if (feed->phase != RUNNING) {
		feed_end(feed, code);
		return;
	}

	end_what_has_lapsed(feed);
	feed->any_refused |= feed->source->any_refused;
	feed->verdict = code;
	feed->phase = FINISHING;
	feed_review(feed);
}

static const struct source_listener source_listener = {
	.begin = begin,
	.set = set_value,
	.miss = miss_tap,
	.end = end_source,
	.expire_ms = shortest_expire_ms,
	.is_full = is_full,
	.hear_reading = publish,
	.hear_bytes = copy_input,
};

static void start_source(void *context)
{
	struct feed *feed = context;

	feed->source = source_new(feed->loop, &feed->setup->source, &source_listener, feed);
}

static void tell_of_end(void *context)
{
	struct feed *feed = context;

	feed->end(feed->owner, feed->verdict);
}

struct feed *feed_new(struct loop *loop, const struct feed_setup *setup,
		      void (*end)(void *owner, enum exit_code code), void *owner)
{
	struct feed *feed = new_zeroed(sizeof(*feed));

	*feed = (struct feed){
		setup, loop, end, owner,
		.outputs = new_zeroed((setup->num_displays + 1) * sizeof(*feed->outputs)),
		.found = { loop, start_source, feed },
		.tick = { loop, tick, feed },
		.ending = { loop, tell_of_end, feed },
	};
	for (size_t i = 0; i < setup->num_displays; i++)
		feed->outputs[i] = (struct output){ setup, setup->displays[i], feed };

	if (!setup->num_displays) {
		start_source(feed);
		return feed;
	}

	feed->finder = finder_new(loop, setup->source.reconnect ? FIND_NAMED : FIND_NAMED_ONCE,
				  &feed_finder_listener, feed);
	if (!feed->finder)
		feed_end(feed, EXIT_FAILED);

	return feed;
}

void feed_free(struct feed *feed)
{
	wake_cancel(&feed->found);
	wake_cancel(&feed->tick);
	wake_cancel(&feed->ending);
	source_free(feed->source);
	copy_free(feed->copy);
	publisher_free(feed->publisher);
	finder_free(feed->finder);
	for (struct output *output = feed->outputs; output->name; output++)
		output_close(output);
	free(feed->outputs);
	change_drop(feed->latest);
	free(feed);
}

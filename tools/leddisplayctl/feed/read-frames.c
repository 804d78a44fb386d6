// SPDX-License-Identifier: GPL-2.0-or-later
/* The reader of --scale: from a scale's bytes to the weight on the display. */
#include <stdio.h>

#include "feed/advice.h"

/* What follows a weight at once, such as its tare, belongs to it. */
#define SAME_PRINT_MS	350
/* The next frame may be a reading again, and plain's waits for a pause. */
#define UNREAD_MS	500

/* A stream too is asked for again and again, since a scale that is switched off and on forgets. */
static void ask(struct feed *feed)
{
	const struct scale_kind *kind = feed->setup->kind;

	if (!kind->request_len)
		return;
	input_send(&feed->input, kind->request, kind->request_len);
	if (kind->poll_ms)
		timer_start_for(&feed->timers, TIMER_REQUEST, kind->poll_ms);
	else
		timer_start(&feed->timers, TIMER_REQUEST);
}

static void start_input(struct feed *feed)
{
	feed->frames.scale = (struct scale){ feed->setup->kind, input_is_wire(&feed->input) };
	timer_start(&feed->timers, TIMER_SILENCE);
	ask(feed);
}

/* It never gets an earlier reading: the scale will send a newer one. */
static bool start_output(struct feed *feed, size_t display)
{
	return false;
}

static void publish(struct feed *feed, enum scale_result result, const struct reading *reading)
{
	if (feed->setup->publish && (result || feed->frames.is_published))
		feed->setup->publish(result, reading);
	feed->frames.is_published = result;
}

static void disown(struct feed *feed)
{
	publish(feed, SCALE_NOTHING, NULL);
	feed->frames.reading_ms = 0;
	timer_stop(&feed->timers, TIMER_UNREAD);
	displays_take_off(&feed->displays, "");
}

/* The driver expires the weight on a display, and it is ours to tell the clients. */
static void check(struct feed *feed)
{
	long long expire_ms = feed->setup->publish ? displays_expire_ms(&feed->displays) : 0;

	displays_check(&feed->displays);
	if (expire_ms && now_ms() - feed->frames.reading_ms >= expire_ms)
		publish(feed, SCALE_NOTHING, NULL);
}

/* The scale goes on sending, so what is lit is no longer what it says. */
static void note_unread(struct feed *feed)
{
	struct frame_state *frames = &feed->frames;

	if (frames->reading_ms && frames->heard_ms - frames->reading_ms >= SAME_PRINT_MS &&
	    !timer_is_running(&feed->timers, TIMER_UNREAD))
		timer_start_for(&feed->timers, TIMER_UNREAD, UNREAD_MS);
}

static void note_result(struct feed *feed, enum scale_result result, const struct reading *reading)
{
	struct frame_state *frames = &feed->frames;

	if (!is_reading(result)) {
		if (result)
			note_unread(feed);
		return;
	}

	frames->unshown = result;
	frames->reading = *reading;
	frames->reading_ms = frames->heard_ms;
	frames->missed = false;
	timer_stop(&feed->timers, TIMER_UNREAD);
	note_understood(feed);
	publish(feed, result, reading);
}

static void take(struct feed *feed, const char *bytes, size_t len)
{
	struct reading reading = { };

	feed->frames.heard_ms = now_ms();
	for (size_t i = 0; i < len; i++) {
		note_byte(feed, bytes[i]);
		note_result(feed, scale_take(&feed->frames.scale, bytes[i], &reading), &reading);
	}
	timer_start(&feed->timers, TIMER_SILENCE);
}

static void show_weight(struct feed *feed, const struct reading *reading)
{
	char marks[sizeof("kg stable net")];
	struct change change = {
		.what = reading->weight, .marks = marks, .is_stable = reading->stable,
	};

	snprintf(marks, sizeof(marks), "%s%s%s", reading->unit, reading->stable ? " stable" : "",
		 reading->net ? " net" : "");
	add_pair(&change.pairs, feed->setup->property, reading->weight);
	displays_show(&feed->displays, &change);
}

static void show_latest(struct feed *feed)
{
	struct frame_state *frames = &feed->frames;

	if (!frames->unshown)
		return;

	if (!feed->setup->kind->poll_ms)
		timer_start(&feed->timers, TIMER_REQUEST);
	if (frames->unshown == SCALE_WEIGHT)
		show_weight(feed, &frames->reading);
	else
		displays_take_off(&feed->displays, reading_state(frames->unshown));
	frames->unshown = SCALE_NOTHING;
}

static void take_pause(struct feed *feed)
{
	struct reading reading = { };
	enum scale_result result = scale_pause(&feed->frames.scale, &reading);

	note_result(feed, result, &reading);
	show_latest(feed);

	/* The scale has probably sent a newer weight than is lit, and sends no more. */
	if (result == SCALE_DOUBT)
		tell_of_refusal(feed, "a frame", "it may not be whole, to go by its shape");
	if (result == SCALE_DOUBT || feed->frames.missed)
		disown(feed);
	feed->frames.missed = false;
}

static void rest(struct feed *feed)
{
	/* Between two polls it is silent as it should be. */
	if (feed->setup->kind->poll_ms < PATIENCE_MS || !feed->frames.heard_ms)
		tell_of_silence(feed);
	scale_rest(&feed->frames.scale);
}

static void take_gap(struct feed *feed)
{
	scale_gap(&feed->frames.scale);
	feed->frames.missed = true;
}

static bool is_too_old(struct feed *feed, int64_t age_ms)
{
	return true;
}

static void miss(struct feed *feed)
{
	scale_lose(&feed->frames.scale);
	feed->frames.unshown = SCALE_NOTHING;
	feed->frames.missed = true;
}

static void end_input(struct feed *feed)
{
	take_pause(feed);
	sample_pause(&feed->sample);
	if (!feed->input.path && !feed->any_understood && feed->sample.len) {
		tell_of_sample(feed);
		feed->any_refused = true;
	}
}

const struct reader frame_reader = {
	.start_input = start_input,
	.start_output = start_output,
	.take = take,
	.pause = take_pause,
	.gap = take_gap,
	.is_too_old = is_too_old,
	.miss = miss,
	.end_input = end_input,
	.caught_up = show_latest,
	.check = check,
	.disown = disown,
	.rest = rest,
	.ask = ask,
};

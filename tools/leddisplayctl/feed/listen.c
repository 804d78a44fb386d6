// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Bytes carry no time: all that is known is that they came since the last look. So the input is
 * looked at often, and a long time between two looks is a stall of ours, whatever caused it.
 */
#include "feed/advice.h"
#include "feed/listen.h"
#include "sinks/copy.h"

#define STALL_MS	1000

/* Another reader is seen only when it gets a byte, which need not be in every frame. */
#define RIVAL_MS	3000

/* More than a pipe or a tty holds, and still an end to a flood. */
#define MAX_CHUNKS	32

void listen_start(struct feed *feed)
{
	feed->looked_ms = 0;
	advice_start(feed);
	feed->reader->start_input(feed);
	timer_start(&feed->timers, TIMER_PAUSE);

	if (!feed->input.path && !is_guarded(feed->setup) && !feed->setup->copy_path)
		return;
	timer_start(&feed->timers, TIMER_LOOK);
	/* What a pipe holds at the first look has no known age, but a port was just emptied. */
	if (input_is_ours(&feed->input))
		feed->looked_ms = now_ms();
}

static void drop_bytes(struct feed *feed)
{
	feed->reader->miss(feed);
	timer_start(&feed->timers, TIMER_PAUSE);
}

/* After each read, since the stall may have come just before it. */
static void notice_stall(struct feed *feed)
{
	int64_t now = now_ms(), age_ms = feed->looked_ms ? now - feed->looked_ms : 0;

	if (timer_is_running(&feed->timers, TIMER_LOOK))
		feed->looked_ms = now;
	if (age_ms < STALL_MS || !input_is_live(&feed->input) ||
	    !feed->reader->is_too_old(feed, age_ms))
		return;

	complain("held up for %lld ms; what %s has sent meanwhile is not shown", (long long)age_ms,
		 input_name(&feed->input));
	timer_start(&feed->timers, TIMER_DEAF);
	/* The reader may be holding a frame for the pause after it. */
	if (timer_is_running(&feed->timers, TIMER_PAUSE))
		drop_bytes(feed);
}

static void notice_rival(struct feed *feed)
{
	if (!feed->input.has_rival)
		return;

	tell_of_rival(feed);
	timer_start_for(&feed->timers, TIMER_DEAF, RIVAL_MS);
	drop_bytes(feed);
	feed->reader->disown(feed);
}

static void take_bytes(struct feed *feed, const char *bytes, size_t len)
{
	if (timer_is_running(&feed->timers, TIMER_DEAF)) {
		drop_bytes(feed);
		return;
	}

	if (timer_take(&feed->timers, TIMER_PAUSE, now_ms()) && input_is_live(&feed->input))
		feed->reader->gap(feed);
	timer_start(&feed->timers, TIMER_PAUSE);
	feed->reader->take(feed, bytes, len);
	copy_bytes(bytes, len);
}

/* False at the end. */
static bool take_what_waits(struct feed *feed)
{
	for (int chunks = 0; chunks < MAX_CHUNKS; chunks++) {
		char bytes[INPUT_CHUNK];
		ssize_t len = input_read(&feed->input, bytes);

		notice_stall(feed);
		notice_rival(feed);
		if (len <= 0)
			return !len;
		take_bytes(feed, bytes, len);
	}

	return true;
}

static void take_pause(struct feed *feed)
{
	feed->reader->pause(feed);
	sample_pause(&feed->sample);
}

/* Those that were due before the look began: that we were held up is no pause of the input's. */
static void run_timers(struct feed *feed, int64_t began_ms)
{
	const struct reader *reader = feed->reader;
	struct timers *timers = &feed->timers;

	timer_take(timers, TIMER_DEAF, began_ms);
	if (timer_take(timers, TIMER_PAUSE, began_ms))
		take_pause(feed);
	if (timer_take(timers, TIMER_UNREAD, began_ms))
		feed->reader->disown(feed);
	if (timer_take(timers, TIMER_LOOK, began_ms)) {
		timer_start(timers, TIMER_LOOK);
		reader->check(feed);
		copy_tidy();
	}
	if (timer_take(timers, TIMER_GARBAGE, began_ms))
		tell_of_sample(feed);
	if (timer_take(timers, TIMER_SILENCE, began_ms))
		reader->rest(feed);
	if (timer_take(timers, TIMER_REQUEST, began_ms))
		reader->ask(feed);
}

bool listen_now(struct feed *feed)
{
	int64_t began_ms = now_ms();

	if (!take_what_waits(feed)) {
		/* Its status tells whether its last line is whole. */
		if (feed->input.child.work)
			input_close(&feed->input);
		feed->reader->end_input(feed);
		input_close(&feed->input);
		feed->timers = (struct timers){ };
		return false;
	}

	if (feed->reader->caught_up)
		feed->reader->caught_up(feed);
	run_timers(feed, began_ms);

	return true;
}

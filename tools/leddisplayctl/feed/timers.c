// SPDX-License-Identifier: GPL-2.0-or-later
/* A feed's timers, and their lengths. */
#include "feed/timers.h"
#include "scales/kind.h"

static const int lengths_ms[NUM_TIMERS] = {
	/* An adapter that had to wait for room hands over its own old bytes only afterwards. */
	[TIMER_DEAF] = 100,
	/* Longer than a character at 300 baud and an adapter's latency together, by far. */
	[TIMER_PAUSE] = PAUSE_MS,
	[TIMER_LOOK] = 250,
	[TIMER_GARBAGE] = PATIENCE_MS,
	[TIMER_SILENCE] = PATIENCE_MS,
	[TIMER_REQUEST] = PATIENCE_MS,
	[TIMER_RETRY] = 1000,
};

void timer_start(struct timers *timers, enum timer timer)
{
	timers->due_ms[timer] = now_ms() + lengths_ms[timer];
}

bool timer_take(struct timers *timers, enum timer timer, int64_t when_ms)
{
	if (!timer_is_running(timers, timer) || timers->due_ms[timer] > when_ms)
		return false;
	timer_stop(timers, timer);

	return true;
}

int timers_wait_ms(const struct timers *timers)
{
	int64_t now = now_ms(), wait_ms = -1;

	for (enum timer timer = 0; timer < NUM_TIMERS; timer++) {
		int64_t left = timers->due_ms[timer] > now ? timers->due_ms[timer] - now : 0;

		if (timer_is_running(timers, timer) && (wait_ms < 0 || left < wait_ms))
			wait_ms = left;
	}

	return wait_ms;
}

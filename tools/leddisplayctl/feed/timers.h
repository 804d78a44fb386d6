/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A feed's timers, each with a length of its own. */
#ifndef LEDDISPLAYCTL_TIMERS_H
#define LEDDISPLAYCTL_TIMERS_H

#include <stdbool.h>

#include "system/clock.h"

#define PATIENCE_MS	3000

enum timer {
	TIMER_DEAF,	/* since a stall: while it runs, what comes is dropped */
	TIMER_PAUSE,	/* since the last byte */
	TIMER_LOOK,	/* wakes the loop, since only a late wake shows a stall */
	TIMER_GARBAGE,	/* since the sample began */
	TIMER_SILENCE,	/* since a scale was last heard */
	TIMER_REQUEST,	/* since a scale was asked, or last gave a reading */
	TIMER_RETRY,	/* since the input failed in a way whose end no event tells */
	TIMER_UNREAD,	/* since a frame gave no reading; by timer_start_for() */
	NUM_TIMERS
};

struct timers {
	int64_t due_ms[NUM_TIMERS];	/* 0 while it is not running */
};

void timer_start(struct timers *timers, enum timer timer);

/* Whether it had run out at @when_ms. If so, it is stopped. */
bool timer_take(struct timers *timers, enum timer timer, int64_t when_ms);

/* The time to the next, as poll() wants it. */
int timers_wait_ms(const struct timers *timers);

static inline bool timer_is_running(const struct timers *timers, enum timer timer)
{
	return timers->due_ms[timer];
}

static inline void timer_start_for(struct timers *timers, enum timer timer, int length_ms)
{
	timers->due_ms[timer] = now_ms() + length_ms;
}

static inline void timer_stop(struct timers *timers, enum timer timer)
{
	timers->due_ms[timer] = 0;
}

#endif

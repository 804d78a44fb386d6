/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The one loop of a program, by libevent. Nothing that runs on it may wait; job.h is for that. */
#ifndef COMMON_LOOP_H
#define COMMON_LOOP_H

#include <stdbool.h>
#include <stdint.h>

#include "common/clock.h"

struct loop;

/* NULL, with a complaint, for want of descriptors. */
struct loop *loop_new(void);

/* For libevent's own HTTP. */
struct event_base *loop_base(struct loop *loop);

/* From now on a signal to end stops the loop, so that there is time to tidy up. */
void loop_catch_signals(struct loop *loop);

/* Until loop_stop(), or such a signal. */
void loop_run(struct loop *loop);
void loop_stop(struct loop *loop);

/* After all that ran on it. Gives the signal that was caught, for the program to raise, or 0. */
int loop_free(struct loop *loop);

/* A call that the loop is to make. Its owner sets the first three members, and cancels it. */
struct wake {
	struct loop *loop;
	void (*call)(void *owner);
	void *owner;
	struct event *event;
};

/*
 * A wake serves either for a time or for a descriptor. Each of these replaces the one before. One
 * for a descriptor repeats, comes at a hang-up too, and must be cancelled before the close.
 */
void wake_after(struct wake *wake, int64_t ms);
void wake_when_readable(struct wake *wake, int fd);
void wake_when_writable(struct wake *wake, int fd);
void wake_cancel(struct wake *wake);

/*
 * Once the call that is under way has returned. Unlike a time of 0, setting it again and again does
 * not put it off.
 */
void wake_soon(struct wake *wake);

/* Whether its time has yet to come, or it has a descriptor. */
bool wake_is_set(const struct wake *wake);

#endif

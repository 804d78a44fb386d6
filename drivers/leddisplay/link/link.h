/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One exchange at a time on a port: silence, the frame, its reply. */
#ifndef LEDD_LINK_H
#define LEDD_LINK_H

#include <linux/atomic.h>
#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "link/receiver.h"
#include "link/rhythm.h"
#include "link/timing.h"

#define LEDD_LONGEST_FRAME_CHARS	256

struct ledd_port;

enum ledd_counter {
	/* A display has these too. */
	LEDD_FRAMES_SENT,
	LEDD_REPLIES,
	LEDD_EXCEPTIONS,
	LEDD_TIMEOUTS,
	LEDD_DAMAGED_REPLIES,
	LEDD_RETRIES,
	LEDD_SLOWEST_REPLY_US,
	LEDD_CLIENT_COUNTERS,

	LEDD_PARTIAL_FRAMES = LEDD_CLIENT_COUNTERS,
	LEDD_STRAY_REPLIES,
	LEDD_NOISE_BYTES,
	LEDD_ECHOES,
	LEDD_BUSY_LINE,
	LEDD_COUNTERS
};

/* Whether the port hands back what it sends, which matters where a reply equals its request. */
struct ledd_echo {
	bool is_known;		/* it did when that was last known */
	ktime_t absent_until;	/* how long the last proof that it does not holds */
	ktime_t over_by;	/* for our last frame */
	size_t bytes;		/* those since our frame whose chunk began before that */
};

struct ledd_link {
	struct ledd_port *port;
	unsigned int number;
	atomic64_t counters[LEDD_COUNTERS];
	struct hrtimer byte_timer;
	wait_queue_head_t wait;

	/* Covers everything below. Taken in softirq context by byte_timer. */
	spinlock_t lock;
	struct ledd_link_settings settings;
	struct ledd_timing timing;
	bool stopped;
	ktime_t last_heard;
	size_t last_chunk;	/* how many bytes came then */
	size_t lone_bytes;	/* those since our frame that came singly, after a silence */
	size_t unsent;		/* bytes that were in the port's buffer at the last look */
	ktime_t started;	/* when the port was given our frame */
	ktime_t sent_until;	/* that is over by this */
	ktime_t reply_from;	/* on a real wire its reply cannot be whole before this */
	ktime_t reply_until;	/* nor is it awaited after this; only the exchanging thread's */
	ktime_t hold_until;	/* no frame starts before this */
	ktime_t exchange_time;	/* from the start to the reply, the last time that one came */
	bool outruns_wire;	/* that one came sooner, as on a pty */
	struct ledd_rhythm rhythm;
	struct ledd_echo echo;
	struct ledd_receiver rx;
};

void ledd_link_init(struct ledd_link *link, struct ledd_port *port, unsigned int number,
		    const struct ledd_link_settings *settings);
void ledd_link_stop(struct ledd_link *link);
void ledd_link_configure(struct ledd_link *link, const struct ledd_link_settings *settings);
void ledd_link_set_line(struct ledd_link *link, const struct ledd_line *line);
void ledd_link_settings(struct ledd_link *link, struct ledd_link_settings *settings);
void ledd_link_receive(struct ledd_link *link, const u8 *bytes, size_t len);
int ledd_link_await_silence(struct ledd_link *link);
int ledd_link_exchange(struct ledd_link *link, const struct ledd_request *request,
		       unsigned int timeout_ms, struct ledd_reply *reply);

/* For the files of this folder. They need the lock, and drop it while they sleep. */
void ledd_link_sleep_until(struct ledd_link *link, ktime_t deadline);
void ledd_link_catch_up(struct ledd_link *link);
bool ledd_link_heard_damaged_reply(const struct ledd_link *link);
int ledd_link_transmit(struct ledd_link *link, const struct ledd_request *request,
		       unsigned int timeout_ms);

#endif

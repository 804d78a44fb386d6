/* SPDX-License-Identifier: GPL-2.0 */
/* One exchange at a time on a port: silence, the frame, its reply. */
#ifndef LEDD_LINK_H
#define LEDD_LINK_H

#include <linux/atomic.h>
#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "link/line.h"
#include "link/receiver.h"

#define LEDD_MAX_TIMEOUT_MS	60000
/* An rx_latency_us that is enough for any port. */
#define LEDD_LATENCY_AUTO	(-1)

struct ledd_port;

enum ledd_echo_mode {
	LEDD_ECHO_AUTO,
	LEDD_ECHO_ON,
	LEDD_ECHO_OFF,
};

struct ledd_link_settings {
	struct ledd_line line;
	s32 scaled_timing;
	s32 frame_gap_us;
	s32 rx_latency_us;
	s32 response_timeout_ms;
	s32 local_echo;
};

enum ledd_counter {
	/* A display has these too. */
	LEDD_FRAMES_SENT,
	LEDD_REPLIES,
	LEDD_EXCEPTIONS,
	LEDD_TIMEOUTS,
	LEDD_DAMAGED_REPLIES,
	LEDD_RETRIES,
	LEDD_CLIENT_COUNTERS,

	LEDD_PARTIAL_FRAMES = LEDD_CLIENT_COUNTERS,
	LEDD_STRAY_REPLIES,
	LEDD_NOISE_BYTES,
	LEDD_ECHOES,
	LEDD_BUSY_LINE,
	LEDD_COUNTERS
};

/* The settings, as times. */
struct ledd_timing {
	ktime_t frame_gap;	/* T3.5, or frame_gap_us if that is longer */
	ktime_t byte_gap;	/* the longest wait between two bytes of a frame */
	ktime_t delivery;	/* how late the port may hand over a frame's last byte */
	ktime_t stop;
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
	ktime_t sent_until;	/* the computed end of our own frame */
	ktime_t hold_until;	/* the turnaround after a broadcast */
	ktime_t reply_from;	/* no reply can be complete on a real wire before this */
	ktime_t no_echo_until;	/* how long the last proof that the port has no echo holds */
	struct ledd_receiver rx;
};

void ledd_link_init(struct ledd_link *link, struct ledd_port *port, unsigned int number,
		    const struct ledd_link_settings *settings);
void ledd_link_stop(struct ledd_link *link);
void ledd_link_configure(struct ledd_link *link, const struct ledd_link_settings *settings);
void ledd_link_set_line(struct ledd_link *link, const struct ledd_line *line);
void ledd_link_settings(struct ledd_link *link, struct ledd_link_settings *settings);
u32 ledd_link_rx_latency_us(const struct ledd_link_settings *settings);
void ledd_link_receive(struct ledd_link *link, const u8 *bytes, size_t len);
int ledd_link_await_silence(struct ledd_link *link);
int ledd_link_exchange(struct ledd_link *link, const struct ledd_request *request,
		       unsigned int timeout_ms, struct ledd_reply *reply);

#endif

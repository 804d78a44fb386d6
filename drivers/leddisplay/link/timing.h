/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A link's settings, and the times that follow from them. */
#ifndef LEDD_TIMING_H
#define LEDD_TIMING_H

#include "port/line.h"

#define LEDD_MAX_TIMEOUT_MS	60000
/* An rx_latency_us that is enough for any port. */
#define LEDD_LATENCY_AUTO	(-1)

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

/* The settings, as times. */
struct ledd_timing {
	ktime_t frame_gap;	/* T3.5, or frame_gap_us if that is longer */
	ktime_t byte_gap;	/* the longest wait between two bytes of a frame */
	ktime_t delivery;	/* how late the port may hand over a frame's last byte */
	ktime_t stop;
};

u32 ledd_rx_latency_us(const struct ledd_link_settings *settings);
ktime_t ledd_chunk_interval(const struct ledd_line *line, size_t len);
void ledd_timing_compute(struct ledd_timing *timing, const struct ledd_link_settings *settings);

#endif

// SPDX-License-Identifier: GPL-2.0-or-later
/* How long the silences are, and how late a port may hand bytes over. */
#include <linux/kernel.h>

#include "link/timing.h"

/*
 * What the slowest ports hold back: a BeagleBone's UART interrupts after 48
 * bytes or some 6 idle characters, and an FTDI adapter reports every 16 ms.
 */
#define FIFO_TRIGGER_CHARS	48
#define FIFO_IDLE_CHARS		6
#define USB_LATENCY_US		20000

u32 ledd_rx_latency_us(const struct ledd_link_settings *settings)
{
	if (settings->rx_latency_us != LEDD_LATENCY_AUTO)
		return settings->rx_latency_us;

	return USB_LATENCY_US +
	       ktime_to_us(ledd_line_chars(&settings->line, FIFO_TRIGGER_CHARS + FIFO_IDLE_CHARS));
}

/* If a chunk of @len bytes is part of a longer stream, the next one comes within this time. */
ktime_t ledd_chunk_interval(const struct ledd_line *line, size_t len)
{
	return max_t(ktime_t, ledd_line_chars(line, len + FIFO_IDLE_CHARS),
		     USB_LATENCY_US * NSEC_PER_USEC);
}

void ledd_timing_compute(struct ledd_timing *timing, const struct ledd_link_settings *settings)
{
	const struct ledd_line *line = &settings->line;
	ktime_t latency = (s64)ledd_rx_latency_us(settings) * NSEC_PER_USEC;

	timing->frame_gap = max_t(ktime_t, ledd_line_t35(line, settings->scaled_timing),
				  (s64)settings->frame_gap_us * NSEC_PER_USEC);
	timing->byte_gap = ledd_line_t15(line, settings->scaled_timing) +
			   ledd_line_chars(line, 1) + latency;
	timing->stop = ledd_line_stop_time(line);
	if (settings->rx_latency_us == LEDD_LATENCY_AUTO)
		latency -= ledd_line_chars(line, FIFO_TRIGGER_CHARS);
	timing->delivery = latency;
}

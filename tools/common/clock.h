/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The clocks. */
#ifndef COMMON_CLOCK_H
#define COMMON_CLOCK_H

#include <stdint.h>
#include <time.h>

#define NEVER	INT64_MAX

static inline int64_t clock_us(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);

	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

/* The time by which values age. It goes on during a suspend. */
static inline int64_t now_ms(void)
{
	return clock_us(CLOCK_BOOTTIME) / 1000;
}

static inline int64_t wall_clock_us(void)
{
	return clock_us(CLOCK_REALTIME);
}

#endif

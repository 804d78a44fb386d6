/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The clocks. */
#ifndef COMMON_CLOCK_H
#define COMMON_CLOCK_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/timex.h>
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

/*
 * Whether a time service has set the wall clock since boot. The kernel starts both of its error
 * figures at 16 s, and a service lowers them. The greatest error is back there after nine hours
 * with no server, but the estimated one stays, until someone sets the clock by hand. STA_UNSYNC
 * would not do: chrony leaves it on unless it is to keep the RTC.
 */
static inline bool wall_clock_is_set(void)
{
	const long unknown_us = 16000000;
	struct timex state = { };

	return adjtimex(&state) >= 0 &&
	       (state.maxerror < unknown_us || state.esterror < unknown_us);
}

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The time by which values age. */
#ifndef LEDDISPLAYCTL_CLOCK_H
#define LEDDISPLAYCTL_CLOCK_H

#include <stdint.h>
#include <time.h>

/* Goes on during a suspend. */
static inline int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_BOOTTIME, &now);

	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

#endif

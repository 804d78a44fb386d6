// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <time.h>

#include "clock.h"

int64_t rig_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * SECOND + now.tv_nsec;
}

uint64_t rig_now_us(void)
{
	return rig_now_ns() / US;
}

void rig_sleep_until(int64_t when_ns)
{
	struct timespec when = { .tv_sec = when_ns / SECOND, .tv_nsec = when_ns % SECOND };

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &when, NULL) == EINTR)
		;
}

void rig_sleep_ms(unsigned int ms)
{
	rig_sleep_until(rig_now_ns() + ms * MS);
}

bool rig_keep_waiting(int64_t deadline_ns)
{
	if (rig_now_ns() >= deadline_ns)
		return false;
	rig_sleep_ms(5);

	return true;
}

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef RIG_CLOCK_H
#define RIG_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

#define US	1000LL
#define MS	(1000 * US)
#define SECOND	(1000 * MS)

/* CLOCK_MONOTONIC, which is the wire's clock and the simulated displays'. */
int64_t rig_now_ns(void);
uint64_t rig_now_us(void);
void rig_sleep_until(int64_t when_ns);
void rig_sleep_ms(unsigned int ms);

/* Pauses between two looks at a condition. False once the deadline has passed. */
bool rig_keep_waiting(int64_t deadline_ns);

/* True as soon as the condition holds, false if it has not within the time. */
#define RIG_WAIT(condition, timeout_ms) ({				\
	int64_t __deadline = rig_now_ns() + (timeout_ms) * MS;		\
	bool __met;							\
									\
	do {								\
		__met = (condition);					\
	} while (!__met && rig_keep_waiting(__deadline));		\
	__met;								\
})

#endif

// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Predicts foreign bytes from their last interval. A collision costs a whole
 * timeout, and a wrong guess only the time of one exchange.
 */
#include <linux/minmax.h>

#include "link/rhythm.h"

/* Bytes that do no harm are not worth waiting for, so this long after a loss they are tried. */
#define WARY_MS		10000

/* A foreign burst has begun. Its first chunk came @now, and took @lead on the wire. */
void ledd_rhythm_beat(struct ledd_rhythm *rhythm, ktime_t now, ktime_t lead)
{
	rhythm->period = now - rhythm->last;
	rhythm->last = now;
	rhythm->lead = lead;
}

void ledd_rhythm_blame(struct ledd_rhythm *rhythm, ktime_t now)
{
	rhythm->wary_until = ktime_add_ms(now, WARY_MS);
}

/* When to begin an exchange that could at @start, takes @duration, and wants @gap on each side. */
ktime_t ledd_rhythm_dodge(const struct ledd_rhythm *rhythm, ktime_t start, ktime_t duration,
			  ktime_t gap)
{
	ktime_t next = rhythm->last + rhythm->period;
	ktime_t needed = duration + gap + rhythm->lead;

	if (start >= rhythm->wary_until || start + needed <= next || gap + needed > rhythm->period)
		return start;

	return max(start, next + gap);
}

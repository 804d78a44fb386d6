/* SPDX-License-Identifier: GPL-2.0-or-later */
/* When foreign bytes that come at a steady rate are due next. It reads no clock. */
#ifndef LEDD_RHYTHM_H
#define LEDD_RHYTHM_H

#include <linux/ktime.h>

struct ledd_rhythm {
	ktime_t last;		/* when the latest burst was first heard */
	ktime_t lead;		/* how long it had been on the wire by then */
	ktime_t period;		/* since the one before */
	ktime_t wary_until;	/* they have spoiled an exchange not long before this */
};

void ledd_rhythm_beat(struct ledd_rhythm *rhythm, ktime_t now, ktime_t lead);
void ledd_rhythm_blame(struct ledd_rhythm *rhythm, ktime_t now);
ktime_t ledd_rhythm_dodge(const struct ledd_rhythm *rhythm, ktime_t start, ktime_t duration,
			  ktime_t gap);

#endif

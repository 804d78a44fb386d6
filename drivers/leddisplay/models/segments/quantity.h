/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Telling a number, with or without an exponent and a unit, from other text. */
#ifndef LEDD_QUANTITY_H
#define LEDD_QUANTITY_H

#include <linux/types.h>

/* Stands in ASCII for a no-break, narrow or thin space, which may part groups of digits. */
#define LEDD_GROUP_SPACE	0x80

/* Larger than any display can show, and small enough to be multiplied by ten. */
#define MAGNITUDE_LIMIT		1000000000000000000ULL

struct ledd_number {
	bool negative;
	bool has_point;
	unsigned int decimals;
	u64 magnitude;		/* the digits without their point; saturates */
};

/* Counts of the characters that carry no value, each in the order in which they are dropped. */
struct ledd_slack {
	u8 padding;		/* blanks, then leading zeros */
	u8 zeros;		/* at the end of the decimals */
};

struct ledd_quantity {
	struct ledd_number number;	/* its digits, before any exponent */
	struct ledd_slack slack;	/* all that it has, dropped or not */
	unsigned int unit_at;		/* in the shortened text: where the number ends */
	bool is_number;			/* and nothing more */
};

bool ledd_quantity_read(struct ledd_quantity *quantity, u8 *text, unsigned int *len,
			struct ledd_slack dropped);
void ledd_number_pad(struct ledd_number *number, unsigned int decimals);
unsigned int ledd_number_width(const struct ledd_number *number);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The text rules of every 7-segment display: from UTF-8 to cells and to a number. */
#ifndef LEDD_CELLS_H
#define LEDD_CELLS_H

#include <linux/types.h>

#include "common/reason.h"
#include "models/segments/quantity.h"

#define LEDD_MAX_CELLS	256

/* A cell is an ASCII character, with this bit set if its point is lit. */
#define LEDD_POINT	0x80
#define LEDD_GLYPH	0x7f

struct ledd_cells {
	unsigned int count;
	u8 cell[LEDD_MAX_CELLS];
	bool is_blank;
	bool is_quantity;
	bool is_number;		/* with no exponent, unit or blanks between its digits */
	struct ledd_number number;
	struct ledd_slack slack;
};

int ledd_cells_shorten(struct ledd_cells *cells, const char *bytes, size_t len,
		       struct ledd_slack dropped, struct ledd_reason *why);

static inline int ledd_cells_parse(struct ledd_cells *cells, const char *bytes, size_t len,
				   struct ledd_reason *why)
{
	return ledd_cells_shorten(cells, bytes, len, (struct ledd_slack){ }, why);
}

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a described Modbus display wants what, as its options say. */
#ifndef LEDD_GENERIC_LAYOUT_H
#define LEDD_GENERIC_LAYOUT_H

#include <linux/bitops.h>

#include "models/options.h"
#include "models/segments/number-types.h"

#define GENERIC_LISTED_CODES	16

/* The first three are settings; the other two belong to the number. */
enum generic_field_id {
	GENERIC_BRIGHTNESS,
	GENERIC_BLINK,
	GENERIC_COLOR,
	GENERIC_SETTINGS,
	GENERIC_POINT = GENERIC_SETTINGS,
	GENERIC_SIGN,
	GENERIC_FIELDS
};

/* Some bits of one register. */
struct generic_field {
	u16 reg;
	u16 mask;		/* 0 if the display has no such field */
	u8 count;		/* of its codes */
	s8 step;		/* from one code of a range to the next; 0 for a list */
	u16 codes[GENERIC_LISTED_CODES];
};

struct generic_span {
	u16 first;
	u8 count;		/* 0 if the display has no such registers */
};

struct generic_layout {
	const struct seg_number_type *type;
	struct generic_span number;
	struct generic_span block;	/* the write that carries the number */
	struct generic_span text;
	struct generic_field fields[GENERIC_FIELDS];
	u8 chars_per_reg;
	u8 function;			/* for a write of one register */
};

int ledd_generic_read_layout(struct generic_layout *layout, const struct ledd_options *options,
			     struct ledd_reason *why);

static inline bool generic_span_has(struct generic_span span, unsigned int reg)
{
	return reg - span.first < span.count;
}

/* The field's bits for its code number @index. */
static inline u32 generic_code(const struct generic_field *field, unsigned int index)
{
	u32 code = field->step ? field->codes[0] + field->step * (int)index : field->codes[index];

	return code << __ffs(field->mask);
}

#endif

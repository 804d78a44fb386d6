/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How one or two Modbus registers hold a number. */
#ifndef LEDD_NUMBER_TYPES_H
#define LEDD_NUMBER_TYPES_H

#include <linux/limits.h>
#include <linux/types.h>

/* The choices of an option, in the order of seg_number_type()'s. */
#define SEG_NUMBER_TYPE_NAMES	"int", "uint", "long", "ulong", "ilong", "iulong"
#define SEG_NUMBER_TYPES	6

struct seg_number_type {
	s64 lowest;
	s64 highest;
	u8 registers;
	bool low_word_first;
};

static inline const struct seg_number_type *seg_number_type(unsigned int choice)
{
	static const struct seg_number_type types[SEG_NUMBER_TYPES] = {
		{ S16_MIN, S16_MAX, 1, true },
		{ 0, U16_MAX, 1, true },
		{ S32_MIN, S32_MAX, 2, false },
		{ 0, U32_MAX, 2, false },
		{ S32_MIN, S32_MAX, 2, true },
		{ 0, U32_MAX, 2, true },
	};

	return &types[choice];
}

/* What the number's first (0) or second (1) register holds. */
static inline u16 seg_number_word(const struct seg_number_type *type, u32 value, unsigned int index)
{
	return type->low_word_first == !index ? value : value >> 16;
}

#endif

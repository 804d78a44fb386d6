/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The number that one or two Modbus registers hold. */
#ifndef VALUES_REGISTERS_H
#define VALUES_REGISTERS_H

#include <stdbool.h>
#include <stdint.h>

#include "common/decimal.h"

#define VALUE_TYPES	"int, uint, long, ulong, ilong, iulong, float or ifloat"
#define MAX_POINT	9

struct value_type {
	const char *name;
	unsigned int registers;
	enum { SIGNED, UNSIGNED, FLOAT } form;
	bool low_word_first;
};

/* NULL if there is none of that name. */
const struct value_type *find_value_type(const char *name);

uint32_t bits_of_registers(const struct value_type *type, const uint16_t *words);

/* With the point moved @point places to the left. False if it is no number that can be shown. */
bool spell_registers(const struct value_type *type, const uint16_t *words, int point,
		     char text[ROUNDED_SIZE]);

#endif

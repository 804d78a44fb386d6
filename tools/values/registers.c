// SPDX-License-Identifier: GPL-2.0-or-later
/* From registers to digits, with no arithmetic that could change one. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "values/registers.h"

/* The first six are the displays' own. */
static const struct value_type types[] = {
	{ "int", 1, SIGNED }, { "uint", 1, UNSIGNED },
	{ "long", 2, SIGNED }, { "ulong", 2, UNSIGNED },
	{ "ilong", 2, SIGNED, true }, { "iulong", 2, UNSIGNED, true },
	{ "float", 2, FLOAT }, { "ifloat", 2, FLOAT, true },
};

const struct value_type *find_value_type(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (!strcasecmp(name, types[i].name))
			return &types[i];

	return NULL;
}

/* The fewest digits that give the same float: 18.4, and not 18.3999996. Gives their decimals. */
static int spell_float(uint32_t bits, char digits[ROUNDED_SIZE])
{
	int decimals = 0;
	float value;

	memcpy(&value, &bits, sizeof(value));
	if (!isfinite(value))
		return -1;

	for (; decimals <= MAX_DECIMALS; decimals++) {
		snprintf(digits, ROUNDED_SIZE, "%.*f", decimals, value);
		if (strtof(digits, NULL) == value)
			break;
	}

	return decimals;
}

uint32_t bits_of_registers(const struct value_type *type, const uint16_t *words)
{
	uint32_t first = words[type->low_word_first];

	return type->registers == 2 ? first << 16 | words[!type->low_word_first] : first;
}

bool spell_registers(const struct value_type *type, const uint16_t *words, int point,
		     char text[ROUNDED_SIZE])
{
	char digits[ROUNDED_SIZE], shifted[2 * ROUNDED_SIZE];
	uint32_t bits = bits_of_registers(type, words);
	int decimals = 0;

	if (type->form == FLOAT)
		decimals = spell_float(bits, digits);
	else if (type->form == UNSIGNED)
		snprintf(digits, sizeof(digits), "%u", bits);
	else
		snprintf(digits, sizeof(digits), "%d",
			 type->registers == 2 ? (int32_t)bits : (int16_t)bits);
	if (decimals < 0)
		return false;

	snprintf(shifted, sizeof(shifted), "%se-%d", digits, point);
	decimals += point;

	return round_decimal(shifted, decimals < MAX_DECIMALS ? decimals : MAX_DECIMALS,
			     text) == text;
}

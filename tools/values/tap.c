// SPDX-License-Identifier: GPL-2.0-or-later
/* Taking a tap's value out of registers, or out of a line. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/charset.h"
#include "common/memory.h"
#include "common/words.h"
#include "values/amount.h"
#include "values/member.h"
#include "values/tap.h"

static bool read_bits(const char *text, uint32_t *bits)
{
	bool has_prefix = !strncasecmp(text, "0x", 2);
	const char *digits = text + 2 * has_prefix;
	size_t len = strspn(digits, "0123456789abcdefABCDEF");

	*bits = strtoul(digits, NULL, 16);

	return len && len <= 8 && !strcasecmp(digits + len, has_prefix ? "" : "h");
}

bool is_invalid(const struct tap *tap, const char *text)
{
	char number[NUMBER_SIZE];
	bool has_number = tap->num_invalid && find_number(text, number) == ONE_NUMBER;

	for (size_t i = 0; i < tap->num_invalid; i++)
		if (is_same_value(tap->invalid[i], after_mark(text)) ||
		    (has_number && is_same_value(tap->invalid[i], number)))
			return true;

	return false;
}

bool read_contents(const struct value_type *type, const char *text, uint32_t *bits)
{
	uint32_t all = type->registers == 2 ? UINT32_MAX : UINT16_MAX;
	long long lowest = type->form == SIGNED ? -(all / 2LL) - 1 : 0, number;
	char digits[NUMBER_SIZE], *end;
	long power;
	float real;

	if (read_bits(text, bits))
		return *bits <= all;
	if (type->form != FLOAT) {
		number = strtoll(text, &end, 10);
		*bits = number & all;
		return end != text && !*end && number >= lowest && number <= lowest + all;
	}

	if (!is_decimal(text) || strlen(text) >= sizeof(digits))
		return false;
	split_decimal(text, digits, &power);
	end = format_text("%se%ld", digits, power);
	real = strtof(end, NULL);
	free(end);
	memcpy(bits, &real, sizeof(*bits));

	return true;
}

/* A manual gives such contents before their point is placed. */
bool has_invalid_contents(const struct tap *tap, const uint16_t *words)
{
	uint32_t bits = bits_of_registers(tap->reg.type, words), invalid;

	for (size_t i = 0; i < tap->num_invalid; i++)
		if (read_contents(tap->reg.type, tap->invalid[i], &invalid) && invalid == bits)
			return true;

	return false;
}

const char *tap_registers(const struct tap *tap, const uint16_t *words, char text[ROUNDED_SIZE])
{
	const struct register_setup *reg = &tap->reg;
	uint32_t bits = bits_of_registers(reg->type, words);

	if (has_invalid_contents(tap, words))
		return STANDS_FOR_NONE;

	if (reg->bit >= 0)
		snprintf(text, ROUNDED_SIZE, "%u", bits >> reg->bit & 1);
	else if (!spell_registers(reg->type, words, reg->point, text))
		return "the registers hold no number";

	return NULL;
}

static char *take_member(const struct tap *tap, struct tapped_line *line, const char **fault)
{
	bool is_absent;
	char *text;

	if (!line->is_parsed)
		line->document = parse_strict_json(after_mark(line->bytes),
						   JSON_TOKENER_DEFAULT_DEPTH);
	line->is_parsed = true;

	text = read_member(line->document, tap->field, fault, &is_absent);
	if (is_absent && tap->is_partial)
		*fault = NULL;

	return text;
}

char *tap_line(const struct tap *tap, struct tapped_line *line, const char **fault)
{
	char *text;

	if (tap->field) {
		text = take_member(tap, line, fault);
	} else {
		text = from_locale(line->bytes);
		*fault = text ? NULL : "it is not in the locale's encoding";
	}

	if (text && is_invalid(tap, text))
		*fault = STANDS_FOR_NONE;
	else if (text && tap->numbers && !is_decimal(text))
		*fault = "it is no number";
	if (!*fault)
		return text;
	free(text);

	return NULL;
}

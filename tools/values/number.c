// SPDX-License-Identifier: GPL-2.0-or-later
/* Handing a text to the driver's reader of quantities, which takes ASCII. */
#include "common/text.h"
#include "common/words.h"
#include "models/segments/quantity.h"
#include "values/number.h"

/* The driver shows any short tail as a unit. But 1/2 is not 1, and 1h30 is not either. */
static bool is_unit(const u8 *tail, unsigned int len)
{
	/* A blank sets it apart from the number. */
	if (len && (*tail == ' ' || tail[-1] == ' '))
		return true;

	for (unsigned int i = 0; i < len; i++) {
		bool is_power = i && i == len - 1 && tail[i - 1] == 'm' && strchr("23", tail[i]);

		if (strchr(NUMERALS, tail[i]) && !is_power)
			return false;
	}

	return true;
}

enum number_found find_number(const char *utf8, char bare[NUMBER_SIZE])
{
	struct ledd_text text = ledd_text(after_mark(utf8), strlen(after_mark(utf8)));
	struct ledd_quantity quantity = { };
	u8 ascii[NUMBER_SIZE - 1];
	struct ledd_reason unused;
	bool has_digit = false;
	unsigned int len = 0;

	for (; text.pos < text.end; len++) {
		int c = ledd_text_narrow(ledd_text_next(&text, &unused));

		if (c < 0)
			return NOT_ONE_NUMBER;
		has_digit |= c >= '0' && c <= '9';
		/* Any other letter may be part of a unit. */
		if (len < sizeof(ascii))
			ascii[len] = c <= '~' ? c : '?';
	}
	if (!has_digit)
		return NO_DIGIT;
	if (len > sizeof(ascii) ||
	    !ledd_quantity_read(&quantity, ascii, &len, (struct ledd_slack){ }) ||
	    !is_unit(ascii + quantity.unit_at, len - quantity.unit_at))
		return NOT_ONE_NUMBER;

	for (unsigned int i = 0; i < quantity.unit_at; i++)
		if (ascii[i] != ' ')
			*bare++ = ascii[i];
	*bare = '\0';

	return ONE_NUMBER;
}

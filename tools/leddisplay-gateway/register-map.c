// SPDX-License-Identifier: GPL-2.0-or-later
/* From the registers of a write to what they ask for. */
#include <stdio.h>
#include <string.h>

#include "register-map.h"

enum { STABLE_BIT = 1, NET_BIT = 2 };

static bool is_within(struct span span, unsigned int first, unsigned int count)
{
	return span.first >= first && span.first + span.count <= first + count;
}

static bool can_be_written(struct span span)
{
	return is_within(span, NUMBER_AT, LIFE_AT + 1) || is_within(span, BRIGHTNESS_AT, 1) ||
	       is_within(span, TEXT_AT, MAX_WRITE) || is_within(span, MESSAGE_AT, MAX_WRITE);
}

bool can_be_read(struct span span, bool are_inputs)
{
	return are_inputs ? is_within(span, 0, INPUTS) :
			    can_be_written(span) || is_within(span, INPUTS_AT, INPUTS);
}

/* Also one of 16 bits that starts at register 1, as a client with an offset of one sends it. */
static bool touches_number(struct span span)
{
	return span.count && span.first < COLOR_AT;
}

bool touches_value(struct span span)
{
	return touches_number(span) ||
	       (span.first < TEXT_AT + MAX_WRITE && span.first + span.count > TEXT_AT);
}

static const char *read_latin1(const uint16_t *words, unsigned int count, bool is_swapped,
			       char *utf8)
{
	char *end = utf8;

	for (unsigned int i = 0; i < 2 * count; i++) {
		uint8_t c = words[i / 2] >> (i % 2 == is_swapped ? 8 : 0);

		if (!c)
			break;
		if (c >= 0x80)
			*end++ = 0xc0 | c >> 6;
		*end++ = c >= 0x80 ? 0x80 | (c & 0x3f) : c;
	}
	*end = '\0';

	return utf8;
}

/* This and the next two give NULL, or why it cannot be shown. */
static const char *read_wished_number(const struct unit_setup *unit, struct span span,
				      const uint16_t *words, struct wish *wish)
{
	char number[ROUNDED_SIZE];
	const char *fault;

	if (span.first || span.count < unit->tap.reg.type->registers)
		return "a number starts at register 0, and one of 32 bits needs 0 and 1 together";
	wish->has_no_value = has_invalid_contents(&unit->tap, words);
	if (wish->has_no_value)
		return NULL;

	fault = tap_registers(&unit->tap, words, number);
	if (fault)
		return fault;
	wish->text = memcpy(wish->room, number, sizeof(number));

	return unit->adjustment.decimals < 0 ||
	       adjust(&unit->adjustment, number, wish->room) == ONE_NUMBER ? NULL :
	       "the number has too many digits";
}

static const char *read_marks(unsigned int word, struct wish *wish)
{
	static const char *const units[] = { "", "g", "kg", "t" };

	if (word >> 8 >= ARRAY_SIZE(units) || (word & 0xff & ~(STABLE_BIT | NET_BIT)))
		return "register 4 has bits 0 and 1, and 0 to 3 in its high byte";
	snprintf(wish->marks_room, sizeof(wish->marks_room), "%s%s%s", units[word >> 8],
		 word & STABLE_BIT ? " stable" : "", word & NET_BIT ? " net" : "");
	wish->marks = wish->marks_room;

	return NULL;
}

static const char *read_settings(struct span span, const uint16_t *words, struct wish *wish)
{
	static const char *const colors[] = { NULL, "red", "green", "yellow" };
	static const char *const blinks[] = { NULL, "0", "1" };
	unsigned int color = covers(span, COLOR_AT) ? words[COLOR_AT - span.first] : 0;
	unsigned int blink = covers(span, BLINK_AT) ? words[BLINK_AT - span.first] : 0;

	if (color >= ARRAY_SIZE(colors))
		return "register 2, the colour, is 0 to 3";
	if (blink >= ARRAY_SIZE(blinks))
		return "register 3, the blink, is 0 to 2";
	wish->color = colors[color];
	wish->blink = blinks[blink];

	if (span.first == BRIGHTNESS_AT) {
		wish->percent = *words;
		return wish->percent <= 100 ? NULL : "register 10, the brightness, is 0 to 100";
	}

	return covers(span, MARKS_AT) ? read_marks(words[MARKS_AT - span.first], wish) : NULL;
}

enum exception read_wish(const struct unit_setup *unit, struct span span, const uint16_t *words,
			 struct wish *wish, const char **reason)
{
	*wish = (struct wish){ .percent = -1 };
	*reason = NULL;
	if (!can_be_written(span)) {
		*reason = "it writes a register that the map does not have";
		return BAD_ADDRESS;
	}

	if (span.first == TEXT_AT || span.first == MESSAGE_AT)
		*(span.first == TEXT_AT ? &wish->text : &wish->message) =
			read_latin1(words, span.count, unit->is_swapped, wish->room);
	else if (span.first > TEXT_AT)
		*reason = "a text starts at register 100, and a message at 300";
	else
		*reason = read_settings(span, words, wish) ?:
			  touches_number(span) ? read_wished_number(unit, span, words, wish) : NULL;

	return *reason ? BAD_DATA : NO_EXCEPTION;
}

unsigned int health_code(const char *health)
{
	static const char *const words[] = {
		"ok", "unconfirmed", "unknown", "expired", "fault", "refusing", "offline", "stale",
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (!strcmp(health, words[i]))
			return i + 1;

	return 0;
}

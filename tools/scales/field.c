// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a frame's number and its unit. */
#include "common/memory.h"
#include "scales/field.h"

bool is_printable(struct field field)
{
	while (field.pos < field.end && *field.pos >= ' ' && *field.pos <= '~')
		field.pos++;

	return !field_len(field);
}

/* Not strncasecmp(), for which a Turkish I is no i. */
bool is_word(struct field field, const char *word)
{
	for (; field_len(field) && *word; field.pos++, word++)
		if ((is_letter(*field.pos) ? *field.pos | 0x20 : *field.pos) != *word)
			return false;

	return !field_len(field) && !*word;
}

void skip_blanks(struct field *field)
{
	while (field->pos < field->end && *field->pos == ' ')
		field->pos++;
}

bool take_text(struct field *field, const char *text)
{
	size_t len = strlen(text);

	if (field_len(*field) < len || memcmp(field->pos, text, len))
		return false;
	field->pos += len;

	return true;
}

static bool is_digit_at(struct field field, size_t offset)
{
	return offset < field_len(field) && is_digit(field.pos[offset]);
}

static size_t take_digits(struct field *field, struct number *number)
{
	size_t before = number->count;

	while (number->count < MAX_DIGITS && is_digit_at(*field, 0))
		number->digits[number->count++] = *field->pos++;

	return number->count - before;
}

bool take_number(struct field *field, struct number *number)
{
	struct field rest = *field;

	skip_blanks(&rest);
	*number = (struct number){ .sign = ' ' };
	if (take_text(&rest, "-") || take_text(&rest, "+"))
		number->sign = rest.pos[-1];
	number->negative = number->sign == '-';
	skip_blanks(&rest);

	number->first = rest.pos;
	take_digits(&rest, number);
	number->point = rest.pos;
	/* Any other comma parts two fields. */
	if (take_text(&rest, ".") ||
	    (number->count && is_digit_at(rest, 1) && take_text(&rest, ",")))
		number->decimals = take_digits(&rest, number);
	number->end = rest.pos;
	number->has_point = number->end != number->point;
	if (!number->count || is_digit_at(rest, 0))
		return false;
	*field = rest;

	return true;
}

/* Takes the separators out. False if one stands anywhere but before a group of three. */
static bool ungroup(char *text, size_t *len, char thousands)
{
	size_t kept = 0, digits = 0;
	bool is_whole = true;

	for (size_t i = 0; i < *len; i++) {
		struct field rest = { text + i + 1, text + *len };

		if (text[i] != thousands || (thousands == ' ' && !digits)) {
			is_whole &= text[i] != '.' && text[i] != ',';
			digits = is_digit(text[i]) ? digits + 1 : 0;
			text[kept++] = text[i];
		} else if (is_whole && digits && is_digit_at(rest, 0) && is_digit_at(rest, 1) &&
			   is_digit_at(rest, 2) && !is_digit_at(rest, 3)) {
			digits = 0;
		} else {
			return false;
		}
	}
	*len = kept;

	return true;
}

bool read_columns(struct field columns, bool is_reversed, char thousands, struct number *number)
{
	size_t len = field_len(columns);
	char text[MAX_WEIGHT_COLUMNS];
	bool is_number;

	for (size_t i = 0; i < len; i++)
		text[i] = columns.pos[is_reversed ? len - 1 - i : i];
	if (thousands && !ungroup(text, &len, thousands))
		return false;

	columns = (struct field){ text, text + len };
	is_number = take_number(&columns, number) && !field_len(columns);
	/* These were places in our copy. */
	number->first = NULL;
	number->point = NULL;
	number->end = NULL;

	return is_number;
}

void spell_weight(struct reading *reading, const struct number *number)
{
	size_t count = number->count, decimals = number->decimals;
	const char *end = number->digits + count;
	char *out = reading->weight;

	while (count && *(end - count) == '0')
		count--;

	if (number->negative && count)
		*out++ = '-';
	for (size_t place = count > decimals ? count : decimals + 1; place; place--) {
		if (place == decimals)
			*out++ = '.';
		*out++ = place > count ? '0' : *(end - place);
	}
	*out = '\0';
}

/* A list, since other words stand in the same place: "pcs" is a count, and a lone "T" a tare. */
const char *find_unit(struct field word)
{
	static const char *const units[] = {
		"g", "kg", "t", "mg", "lb", "lbs", "oz", "ozt", "ct", "dwt", "gn", "gr", "ton",
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (is_word(word, units[i]) && (units[i][1] || *word.pos == *units[i]))
			return units[i];

	return NULL;
}

void set_unit(struct reading *reading, const char *name)
{
	bool has_mark = name && (!strcmp(name, "g") || !strcmp(name, "kg") || !strcmp(name, "t"));

	reading->unit_name = name;
	reading->unit = has_mark ? name : "";
}

bool take_unit(struct field *field, struct reading *reading)
{
	struct field word = { field->pos, field->pos };

	while (word.end < field->end && *word.end != ' ' && *word.end != '?')
		word.end++;

	set_unit(reading, find_unit(word));
	if (reading->unit_name)
		field->pos = word.end;

	return reading->unit_name;
}

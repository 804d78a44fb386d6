// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a quantity in any spelling, and shortens it without changing its value. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/segments/quantity.h"

#define GROUP_DIGITS	3
#define UNIT_CHARS	3

/* Marks a character that is to be left out. */
#define DROPPED		0xff

/* Where each part starts; it ends where the next one does. Any but the digits may be empty. */
struct parts {
	u8 *start;
	u8 *sign;
	u8 *gap;
	u8 *whole;
	u8 *point;
	u8 *exponent;
	u8 *unit_gap;
	u8 *unit;
	u8 *tail;
	u8 *end;
};

static bool is_blank(u8 c)
{
	return c == ' ' || c == LEDD_GROUP_SPACE;
}

static bool is_white(u8 c)
{
	return is_blank(c) || (c < ' ' && isspace(c));
}

static bool is_digit(u8 c)
{
	return isdigit(c);
}

static bool is_point(u8 c)
{
	return c == '.' || c == ',';
}

static bool is_sign(u8 c)
{
	return c == '-' || c == '+';
}

static bool is_in_unit(u8 c)
{
	return c > ' ' && c != LEDD_GROUP_SPACE;
}

static u8 *skip(u8 *pos, const u8 *end, bool (*is)(u8 c))
{
	while (pos < end && is(*pos))
		pos++;

	return pos;
}

static u8 *skip_one(u8 *pos, const u8 *end, bool (*is)(u8 c))
{
	return pos + (pos < end && is(*pos));
}

/* Takes groups of three only where they can mean nothing else: 1,234 and 1.234.567 are not. */
static u8 *skip_whole(u8 *pos, const u8 *end)
{
	u8 *first_end = skip(pos, end, is_digit), *at = first_end;
	u8 mark = at < end ? *at : 0;
	bool has_decimals;

	if (at == pos || at - pos > GROUP_DIGITS || !(is_blank(mark) || is_point(mark)))
		return first_end;

	while (at < end && (is_blank(mark) ? is_blank(*at) : *at == mark) &&
	       skip(at + 1, end, is_digit) - at == 1 + GROUP_DIGITS)
		at += 1 + GROUP_DIGITS;

	has_decimals = end - at > 1 && is_point(*at) && *at != mark && isdigit(at[1]);
	if (is_blank(mark) || has_decimals || (mark == ',' && at - first_end > 1 + GROUP_DIGITS))
		return at;

	return first_end;
}

static u8 *skip_decimals(u8 *pos, const u8 *end)
{
	u8 *at = skip(pos, end, is_digit);

	while (at - pos == GROUP_DIGITS && at < end && is_blank(*at)) {
		u8 *next = skip(at + 1, end, is_digit);

		if (next == at + 1 || next - at > 1 + GROUP_DIGITS)
			break;
		pos = at + 1;
		at = next;
	}

	return at;
}

static u8 *skip_exponent(u8 *pos, const u8 *end)
{
	u8 *digits, *after;

	if (pos == end || (*pos != 'e' && *pos != 'E'))
		return pos;

	digits = skip_one(pos + 1, end, is_sign);
	after = skip(digits, end, is_digit);

	return after > digits ? after : pos;
}

static bool find_parts(struct parts *p)
{
	p->sign = skip(p->start, p->end, is_white);
	p->gap = skip_one(p->sign, p->end, is_sign);
	p->whole = skip(p->gap, p->end, is_blank);
	p->point = skip_whole(p->whole, p->end);
	p->exponent = skip_one(p->point, p->end, is_point);
	if (p->exponent > p->point)
		p->exponent = skip_decimals(p->exponent, p->end);
	p->unit_gap = skip_exponent(p->exponent, p->end);
	p->unit = skip(p->unit_gap, p->end, is_blank);
	p->tail = skip(p->unit, p->end, is_in_unit);

	if (p->tail == p->unit) {
		p->unit = p->unit_gap;
		p->tail = p->unit_gap;
	} else if (p->tail - p->unit > UNIT_CHARS || strchr("0123456789.,+-:", *p->unit)) {
		return false;
	}

	return (p->point > p->whole || p->exponent > p->point + 1) &&
	       skip(p->tail, p->end, is_white) == p->end;
}

/* Drops what the display never shows: grouping, a plus, and line ends around it. */
static void drop_spelling(const struct parts *p, bool is_bare)
{
	u8 *at;

	for (at = p->start; at < p->end; at++) {
		bool is_outside = at < p->sign || at >= p->tail;
		bool in_digits = at >= p->whole && at < p->exponent;

		if ((is_outside && (is_bare || !is_blank(*at))) || (at == p->sign && *at == '+') ||
		    (in_digits && at != p->point && !isdigit(*at) && *at != ' '))
			*at = DROPPED;
	}
}

/* Counts what is left from @at to @end, and drops it while the count is below @wanted. */
static void drop_run(u8 *at, const u8 *end, u8 wanted, u8 *count)
{
	for (; at < end; at++)
		if (*at != DROPPED && (*count)++ < wanted)
			*at = DROPPED;
}

static bool is_worthless(u8 c)
{
	return c == '0' || c == ' ' || c == DROPPED;
}

static void drop_slack(const struct parts *p, struct ledd_slack wanted, struct ledd_slack *slack)
{
	u8 *at, *first;

	drop_run(p->start, p->sign, wanted.padding, &slack->padding);
	drop_run(p->tail, p->end, wanted.padding, &slack->padding);
	drop_run(p->gap, p->whole, wanted.padding, &slack->padding);
	drop_run(p->unit_gap, p->unit, wanted.padding, &slack->padding);
	if (p->point > p->whole)
		drop_run(p->whole, skip(p->whole, p->point - 1, is_worthless), wanted.padding,
			 &slack->padding);

	/* The point goes with the last decimal, and one digit stays. */
	first = p->point + 1 + (p->point == p->whole);
	for (at = p->exponent - 1; at >= first && is_worthless(*at); at--) {
		drop_run(at, at + 1, wanted.zeros, &slack->zeros);
		if (at == p->point + 1 && *at == DROPPED)
			*p->point = DROPPED;
	}
}

static u64 append_digit(u64 magnitude, unsigned int digit)
{
	return min(magnitude * 10 + digit, MAGNITUDE_LIMIT);
}

static void read_digits(const struct parts *p, struct ledd_number *number)
{
	const u8 *at;

	number->negative = *p->sign == '-';
	for (at = p->whole; at < p->exponent; at++) {
		number->has_point |= is_point(*at);
		if (*at == DROPPED || !isdigit(*at))
			continue;
		number->magnitude = append_digit(number->magnitude, *at - '0');
		number->decimals += number->has_point;
	}
}

/**
 * ledd_quantity_read() - say whether a text is a quantity, and if so shorten it
 * @quantity: is zeroed, and receives what was found
 * @text: ASCII and LEDD_GROUP_SPACE, which is rewritten in place
 * @len: its length, at most 256, which is updated
 * @dropped: how much of its slack to leave out
 *
 * Return: whether it is one.
 */
bool ledd_quantity_read(struct ledd_quantity *quantity, u8 *text, unsigned int *len,
			struct ledd_slack dropped)
{
	struct parts p = { .start = text, .end = text + *len };
	const u8 *at;

	if (!find_parts(&p))
		return false;

	quantity->is_number = p.tail == p.exponent && !memchr(p.whole, ' ', p.exponent - p.whole);
	drop_spelling(&p, quantity->is_number && p.gap == p.whole);
	drop_slack(&p, dropped, &quantity->slack);
	read_digits(&p, &quantity->number);

	for (*len = 0, at = text; at < p.end; at++) {
		if (*at != DROPPED)
			text[(*len)++] = *at;
		if (at < p.unit_gap)
			quantity->unit_at = *len;
	}

	return true;
}

/* Fills missing decimals with zeros. */
void ledd_number_pad(struct ledd_number *number, unsigned int decimals)
{
	for (; number->decimals < decimals; number->decimals++) {
		number->magnitude = append_digit(number->magnitude, 0);
		number->has_point = true;
	}
}

/* How many cells a display needs that formats the number itself, as in -0.05. */
unsigned int ledd_number_width(const struct ledd_number *number)
{
	unsigned int digits = 1;
	u64 power;

	for (power = 10; power <= number->magnitude; power *= 10)
		digits++;

	return max(digits, number->decimals + 1) + number->negative;
}

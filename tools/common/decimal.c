// SPDX-License-Identifier: GPL-2.0-or-later
/* Rounding in decimal: as a double, 2.675 is a little less, and would become 2.67. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/bytes.h"
#include "common/decimal.h"
#include "common/words.h"

#define MAX_WHOLE	(ROUNDED_SIZE - MAX_DECIMALS - 4)	/* sign, carry, point, NUL */
#define MAX_EXPONENT	100000					/* beyond any line's length */

struct number {
	bool negative;
	const char *whole, *fraction;
	long whole_len, fraction_len;
	long exponent;
};

static bool skip(const char **text, const char *prefix)
{
	bool found = !strncmp(*text, prefix, strlen(prefix));

	if (found)
		*text += strlen(prefix);

	return found;
}

/* Whether it is a minus. */
static bool skip_sign(const char **text)
{
	return !skip(text, "+") && (skip(text, "-") || skip(text, MINUS_SIGN));
}

static bool parse(const char *text, struct number *number)
{
	skip(&text, BYTE_ORDER_MARK);
	text += strspn(text, BLANKS);
	*number = (struct number){ .negative = skip_sign(&text) };
	text += strspn(text, BLANKS);

	number->whole = text;
	number->whole_len = strspn(text, NUMERALS);
	text += number->whole_len;
	if (skip(&text, ".") || skip(&text, ",")) {
		number->fraction = text;
		number->fraction_len = strspn(text, NUMERALS);
		text += number->fraction_len;
	}

	if (skip(&text, "e") || skip(&text, "E")) {
		bool negative = skip_sign(&text);
		long exponent = strtol(text, NULL, 10);

		if (!strspn(text, NUMERALS))
			return false;
		text += strspn(text, NUMERALS);
		exponent = exponent < MAX_EXPONENT ? exponent : MAX_EXPONENT;
		number->exponent = negative ? -exponent : exponent;
	}

	return (number->whole_len || number->fraction_len) && !text[strspn(text, BLANKS)];
}

/* The digit that counts ten to the @power. */
static char digit_at(const struct number *number, long power)
{
	power -= number->exponent;
	if (power >= number->whole_len || -power > number->fraction_len)
		return '0';

	return power < 0 ? number->fraction[-power - 1] :
			   number->whole[number->whole_len - 1 - power];
}

static bool is_too_large(const struct number *number)
{
	for (long power = -number->fraction_len; power < number->whole_len; power++)
		if (power + number->exponent >= MAX_WHOLE &&
		    digit_at(number, power + number->exponent) != '0')
			return true;

	return false;
}

const char *round_decimal(const char *text, int decimals, char rounded[ROUNDED_SIZE])
{
	char digits[ROUNDED_SIZE] = "", *out = rounded;
	const char *first, *point = digits + MAX_WHOLE + 1;
	struct number number;
	bool carry;

	if (decimals < 0 || !parse(text, &number) || is_too_large(&number))
		return text;

	carry = digit_at(&number, -decimals - 1) >= '5';
	for (int power = -decimals; power <= MAX_WHOLE; power++) {
		char digit = digit_at(&number, power) + carry;

		carry = digit > '9';
		digits[MAX_WHOLE - power] = carry ? '0' : digit;
	}

	first = digits + strspn(digits, "0");
	if (number.negative && *first)
		*out++ = '-';
	for (const char *digit = first < point ? first : point - 1; *digit; digit++) {
		if (digit == point)
			*out++ = '.';
		*out++ = *digit;
	}
	*out = '\0';

	return rounded;
}

bool is_decimal(const char *text)
{
	struct number number;

	return parse(text, &number);
}

bool has_doubtful_comma(const char *text)
{
	size_t len;

	skip_sign(&text);
	len = strspn(text, NUMERALS);

	return len && len <= 3 && *text != '0' && text[len] == ',' &&
	       strspn(text + len + 1, NUMERALS) == 3;
}

void split_decimal(const char *text, char *digits, long *power)
{
	struct number number;

	parse(text, &number);
	sprintf(digits, "%s%.*s%.*s", number.negative ? "-" : "", (int)number.whole_len,
		number.whole, (int)number.fraction_len, number.fraction ?: "");
	*power = number.exponent - number.fraction_len;
}

/* Gives -1, 0 or 1, and the power of its first digit that is not 0. */
static int sign_of(const struct number *number, long *top)
{
	long last = number->exponent - number->fraction_len;

	for (*top = number->exponent + number->whole_len - 1; *top >= last; (*top)--)
		if (digit_at(number, *top) != '0')
			return number->negative ? -1 : 1;

	return 0;
}

int compare_decimals(const char *first, const char *second)
{
	long top, other_top, digits = strlen(first) + strlen(second);
	struct number one, other;
	int sign, other_sign;

	parse(first, &one);
	parse(second, &other);
	sign = sign_of(&one, &top);
	other_sign = sign_of(&other, &other_top);
	if (sign != other_sign || !sign)
		return sign - other_sign;
	if (top != other_top)
		return top > other_top ? sign : -sign;

	for (long power = top; power > top - digits; power--)
		if (digit_at(&one, power) != digit_at(&other, power))
			return sign * (digit_at(&one, power) - digit_at(&other, power));

	return 0;
}

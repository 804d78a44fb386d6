// SPDX-License-Identifier: GPL-2.0-or-later
/* GMP aborts when memory runs out, so the digits are bounded before it gets them. */
#include <stdlib.h>
#include <string.h>

#include "common/words.h"
#include "values/amount.h"

enum number_found read_amount(const char *utf8, struct amount *amount)
{
	char bare[NUMBER_SIZE], digits[NUMBER_SIZE];
	enum number_found found = find_number(utf8, bare);
	long power;

	if (found != ONE_NUMBER)
		return found;
	split_decimal(bare, digits, &power);
	if (labs(power) > MAX_POWER)
		return NOT_ONE_NUMBER;

	mpz_set_str(mpq_numref(amount->exact), digits, 10);
	mpz_ui_pow_ui(mpq_denref(amount->exact), 10, labs(power));
	if (power > 0) {
		mpz_mul(mpq_numref(amount->exact), mpq_numref(amount->exact),
			mpq_denref(amount->exact));
		mpz_set_ui(mpq_denref(amount->exact), 1);
	}
	mpq_canonicalize(amount->exact);
	amount->decimals = power < 0 ? -power : 0;

	return ONE_NUMBER;
}

/* The size of n/d, plus a half and rounded down, is (2|n| + d) / 2d. */
void round_to_whole(mpz_t whole, const mpq_t exact)
{
	mpz_abs(whole, mpq_numref(exact));
	mpz_mul_ui(whole, whole, 2);
	mpz_add(whole, whole, mpq_denref(exact));
	mpz_fdiv_q(whole, whole, mpq_denref(exact));
	mpz_fdiv_q_ui(whole, whole, 2);
	if (mpq_sgn(exact) < 0)
		mpz_neg(whole, whole);
}

/* Puts the point before the last @decimals of @digits, and a 0 before that if there is no digit. */
static void place_point(const char *digits, int decimals, char *text)
{
	int len;

	if (*digits == '-')
		*text++ = *digits++;
	len = strlen(digits);
	for (int left = len > decimals ? len : decimals + 1; left; left--) {
		if (left == decimals)
			*text++ = '.';
		*text++ = left > len ? '0' : digits[len - left];
	}
	*text = '\0';
}

bool spell_amount(const mpq_t exact, int decimals, char text[ROUNDED_SIZE])
{
	const int most = ROUNDED_SIZE - sizeof("-0.");
	char digits[ROUNDED_SIZE];
	mpq_t shifted;
	mpz_t whole;
	bool fits;

	if (decimals > most)
		return false;

	mpq_init(shifted);
	mpz_init(whole);
	mpz_ui_pow_ui(mpq_numref(shifted), 10, decimals);
	mpq_mul(shifted, shifted, exact);
	round_to_whole(whole, shifted);
	fits = mpz_sizeinbase(whole, 10) <= (size_t)most;
	if (fits)
		place_point(mpz_get_str(digits, 10, whole), decimals, text);
	mpz_clear(whole);
	mpq_clear(shifted);

	return fits;
}

bool is_same_value(const char *first, const char *second)
{
	if (is_decimal(first) && is_decimal(second))
		return !compare_decimals(first, second);

	return is_same_text(first, second);
}

enum number_found adjust(const struct adjustment *adjustment, const char *utf8,
			 char adjusted[ROUNDED_SIZE])
{
	struct amount value, other;
	enum number_found found;

	mpq_init(value.exact);
	mpq_init(other.exact);
	found = read_amount(utf8, &value);
	if (adjustment->factor && read_amount(adjustment->factor, &other) == ONE_NUMBER)
		mpq_mul(value.exact, value.exact, other.exact);
	if (adjustment->offset && read_amount(adjustment->offset, &other) == ONE_NUMBER)
		mpq_add(value.exact, value.exact, other.exact);
	if (found == ONE_NUMBER && !spell_amount(value.exact, adjustment->decimals, adjusted))
		found = NOT_ONE_NUMBER;
	mpq_clear(other.exact);
	mpq_clear(value.exact);

	return found;
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Exact numbers, by GMP's rationals. */
#ifndef VALUES_AMOUNT_H
#define VALUES_AMOUNT_H

#include <gmp.h>

#include "common/decimal.h"
#include "values/number.h"

/* Of the power of ten of a number's last digit. It leaves room for any double. */
#define MAX_POWER	400

struct amount {
	mpq_t exact;		/* its owner calls mpq_init() and mpq_clear() */
	int decimals;		/* as it was written, so 2 for 12.50 */
};

enum number_found read_amount(const char *utf8, struct amount *amount);

/* With halves away from zero. */
void round_to_whole(mpz_t whole, const mpq_t exact);

/* Likewise, with exactly @decimals. False if it has too many digits for any display. */
bool spell_amount(const mpq_t exact, int decimals, char text[ROUNDED_SIZE]);

/* Whether both are numbers and equal, or else the same text. */
bool is_same_value(const char *first, const char *second);

/* From the number that a source gives to the one that is shown. */
struct adjustment {
	const char *factor, *offset;	/* NULL, or one number each */
	int decimals;			/* to which it is rounded, unless negative */
};

static inline bool has_arithmetic(const struct adjustment *adjustment)
{
	return adjustment->factor || adjustment->offset;
}

#define NOT_FOR_ARITHMETIC	"it is not one number, as its factor and offset need"

/* For one that has decimals. Only with ONE_NUMBER does it fill @adjusted. */
enum number_found adjust(const struct adjustment *adjustment, const char *utf8,
			 char adjusted[ROUNDED_SIZE]);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Rounding a number as it is written, digit by digit. */
#ifndef COMMON_DECIMAL_H
#define COMMON_DECIMAL_H

#include <stdbool.h>

#define MINUS_SIGN	"\u2212"
#define MAX_DECIMALS	15
#define ROUNDED_SIZE	64

/*
 * Gives @rounded, with exactly @decimals and halves away from zero. Gives @text itself if that is
 * no number or too large for any display, or if @decimals is negative.
 */
const char *round_decimal(const char *text, int decimals, char rounded[ROUNDED_SIZE]);

/* Whether @text is a number, in any spelling that can be rounded. */
bool is_decimal(const char *text);

/* Whether a number such as 1,000 is at @text. Its writer may have meant a thousand, or one. */
bool has_doubtful_comma(const char *text);

#define DOUBTFUL_COMMA	"that comma could part thousands or decimals; write no comma, or a point"

/* Of two numbers: below, at or above 0, as @first is to @second. It is exact. */
int compare_decimals(const char *first, const char *second);

/*
 * Of a number: its minus and its digits with no point, and in @power the power of
 * ten that the last one counts. @digits has as much room as @text.
 */
void split_decimal(const char *text, char *digits, long *power);

#endif

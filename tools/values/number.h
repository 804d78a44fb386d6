/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The number in a text, as the driver reads it: 41,000.5 is one, and so is 35.5 °C. */
#ifndef VALUES_NUMBER_H
#define VALUES_NUMBER_H

#define NUMBER_SIZE	257

enum number_found {
	NO_DIGIT,
	NOT_ONE_NUMBER,
	ONE_NUMBER,
};

/* With ONE_NUMBER, @bare has it with no grouping and no unit. */
enum number_found find_number(const char *utf8, char bare[NUMBER_SIZE]);

#endif

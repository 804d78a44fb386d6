/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A sum: names, numbers, + - * /, brackets and a few functions. It is worked out exactly. */
#ifndef VIEWS_SUM_H
#define VIEWS_SUM_H

#include "views/parser.h"
#include "views/scope.h"

struct sum {
	enum operation {
		SUM_NUMBER, SUM_VALUE, SUM_SINCE, SUM_DAYS, SUM_WEEKDAY,
		/* Of @first. */
		SUM_NEGATE, SUM_ABS,
		/* Of @first and @second. */
		SUM_ADD, SUM_SUBTRACT, SUM_MULTIPLY, SUM_DIVIDE, SUM_MIN, SUM_MAX,
	} operation;
	const struct sum *first, *second;
	const char *number;
	size_t variable;
	enum aspect aspect;
};

/* NULL at a mistake. */
const struct sum *parse_sum(struct parser *parser);

/*
 * False if it is missing. With no division in it, @amount's decimals are enough to spell it, and
 * stay the same as long as those of its values do.
 */
bool work_out(const struct sum *sum, struct scope *scope, struct amount *amount);

#endif

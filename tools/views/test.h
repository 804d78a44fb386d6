/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A board's test: comparisons that 'and' joins. */
#ifndef VIEWS_TEST_H
#define VIEWS_TEST_H

#include "views/sum.h"

enum truth { FAILS, HOLDS, IS_MISSING };

struct test;

/* NULL at a mistake. */
const struct test *parse_test(struct parser *parser);

/* NULL holds. A test needs all that it names, even where one comparison already fails. */
enum truth judge_test(const struct test *test, struct scope *scope);

#endif

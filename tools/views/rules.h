/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rules of --when: settings that follow from the value. */
#ifndef VIEWS_RULES_H
#define VIEWS_RULES_H

#include <stdbool.h>

#include "common/pairs.h"

#define MAX_RULES	16
#define MAX_RULE_PAIRS	16

struct rule {
	unsigned int test;
	const char *limit;
	struct pairs pairs;
	char *text;		/* which the others point into */
};

struct rules {
	struct rule list[MAX_RULES];
	size_t count;
};

/* These two give NULL, or what is wrong. The second is for when all have been added. */
const char *rules_add(struct rules *rules, const char *text);
const char *rules_check(const struct rules *rules, const char *property, bool has_scale);

/* Puts the pairs of the first rule that holds for @value into @change. Gives NULL, or why not. */
const char *rules_apply(const struct rules *rules, const char *value, bool is_stable,
			struct pairs *change);

void rules_free(struct rules *rules);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A section [show ...] of a board, and what it says at one moment. */
#ifndef VIEWS_SECTION_H
#define VIEWS_SECTION_H

#include "views/property.h"
#include "views/template.h"
#include "views/test.h"

struct assignment {
	const struct property *property;
	const struct template *template;
	struct assignment *next;
};

struct branch {
	const struct test *test;	/* NULL for 'else' */
	struct assignment *assignments;
	struct branch *next;
};

struct section {
	size_t number;			/* in its board, from 0 */
	const char *origin;		/* as in "andon.feed:12" */
	const struct test *condition;	/* NULL if it has no 'if' */
	int64_t page_ms;		/* 0 unless it is a page */
	struct assignment *assignments;
	struct branch *branches;
	struct properties settable;	/* by any of those */
	bool shows_time;		/* in a template, as opposed to testing it */
};

/* A new one is all zeros. */
struct outcome {
	enum { DOES_NOT_APPLY, LACKS, SETS } kind;
	char *values[LEDDISPLAY_MAX_VALUES];	/* by their places in @settable; NULL if not set */
};

/* Replaces @outcome. With LACKS, @scope says why. */
void work_out_section(const struct section *section, struct scope *scope, struct outcome *outcome);
void outcome_clear(struct outcome *outcome);

const struct assignment *find_assignment(const struct assignment *first,
					 const struct property *property);

/* Whenever it sets anything. */
bool always_sets(const struct section *section, const struct property *property);

#endif

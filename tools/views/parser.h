/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the readers of sums, tests and templates share. */
#ifndef VIEWS_PARSER_H
#define VIEWS_PARSER_H

#include "common/memory.h"
#include "values/variable.h"

#define MAX_NESTING	32
#define MAX_TERMS	256	/* in one line */
#define MAX_NUMBER_LEN	40	/* of a number that is written there */

/* For one line. Its user sets the first five members. */
struct parser {
	const char *at;
	struct pool *pool;		/* gets all that is made */
	const struct variable *variables;
	size_t num_variables;
	bool has_no_time;		/* nothing would make a clock tick */

	char *mistake;			/* the first, as a new string. It stands @at. */
	unsigned int uses_of_time;
	bool uses_clock;		/* for one of those */
	bool divides;			/* the sum that is being read does */
	unsigned int nesting, terms;
};

/* Gives NULL, for the caller to return. */
__printf(2, 3)
void *parser_fail(struct parser *parser, const char *format, ...);
/* As in "expected @what, not 'x'". */
void *parser_expect(struct parser *parser, const char *what);

/* For each name, number, sign and field. Gives false, and fails, at one too many. */
bool count_term(struct parser *parser);

/* These pass over blanks first. A word has letters, digits and '_'. */
size_t next_word_len(struct parser *parser);
bool is_at_end(struct parser *parser);
bool take_sign(struct parser *parser, const char *sign);
bool take_word(struct parser *parser, const char *word);

/* Gives false, and fails, if the time cannot be used. */
bool note_use_of_time(struct parser *parser, bool needs_clock);

/* Gives NULL, or why a value cannot be so named. */
const char *judge_name(const char *name);

#endif

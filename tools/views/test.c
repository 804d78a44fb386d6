// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading and judging a test. */
#include <stdlib.h>

#include "common/words.h"
#include "views/test.h"

#define MINUTES_A_DAY	(24 * 60)

/* A comparison is the set of orders for which it holds. */
enum { BELOW = 1, EQUAL = 2, ABOVE = 4 };

struct side {
	enum { A_SUM, A_TEXT, THE_TIME, A_TIME } kind;
	const struct sum *sum;
	const char *text;
	int minutes;
};

struct test {
	struct side left, right;
	unsigned int orders;
	struct test *next;
};

static bool parse_text(struct parser *parser, struct side *side)
{
	size_t len = strcspn(parser->at, "\"");

	*side = (struct side){ A_TEXT, .text = pool_text(parser->pool, parser->at, len) };
	parser->at += len;

	return take_sign(parser, "\"") || parser_expect(parser, "a closing double quote");
}

static bool parse_time(struct parser *parser, struct side *side, size_t hour_len)
{
	const char *minute = parser->at + hour_len + 1;

	if (hour_len > 2 || strspn(minute, NUMERALS) != 2 || *minute > '5')
		return parser_fail(parser, "expected a time, as in 06:30");
	*side = (struct side){ A_TIME, .minutes = atoi(parser->at) * 60 + atoi(minute) };
	if (side->minutes > MINUTES_A_DAY)
		return parser_fail(parser, "expected a time up to 24:00");
	parser->at = minute + 2;

	return true;
}

static bool parse_side(struct parser *parser, struct side *side)
{
	size_t digits;

	if (take_sign(parser, "\""))
		return parse_text(parser, side);
	if (take_word(parser, "time")) {
		side->kind = THE_TIME;
		return note_use_of_time(parser, true);
	}
	digits = strspn(parser->at, NUMERALS);
	if (digits && parser->at[digits] == ':')
		return parse_time(parser, side, digits);
	side->sum = parse_sum(parser);

	return side->sum;
}

static bool parse_orders(struct parser *parser, struct test *test)
{
	static const struct {
		const char *sign;
		unsigned int orders;
	} signs[] = {
		{ "<=", BELOW | EQUAL }, { ">=", ABOVE | EQUAL }, { "!=", BELOW | ABOVE },
		{ "<", BELOW }, { ">", ABOVE }, { "=", EQUAL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(signs) && !test->orders; i++)
		if (take_sign(parser, signs[i].sign))
			test->orders = signs[i].orders;

	return test->orders || parser_expect(parser, "<, <=, =, !=, >= or >");
}

/* Of two sides, in the order of their kinds. */
static const char *find_mismatch(const struct side *first, const struct side *second,
				 unsigned int orders)
{
	if (second->kind >= THE_TIME)
		return first->kind == THE_TIME && second->kind == A_TIME ? NULL :
		       "expected 'time' and a time, as in time < 06:00";
	if (second->kind == A_SUM)
		return NULL;
	if (first->kind != A_SUM || first->sum->operation != SUM_VALUE)
		return "a quoted text is compared with one value";

	return orders == EQUAL || orders == (BELOW | ABOVE) ? NULL :
	       "a quoted text is compared by = or !=";
}

static bool parse_comparison(struct parser *parser, struct test *test)
{
	const char *start = parser->at + strspn(parser->at, BLANKS), *mismatch;

	if (!count_term(parser) || !parse_side(parser, &test->left) ||
	    !parse_orders(parser, test) || !parse_side(parser, &test->right))
		return false;

	mismatch = test->left.kind <= test->right.kind ?
		   find_mismatch(&test->left, &test->right, test->orders) :
		   find_mismatch(&test->right, &test->left, test->orders);
	if (!mismatch)
		return true;
	parser->at = start;

	return parser_fail(parser, "%s", mismatch);
}

const struct test *parse_test(struct parser *parser)
{
	struct test *first, **place = &first;

	do {
		*place = pool_new(parser->pool, sizeof(**place));
		if (!parse_comparison(parser, *place))
			return NULL;
		place = &(*place)->next;
	} while (take_word(parser, "and"));

	return first;
}

static bool measure(const struct side *side, struct scope *scope, struct amount *amount)
{
	const struct tm *local = side->kind == THE_TIME ? scope_clock(scope) : NULL;

	if (side->kind == A_SUM)
		return work_out(side->sum, scope, amount);
	mpq_set_si(amount->exact, local ? local->tm_hour * 60 + local->tm_min : side->minutes, 1);

	return local || side->kind == A_TIME;
}

static const char *spell(const struct side *side, struct scope *scope)
{
	return side->text ?: scope_text(scope, side->sum->variable, side->sum->aspect);
}

/* Gives the order of its sides, or 0 if one is missing. Texts that differ count as BELOW. */
static unsigned int compare(const struct test *test, struct scope *scope)
{
	struct amount left, right;
	unsigned int order = 0;

	if (test->left.text || test->right.text) {
		const char *one = spell(&test->left, scope), *other = spell(&test->right, scope);

		return !one || !other ? 0 : is_same_text(one, other) ? EQUAL : BELOW;
	}

	mpq_init(left.exact);
	mpq_init(right.exact);
	if (measure(&test->left, scope, &left) && measure(&test->right, scope, &right)) {
		int sign = mpq_cmp(left.exact, right.exact);

		order = sign < 0 ? BELOW : sign ? ABOVE : EQUAL;
	}
	mpq_clear(right.exact);
	mpq_clear(left.exact);

	return order;
}

enum truth judge_test(const struct test *test, struct scope *scope)
{
	enum truth truth = HOLDS;

	for (; test; test = test->next) {
		unsigned int order = compare(test, scope);

		if (!order)
			return IS_MISSING;
		if (!(order & test->orders))
			truth = FAILS;
	}

	return truth;
}

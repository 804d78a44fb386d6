// SPDX-License-Identifier: GPL-2.0-or-later
/* A rule is cut into pairs when it is read, so no value can ever become one. */
#include <stdlib.h>
#include <string.h>

#include "common/decimal.h"
#include "common/memory.h"
#include "common/names.h"
#include "common/words.h"
#include "values/number.h"
#include "views/rules.h"

/* A test is the set of facts for which it holds. */
enum {
	BELOW = 1, EQUAL = 2, ABOVE = 4, STABLE = 8, MOVING = 16,
	COMPARES = BELOW | EQUAL | ABOVE, ELSE = STABLE | MOVING,
};

static const struct {
	const char *word;
	unsigned int test;
} tests[] = {
	{ "<=", BELOW | EQUAL }, { ">=", ABOVE | EQUAL }, { "<", BELOW }, { ">", ABOVE },
	{ "=", EQUAL }, { "stable", STABLE }, { "moving", MOVING }, { "else", ELSE },
};

/* Gives what follows the test, or NULL. */
static char *take_test(struct rule *rule, char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(tests); i++) {
		if (strncasecmp(text, tests[i].word, strlen(tests[i].word)))
			continue;
		rule->test = tests[i].test;
		text += strlen(tests[i].word);
		if (!(rule->test & COMPARES))
			return strchr(BLANKS, *text) ? text : NULL;

		text += strspn(text, BLANKS);
		rule->limit = strsep(&text, BLANKS);
		return is_decimal(rule->limit) ? text : NULL;
	}

	return NULL;
}

static bool has_else(const struct rules *rules)
{
	return rules->count && rules->list[rules->count - 1].test == ELSE;
}

const char *rules_add(struct rules *rules, const char *text)
{
	struct rule *rule = &rules->list[rules->count];
	const char *fault;
	char *rest;

	if (rules->count == MAX_RULES)
		return "there are at most 16 rules";
	if (has_else(rules))
		return "no rule can follow 'else'";

	rules->count++;
	rule->text = allocated(strdup(text + strspn(text, BLANKS)));
	rest = take_test(rule, rule->text);
	if (!rest)
		return "a rule is <N, <=N, =N, >=N, >N, stable, moving or else, then NAME=VALUE";

	fault = split_pairs(rest, &rule->pairs);
	if (!fault && (!rule->pairs.count || rule->pairs.count > MAX_RULE_PAIRS))
		return "a rule sets 1 to 16 values, as in '=0 text=FULL'";

	return fault;
}

const char *rules_check(const struct rules *rules, const char *property, bool has_scale)
{
	for (const struct rule *rule = rules->list; rule < rules->list + rules->count; rule++) {
		if (!has_scale && (rule->test == STABLE || rule->test == MOVING))
			return "'stable' and 'moving' are for --scale";
		for (size_t i = 0; i < rule->pairs.count && !has_else(rules); i++)
			if (!is_same_name(rule->pairs.names[i], property))
				return "a rule that sets more than the text needs an 'else'";
	}

	return NULL;
}

static bool holds(const struct rule *rule, const char *number, bool is_stable)
{
	int order;

	if (!(rule->test & COMPARES))
		return rule->test & (is_stable ? STABLE : MOVING);
	if (!number)
		return false;
	order = compare_decimals(number, rule->limit);

	return rule->test & (order < 0 ? BELOW : order ? ABOVE : EQUAL);
}

static const char *add_pairs(const struct rule *rule, struct pairs *change)
{
	for (size_t i = 0; i < rule->pairs.count; i++) {
		size_t place = find_pair(change, rule->pairs.names[i]);

		if (place < change->count)
			change->values[place] = rule->pairs.values[i];
		else if (place < LEDDISPLAY_MAX_VALUES)
			add_pair(change, rule->pairs.names[i], rule->pairs.values[i]);
		else
			return "with its rule it has more than 32 values";
	}

	return NULL;
}

const char *rules_apply(const struct rules *rules, const char *value, bool is_stable,
			struct pairs *change)
{
	char number[NUMBER_SIZE];
	enum number_found found = find_number(value, number);

	for (const struct rule *rule = rules->list; rule < rules->list + rules->count; rule++) {
		/* A later rule would light it in the colour of a number that is in order. */
		if (found == NOT_ONE_NUMBER && (rule->test & COMPARES))
			return "a rule tests its number, and it is not one number";
		if (holds(rule, found == ONE_NUMBER ? number : NULL, is_stable))
			return add_pairs(rule, change);
	}

	return NULL;
}

void rules_free(struct rules *rules)
{
	while (rules->count)
		free(rules->list[--rules->count].text);
}

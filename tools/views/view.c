// SPDX-License-Identifier: GPL-2.0-or-later
/* Pairs, rounding and rules, in that order. */
#include <stdlib.h>

#include "common/memory.h"
#include "views/view.h"

static const char *fill_pairs(const struct view *view, struct change *change)
{
	struct pairs *pairs = &change->pairs;
	const char *fault = NULL;
	size_t place;

	if (view->takes_pairs)
		fault = split_pairs((char *)change->value.text, pairs);
	else
		add_pair(pairs, view->property, change->value.text);
	if (fault)
		return fault;

	place = find_pair(pairs, view->property);
	if (place == pairs->count)
		return NULL;

	/* The rules judge the number that would be read. */
	pairs->values[place] = round_decimal(pairs->values[place], view->decimals, change->rounded);

	return rules_apply(&view->rules, pairs->values[place], change->value.is_stable, pairs);
}

struct change *view_change(const struct view *view, const struct value *value, const char **fault)
{
	struct change *change = change_hold(new_zeroed(sizeof(*change)));

	change->value = *value;
	change->value.text = dup_text(value->text);
	change->value.what = dup_text(value->what);
	change->value.marks = dup_text(value->marks);

	*fault = value->text ? fill_pairs(view, change) : NULL;
	if (!*fault)
		return change;
	change_drop(change);

	return NULL;
}

struct change *change_hold(struct change *change)
{
	if (change)
		change->holders++;

	return change;
}

void change_drop(struct change *change)
{
	if (!change || --change->holders)
		return;

	free((char *)change->value.text);
	free((char *)change->value.what);
	free((char *)change->value.marks);
	free(change);
}

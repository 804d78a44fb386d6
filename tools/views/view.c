// SPDX-License-Identifier: GPL-2.0-or-later
/* Pairs, arithmetic, the template and the rules, in that order. */
#include <stdlib.h>

#include "common/memory.h"
#include "views/view.h"

char *view_show(struct view *view, const char *text, bool is_scale)
{
	const struct variable value = { "value", is_scale };
	struct parser parser = { text, &view->pool, &value, 1, true };
	char *error;

	view->template = parse_template(&parser, false);
	if (view->template)
		return NULL;

	error = format_text("--show, at '%.32s': %s", parser.at, parser.mistake);
	free(parser.mistake);

	return error;
}

void view_free(struct view *view)
{
	rules_free(&view->rules);
	pool_free(&view->pool);
}

/* NULL if it is no value. A word, such as OFF, passes as it is. */
static const char *adjusted(const struct adjustment *adjustment, const char *text, char *room)
{
	enum number_found found;

	if (!has_arithmetic(adjustment))
		return round_decimal(text, adjustment->decimals, room);
	found = adjust(adjustment, text, room);

	return found == ONE_NUMBER ? room : found == NO_DIGIT ? text : NULL;
}

static char *fill_with(const struct template *template, const char *text, struct value value)
{
	struct variable variable = { "value" };
	struct scope scope = { &variable };
	char *filled;

	value.text = text;
	variable_set(&variable, &(struct adjustment){ .decimals = -1 }, &value);
	filled = fill_template(template, &scope);
	variable_free(&variable);

	return filled;
}

static const char *fill_pairs(const struct view *view, struct change *change)
{
	struct pairs *pairs = &change->pairs;
	const char *fault = NULL, *text;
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

	text = adjusted(&view->adjustment, pairs->values[place], change->rounded);
	if (!text)
		return NOT_FOR_ARITHMETIC;
	change->filled = view->template ? fill_with(view->template, text, change->value) : NULL;
	pairs->values[place] = view->template ? change->filled : text;

	/* They judge the number that would be read, and may put a text in place of the template. */
	return rules_apply(&view->rules, text, change->value.is_stable, pairs) ?:
	       pairs->values[place] ? NULL : "a sum in --show has no result for it";
}

struct change *view_change(const struct view *view, const struct value *value, const char **fault)
{
	struct change *change = change_hold(new_zeroed(sizeof(*change)));
	bool is_rescaled = view->adjustment.factor;

	change->value = *value;
	change->value.text = dup_text(value->text);
	change->value.what = dup_text(value->what);
	change->value.marks = dup_text(is_rescaled ? marks_without_unit(value) : value->marks);
	change->value.unit = dup_text(is_rescaled ? "" : value->unit);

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
	free((char *)change->value.unit);
	free(change->filled);
	free(change);
}

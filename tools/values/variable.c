// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeping what a source has said. */
#include <stdlib.h>

#include "common/memory.h"
#include "common/words.h"
#include "values/variable.h"

enum aspect find_aspect(const char *word, size_t len)
{
	static const char *const names[] = {
		[STATUS] = "status", [UNIT] = "unit", [STABLE] = "stable", [NET] = "net",
	};

	for (enum aspect aspect = STATUS; aspect < NUM_ASPECTS; aspect++)
		if (spells_word(names[aspect], word, len))
			return aspect;

	return ITSELF;
}

size_t find_variable(const struct variable *variables, size_t count, const char *name, size_t len)
{
	size_t place = 0;

	while (place < count && !spells_word(variables[place].name, name, len))
		place++;

	return place;
}

void variable_miss(struct variable *variable)
{
	for (enum aspect aspect = 0; aspect < NUM_ASPECTS; aspect++) {
		free(variable->texts[aspect]);
		variable->texts[aspect] = NULL;
	}
	variable->held_until_ms = 0;
}

void variable_free(struct variable *variable)
{
	variable_miss(variable);
	free(variable->last);
}

static void set_marks(struct variable *variable, const struct value *value, bool keeps_unit)
{
	const char *marks = keeps_unit ? value->marks : marks_without_unit(value);

	variable->texts[STATUS] = dup_text(marks + strspn(marks, " "));
	if (!value->text)
		return;

	variable->texts[UNIT] = dup_text(keeps_unit ? value->unit : "");
	variable->texts[STABLE] = dup_text(has_word(marks, "stable") ? "1" : "0");
	variable->texts[NET] = dup_text(has_word(marks, "net") ? "1" : "0");
}

const char *variable_set(struct variable *variable, const struct adjustment *adjustment,
			 const struct value *value)
{
	const char *text = value->text;
	char adjusted[ROUNDED_SIZE];

	variable_miss(variable);
	variable->held_until_ms = value->held_until_ms;
	if (value->marks)
		set_marks(variable, value, !adjustment->factor);
	if (!text)
		return "the scale is out of its range";

	text = after_mark(text);
	if (adjustment->decimals >= 0 && adjust(adjustment, text, adjusted) == ONE_NUMBER)
		text = adjusted;
	else if (has_arithmetic(adjustment))
		return NOT_FOR_ARITHMETIC;

	if (variable->last && !is_same_value(variable->last, text))
		variable->changed_ms = value->came_ms;
	free(variable->last);
	variable->last = dup_text(text);
	variable->texts[ITSELF] = dup_text(text);
	variable->modified_us = value->modified_us;

	return NULL;
}

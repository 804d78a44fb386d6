// SPDX-License-Identifier: GPL-2.0-or-later
/* A section needs its 'if', its own lines, its tests up to the one that holds, and those pairs. */
#include <stdlib.h>

#include "views/section.h"

void outcome_clear(struct outcome *outcome)
{
	for (size_t i = 0; i < ARRAY_SIZE(outcome->values); i++)
		free(outcome->values[i]);
	*outcome = (struct outcome){ };
}

static bool assign(const struct section *section, const struct assignment *each,
		   struct scope *scope, struct outcome *outcome)
{
	for (; each; each = each->next) {
		char **value = &outcome->values[place_of(&section->settable, each->property)];

		free(*value);
		*value = fill_template(each->template, scope);
		if (!*value)
			return false;
	}

	return true;
}

static bool assign_all(const struct section *section, struct scope *scope, struct outcome *outcome)
{
	if (!assign(section, section->assignments, scope, outcome))
		return false;

	for (const struct branch *branch = section->branches; branch; branch = branch->next) {
		enum truth truth = judge_test(branch->test, scope);

		if (truth != FAILS)
			return truth == HOLDS &&
			       assign(section, branch->assignments, scope, outcome);
	}

	return true;
}

void work_out_section(const struct section *section, struct scope *scope, struct outcome *outcome)
{
	enum truth truth = judge_test(section->condition, scope);

	outcome_clear(outcome);
	if (truth != FAILS)
		outcome->kind = truth == HOLDS && assign_all(section, scope, outcome) ?
				SETS : LACKS;
}

const struct assignment *find_assignment(const struct assignment *first,
					 const struct property *property)
{
	while (first && first->property != property)
		first = first->next;

	return first;
}

bool always_sets(const struct section *section, const struct property *property)
{
	if (find_assignment(section->assignments, property))
		return true;

	for (const struct branch *branch = section->branches; branch; branch = branch->next)
		if (!find_assignment(branch->assignments, property))
			return false;

	return section->branches;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* From what the sources say to variables. */
#include <stdio.h>
#include <stdlib.h>

#include "board/values.h"

/* A value that has never come is told of after so long. */
#define FIRST_WAIT_MS	5000

struct supply {
	struct board_values *values;
	const struct source_setup *setup;
	struct source *source;		/* NULL for a value that is a guest */
};

struct board_values {
	const struct board_setup *setup;
	struct wake *changed;
	int64_t began_ms;
	bool is_clock_set;		/* once it has been, it counts as such */

	/* One of each for each value. */
	struct variable *variables;
	struct supply *supplies;
	char (*complaints)[LEDDISPLAY_ERROR_SIZE];	/* empty unless it is said to be missing */
};

static void tell_of_lack(struct board_values *values, size_t number, const char *reason)
{
	char *last = values->complaints[number];

	if (strncmp(reason, last, LEDDISPLAY_ERROR_SIZE - 1))
		complain("%s is missing: %s", values->variables[number].name, reason);
	snprintf(last, LEDDISPLAY_ERROR_SIZE, "%s", reason);
}

static bool set_value(void *owner, const struct tap *tap, const struct value *value)
{
	struct board_values *values = ((struct supply *)owner)->values;
	struct variable *variable = &values->variables[tap->number];
	const char *fault = variable_set(variable, &values->setup->values[tap->number]->adjustment,
					 value);
	char *complaint = values->complaints[tap->number];

	if (fault) {
		tell_of_lack(values, tap->number, fault);
	} else if (*complaint) {
		complain("%s is there", variable->name);
		*complaint = '\0';
	}
	wake_soon(values->changed);

	return true;
}

static void miss_value(void *owner, const struct tap *tap, const char *what, const char *reason)
{
	struct supply *supply = owner;
	struct board_values *values = supply->values;
	struct variable *variable = &values->variables[tap->number];

	if (reason || variable->texts[ITSELF])
		tell_of_lack(values, tap->number,
			     reason ?: "its source has ended, or has lost input");
	variable_miss(variable);
	wake_soon(values->changed);
}

static long long shortest_hold_ms(void *owner)
{
	const struct supply *supply = owner;
	int64_t shortest = FOREVER_MS;

	for (const struct tap *tap = &supply->setup->tap; tap; tap = tap->next)
		if (tap->hold_ms < shortest)
			shortest = tap->hold_ms;

	return shortest;
}

/* A board goes on without a source that has ended, whose values stay missing. */
static const struct source_listener source_listener = {
	.set = set_value,
	.miss = miss_value,
	.expire_ms = shortest_hold_ms,
};

struct board_values *board_values_new(const struct board_setup *setup, struct wake *changed)
{
	struct board_values *values = new_zeroed(sizeof(*values));
	/* A board may have none. */
	size_t room = setup->num_values + 1;

	*values = (struct board_values){
		setup, changed, now_ms(), setup->trusts_clock,
		new_zeroed(room * sizeof(*values->variables)),
		new_zeroed(room * sizeof(*values->supplies)),
		new_zeroed(room * sizeof(*values->complaints)),
	};
	for (size_t i = 0; i < setup->num_values; i++) {
		struct supply *supply = &values->supplies[i];

		values->variables[i] = setup->variables[i];
		*supply = (struct supply){ values, &setup->values[i]->source };
		if (!setup->values[i]->is_guest)
			supply->source = source_new(changed->loop, supply->setup, &source_listener,
						    supply);
	}

	return values;
}

void board_values_free(struct board_values *values)
{
	for (size_t i = 0; i < values->setup->num_values; i++) {
		source_free(values->supplies[i].source);
		variable_free(&values->variables[i]);
	}
	free(values->variables);
	free(values->supplies);
	free(values->complaints);
	free(values);
}

static void look_at_hold(struct board_values *values, size_t number, struct scope *scope)
{
	struct variable *variable = &values->variables[number];
	int64_t now = scope->moment.now_ms;

	if (variable->held_until_ms > now) {
		scope_is_due(scope, variable->held_until_ms);
	} else if (variable->held_until_ms) {
		variable_miss(variable);
		tell_of_lack(values, number, "its hold is over, and nothing newer has come");
	} else if (!*values->complaints[number] && now - values->began_ms >= FIRST_WAIT_MS) {
		tell_of_lack(values, number, "nothing has come yet");
	}
}

void board_values_look(struct board_values *values, struct scope *scope)
{
	*scope = (struct scope){ values->variables, { now_ms() }, NEVER };
	if (values->setup->uses_clock) {
		values->is_clock_set = values->is_clock_set || wall_clock_is_set();
		scope->moment.is_clock_set = values->is_clock_set;
		set_wall_time(&scope->moment, wall_clock_us());
	}

	for (size_t i = 0; i < values->setup->num_values; i++)
		look_at_hold(values, i, scope);
}

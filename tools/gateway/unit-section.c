// SPDX-License-Identifier: GPL-2.0-or-later
/* A unit's number is read by the keys of a feed's register. */
#include <stdlib.h>

#include "common/names.h"
#include "common/path.h"
#include "common/words.h"
#include "displays/texts.h"
#include "driver/properties.h"
#include "gateway/unit-section.h"

/* Their letters in feed_options. */
#define NUMBER_OPTIONS	"T.*+dV"

char *begin_unit(struct unit_reading *reading, struct gateway_config *config,
		 const struct key_line *line)
{
	size_t len = strcspn(line->heading, BLANKS);
	struct unit_setup *unit;
	char *error;
	long number;

	error = spells_word("unit", line->heading, len) ?
		read_number("a unit", line->heading + len, 0, MAX_UNITS - 1, &number) :
		dup_text("expected [unit N]");
	if (!error && config->units[number])
		error = format_text("unit %ld is already at %s", number,
				    config->units[number]->origin);
	if (error)
		return mistake_at(line, line->heading, error);

	unit = pool_new(&config->pool, sizeof(*unit));
	*unit = (struct unit_setup){
		number, pool_text(&config->pool, line->origin, strlen(line->origin)),
		.property = "text", .adjustment = NO_ADJUSTMENT,
	};
	config->units[number] = unit;
	*reading = (struct unit_reading){ unit, NO_SOURCE };

	return NULL;
}

static char *take_property(struct unit_setup *unit, const char *value)
{
	char reason[LEDDISPLAY_ERROR_SIZE];

	if (!any_model_holds(value, NULL, reason))
		return dup_text(reason);
	name_of_text(unit->property, value);
	unit->folder_len = last_name(unit->property) - unit->property;

	/* Nothing else can be taken off. */
	return has_word("text message segments", last_name(unit->property)) ? NULL :
	       dup_text("expected a text, such as text or area1/text");
}

static char *take_choice(bool *choice, bool *is_given, bool is_so, bool is_not,
			 const char *expected)
{
	if (*is_given)
		return dup_text("this key is already set");
	*is_given = true;
	*choice = is_so;

	return is_so || is_not ? NULL : format_text("expected %s", expected);
}

static char *take_value(struct unit_reading *reading, const char *key, const char *value)
{
	struct unit_setup *unit = reading->unit;
	int option = 0;
	char *error;

	if (is_same_name(key, "text-order"))
		return take_choice(&unit->is_swapped, &reading->has_text_order,
				   is_same_text(value, "swapped"), is_same_text(value, "normal"),
				   "normal or swapped");
	if (is_same_name(key, "life-counter"))
		return take_choice(&unit->has_life_counter, &reading->has_life_counter,
				   means_on(value), means_off(value), "on or off");
	if (is_same_name(key, "display") && *value) {
		error = unit->display ? dup_text("a unit has one display") : NULL;
		unit->display = value;
		return error;
	}

	error = read_key(&reading->given, key, value, &option);
	if (error)
		return error;
	if (option == 'n')
		return take_property(unit, value);
	if (!option || !strchr(NUMBER_OPTIONS, option))
		return format_text("a unit has no key '%s'", key);

	return take_value_option(&reading->source, &unit->adjustment, option, value);
}

char *take_unit_key(struct unit_reading *reading, struct pool *pool, const struct key_line *line)
{
	const char *value = pool_text(pool, line->value, strlen(line->value));

	return mistake_at(line, line->key, take_value(reading, line->key, value));
}

char *end_unit(struct unit_reading *reading)
{
	struct unit_setup *unit = reading->unit;
	const char *clash = unit->display ?
			    find_number_clash(&reading->source.tap, &unit->adjustment) :
			    "a unit needs a display";

	finish_source(&reading->source);
	unit->tap = reading->source.tap;

	return clash ? format_text("%s: %s", unit->origin, clash) : NULL;
}

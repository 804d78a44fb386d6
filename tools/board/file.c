// SPDX-License-Identifier: GPL-2.0-or-later
/* A board's file is read twice: for its values, and then for what shows them. */
#include <stdlib.h>

#include "board/reading.h"
#include "common/names.h"
#include "common/words.h"

/* Gives what follows the first word, if that is @kind. */
static char *after_kind(char *heading, const char *kind)
{
	size_t len = strcspn(heading, BLANKS);

	if (!spells_word(kind, heading, len))
		return NULL;

	return heading + len + strspn(heading + len, BLANKS);
}

static char *take_top_key(struct board_setup *setup, const struct key_line *line)
{
	bool *flag = is_same_name(line->key, "trust-clock") ? &setup->trusts_clock :
		     is_same_name(line->key, "reconnect") ? &setup->reconnect : NULL;

	if (!flag)
		return mistake_at(line, line->key,
				  format_text("expected %s or a section, not '%.64s'",
					      "trust-clock, reconnect", line->key));
	/* --reconnect has set one before, and wins. */
	*flag |= means_on(line->value);

	return means_on(line->value) || means_off(line->value) ? NULL :
	       mistake_at(line, line->value, dup_text("expected on or off"));
}

static char *end_section(struct board_reading *reading, bool is_for_values)
{
	if (reading->place == (is_for_values ? IN_VALUE : IN_SHOW))
		return is_for_values ? end_value(reading) : end_show(reading);

	return NULL;
}

static char *take_heading(struct board_reading *reading, const struct key_line *line,
			  bool is_for_values)
{
	char *value = after_kind(line->heading, "value"), *show = after_kind(line->heading, "show");
	char *error = end_section(reading, is_for_values);

	if (error)
		return error;
	if (!value && !show)
		return mistake_at(line, line->heading,
				  dup_text("expected [value NAME] or [show DISPLAY...]"));

	*reading = (struct board_reading){ reading->setup, value ? IN_VALUE : IN_SHOW };
	if (is_for_values)
		return value ? begin_value(reading, line, value) : NULL;

	return show ? begin_show(reading, line, show) : NULL;
}

static char *take_for_values(void *context, const struct key_line *line)
{
	struct board_reading *reading = context;

	if (line->heading)
		return take_heading(reading, line, true);
	if (reading->place == AT_THE_TOP)
		return take_top_key(reading->setup, line);

	return reading->place == IN_VALUE ? take_value_key(reading, line) : NULL;
}

static char *take_for_shows(void *context, const struct key_line *line)
{
	struct board_reading *reading = context;

	if (line->heading)
		return take_heading(reading, line, false);

	return reading->place == IN_SHOW ? take_show_key(reading, line) : NULL;
}

static char *read_once(struct board_setup *setup, const char *path, const char *text,
		       bool is_for_values)
{
	struct board_reading reading = { setup };
	char *copy = dup_text(text);
	char *error = key_file_walk(path, copy, is_for_values ? take_for_values : take_for_shows,
				    &reading);

	free(copy);

	return error ?: end_section(&reading, is_for_values);
}

static char *check_settings(const struct layout *layout)
{
	const struct property *setting;
	const struct section *section = find_loose_setting(layout, &setting);

	if (!section)
		return NULL;

	return format_text("%s: %s of '%s' would outlast this section; %s", section->origin,
			   setting->spelling, layout->display,
			   "always set it in one with neither 'if' nor 'seconds', or on every page");
}

char *board_setup_read(struct board_setup *setup, const char *path, const char *text)
{
	char *error = read_once(setup, path, text, true) ?: read_once(setup, path, text, false);

	if (!error && !setup->num_sections)
		return format_text("%s: expected a section [show DISPLAY...]", path);
	for (size_t i = 0; i < setup->num_layouts && !error; i++)
		error = check_settings(setup->layouts[i]);

	return error;
}

void board_setup_free(struct board_setup *setup)
{
	for (size_t i = 0; i < setup->num_layouts; i++)
		free(setup->layouts[i]->sections);
	pool_free(&setup->pool);
}

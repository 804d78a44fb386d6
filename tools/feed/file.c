// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a feed's options from a file, in either of its forms. */
#include <stdlib.h>
#include <string.h>

#include "common/environment-file.h"
#include "common/names.h"
#include "common/path.h"
#include "common/words.h"
#include "feed/file.h"

#define MAX_WORDS	256

struct reading_file {
	struct feed_file *file;
	struct feed_setup *setup;
	struct given_options given;
};

static char *keep(struct feed_file *file, const char *text)
{
	return pool_text(&file->pool, text, strlen(text));
}

static char *place(const char *origin, char *error)
{
	char *placed = error ? format_text("%s: %s", origin, error) : NULL;

	free(error);

	return placed;
}

char *read_key(struct given_options *given, const char *key, const char *value, int *option)
{
	const struct option_row *row = feed_options;

	if (!*value)
		return format_text("%.64s needs a value", key);

	while (is_row(row) && !(row->name && is_same_name(row->name, key)))
		row++;
	if (!is_row(row) || row->use != ANYWHERE)
		return format_text("there is no setting '%.64s'", key);
	if (replace_given(given, row->letter, value))
		return format_text("%s is already set", key);
	if (!row->value && !means_on(value) && !means_off(value))
		return format_text("%s is on or off, not '%.64s'", key, value);
	*option = row->value || means_on(value) ? row->letter : 0;

	return NULL;
}

static char *take_key(void *context, const struct key_line *line)
{
	struct reading_file *reading = context;
	const char *value = keep(reading->file, line->value);
	int option = 0;
	char *error;

	if (*value && is_same_name(line->key, "display"))
		return place(line->origin, add_feed_display(reading->setup, value));

	error = read_key(&reading->given, line->key, value, &option);
	if (option == 'S' && line->has_lost_field)
		error = dup_text(LOST_FIELD);
	else if (option)
		error = take_feed_option(reading->setup, option, value);

	return place(line->origin, error);
}

static char *note_heading(void *context, const struct key_line *line)
{
	*(bool *)context |= !!line->heading;

	return NULL;
}

static char *read_keys(struct reading_file *reading, const char *path, char *text)
{
	char *whole = keep(reading->file, text);
	bool has_sections = false;
	char *error = key_file_walk(path, text, note_heading, &has_sections);

	reading->file->board = has_sections ? whole : NULL;

	return error ?: has_sections ? NULL : key_file_walk(path, whole, take_key, reading);
}

static char *take_words(struct feed_setup *setup, char *text)
{
	char *words[MAX_WORDS + 1] = { "feed" }, *error = NULL;
	struct given_options given = { };
	int count = 1, option;

	while ((words[count] = next_word(&text)))
		if (++count > MAX_WORDS)
			return format_text("OPTIONS has more than %d words", MAX_WORDS - 1);

	optind = 0;
	while (!error && (option = read_option(feed_options, count, words, &error)) && !error) {
		if (row_of(feed_options, option)->use == NOT_IN_A_FILE || option == 'h')
			return format_text("there is no option %s", words[optind - 1]);
		note_given(setup, &given, option, optarg);
		error = take_feed_option(setup, option, optarg);
	}
	if (!error && optind < count)
		return format_text("'%s' in OPTIONS is no option", words[optind]);

	return error;
}

/* Whether the text is of that form. If so, sets @options, as the last such variable has it. */
static bool read_variables(struct reading_file *reading, char *text, char **options)
{
	const char *label = NULL, *locale = NULL, *key = NULL;
	struct feed_file *file = reading->file;
	char *name, *value, *own = NULL;

	text = after_mark(text);
	while ((name = next_variable(&text, &value))) {
		if (!strcmp(name, "OPTIONS"))
			own = value;
		else if (!strcmp(name, "LABEL"))
			label = value;
		else if (has_word("LC_ALL LC_CTYPE", name) || (!locale && !strcmp(name, "LANG")))
			locale = value;
		else if (strpbrk(name, "abcdefghijklmnopqrstuvwxyz"))
			key = key ?: name;
	}
	if (!own && !label)
		return false;

	if (key)
		note_oversight(reading->setup, "'%.64s' has no effect beside OPTIONS or LABEL",
			       key);
	*options = own ?: *options;
	file->label = label ?: file->label;
	file->locale = locale;

	return true;
}

/* The unit and its drop-ins give defaults for the file's variables. A shell's are not meant so. */
static char *unit_variable(struct feed_file *file, const char *path, const char *name)
{
	const char *folder = getenv("CREDENTIALS_DIRECTORY"), *value = getenv(name);

	return folder && value && !strncmp(path, folder, strlen(folder)) ? keep(file, value) : NULL;
}

char *feed_file_read(struct feed_file *file, const char *path, struct feed_setup *setup)
{
	struct reading_file reading = { file, setup };
	char *error, *text = key_file_load(path, &error);
	char *options = unit_variable(file, path, "OPTIONS");
	char *label = keep(file, last_name(path)), *ending = strrchr(label, '.');

	if (!text)
		return error;
	if (ending && !strcmp(ending, ".feed"))
		*ending = '\0';
	file->label = unit_variable(file, path, "LABEL") ?: label;

	if (!read_variables(&reading, keep(file, text), &options))
		error = read_keys(&reading, path, text);
	if (!error && options && *options && file->board)
		error = format_text("%s: a board takes no OPTIONS from its unit", path);
	if (!error && options)
		error = place(path, take_words(setup, options));
	free(text);

	return error;
}

void feed_file_free(struct feed_file *file)
{
	pool_free(&file->pool);
}

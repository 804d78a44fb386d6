// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a feed's options from a file, in either of its forms. */
#include <stdlib.h>
#include <string.h>

#include "common/environment-file.h"
#include "common/key-file.h"
#include "common/names.h"
#include "common/path.h"
#include "common/words.h"
#include "feed/file.h"
#include "feed/options.h"

#define MAX_WORDS	256

struct reading_file {
	struct feed_file *file;
	struct feed_setup *setup;
	struct given_options given;
};

static char *keep(struct feed_file *file, const char *text)
{
	file->strings = allocated(reallocarray(file->strings, file->num_strings + 1,
					       sizeof(*file->strings)));
	file->strings[file->num_strings] = allocated(strdup(text));

	return file->strings[file->num_strings++];
}

static char *place(const char *origin, char *error)
{
	char *placed = error ? format_text("%s: %s", origin, error) : NULL;

	free(error);

	return placed;
}

static char *take_option(struct reading_file *reading, const char *key, const char *value)
{
	const struct option_row *row = feed_options;

	while (is_row(row) && !(row->name && is_same_name(row->name, key)))
		row++;
	if (!is_row(row) || row->use != ANYWHERE)
		return format_text("there is no setting '%.64s'", key);
	if (replace_given(&reading->given, row->letter, value))
		return format_text("%s is already set", key);

	if (!row->value && means_off(value))
		return NULL;
	if (!row->value && !means_on(value))
		return format_text("%s is on or off, not '%.64s'", key, value);

	return take_feed_option(reading->setup, row->letter, value);
}

static char *take_key(void *context, const char *origin, const char *key, const char *value)
{
	struct reading_file *reading = context;

	if (!*value)
		return format_text("%s: %.64s needs a value", origin, key);
	value = keep(reading->file, value);
	if (is_same_name(key, "display"))
		return place(origin, add_feed_display(reading->setup, value));

	return place(origin, take_option(reading, key, value));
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
		error = key_file_parse(path, text, take_key, &reading);
	if (!error && options)
		error = place(path, take_words(setup, options));
	free(text);

	return error;
}

void feed_file_free(struct feed_file *file)
{
	while (file->num_strings)
		free(file->strings[--file->num_strings]);
	free(file->strings);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Parsing and describing by a table of options. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/memory.h"
#include "common/options.h"

#define MAX_OPTIONS	63
/* Where the help of an option starts, at the latest. */
#define LAST_COLUMN	19

static int argument_of(const struct option_row *row)
{
	if (!row->value)
		return no_argument;

	return *row->value == '[' ? optional_argument : required_argument;
}

int read_option(const struct option_row *rows, int argc, char **argv, char **error)
{
	struct option options[MAX_OPTIONS + 1] = { { "help", no_argument, NULL, 'h' } };
	size_t count = 1;
	int letter;

	for (const struct option_row *row = rows; is_row(row); row++) {
		assert(count < MAX_OPTIONS);
		if (row->name)
			options[count++] = (struct option){
				row->name, argument_of(row), NULL, row->letter
			};
	}

	letter = getopt_long(argc, argv, ":h", options, NULL);
	if (letter == ':')
		*error = format_text("%s needs a value", argv[optind - 1]);
	else if (letter == '?' && optopt && strncmp(argv[optind - 1], "--", 2))
		*error = format_text("there is no option -%c; put -- before a negative number",
				     optopt);
	else if (letter == '?')
		*error = format_text("there is no option %s", argv[optind - 1]);

	return letter == ':' ? '?' : MAX(letter, 0);
}

const struct option_row *row_of(const struct option_row *rows, int letter)
{
	while (rows->letter != letter)
		rows++;

	return rows;
}

/* As in "  --baud N". A new string. */
static char *tag_of(const struct option_row *row)
{
	return format_text("  --%s%s%s", row->name,
			   argument_of(row) == required_argument ? " " : "", row->value ?: "");
}

static void describe_option(const struct option_row *row, int column, FILE *stream)
{
	char *tag = tag_of(row), *lines = dup_text(row->help), *rest = lines;

	for (const char *start = tag; rest; start = "")
		fprintf(stream, "%-*s %s\n", column - 1, start, strsep(&rest, "\n"));
	free(lines);
	free(tag);
}

void describe_options(const struct option_row *rows, FILE *stream)
{
	const struct option_row *row;
	int column = 0;

	for (row = rows; is_row(row); row++) {
		char *tag = row->name && row->help ? tag_of(row) : NULL;

		column = MAX(column, (int)strlen(tag ?: "") + 2);
		free(tag);
	}

	for (row = rows; is_row(row); row++) {
		if (!row->name)
			fprintf(stream, "%s\n", row->help);
		else if (row->help)
			describe_option(row, MIN(column, LAST_COLUMN), stream);
	}
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A command's one table of options. Its parser and its help come from that, as do the keys of its
 * file, and bash's completion comes from the help.
 */
#ifndef COMMON_OPTIONS_H
#define COMMON_OPTIONS_H

#include <getopt.h>
#include <stdbool.h>
#include <stdio.h>

/* A table ends in a row of zeros. --help, whose letter is 'h', needs no row. */
struct option_row {
	const char *name;	/* NULL in a row that only puts a line into the help */
	int letter;		/* by which the program knows it */
	const char *value;	/* as in "N", or "[=MODE]" if optional; NULL for a switch */
	const char *help;	/* it may have several lines; NULL leaves the option out */
	enum {
		ANYWHERE,
		NOT_IN_A_FILE,
		/* One that scripts may hold, and that newer options have made ambiguous. */
		ABBREVIATION,
	} use;
};

static inline bool is_row(const struct option_row *row)
{
	return row && (row->name || row->help);
}

/*
 * As getopt_long(): gives the next option's letter, or 0 after the last. For a mistake it gives
 * '?', and @error as a new string. @rows may be NULL.
 */
int read_option(const struct option_row *rows, int argc, char **argv, char **error);

/* The first row with that letter, which must be there. */
const struct option_row *row_of(const struct option_row *rows, int letter);

void describe_options(const struct option_row *rows, FILE *stream);

#endif

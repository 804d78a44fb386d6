/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a board is to do: its values, its sections and its displays. */
#ifndef BOARD_SETUP_H
#define BOARD_SETUP_H

#include "sources/source.h"
#include "views/layout.h"

#define MAX_VALUES		1000
#define MAX_SECTIONS		1000
#define MAX_BOARD_DISPLAYS	256

/* A section [value NAME]. Its tap has its number. */
struct value_setup {
	const char *origin;
	struct source_setup source;
	struct adjustment adjustment;
	const char *scale_name;
	bool is_guest;		/* its tap is on the source of an earlier one */
};

/* A new one is all zeros. */
struct board_setup {
	struct pool pool;
	bool reconnect;
	bool trusts_clock;
	bool uses_clock;	/* the wall clock */

	struct value_setup *values[MAX_VALUES];
	struct variable variables[MAX_VALUES];		/* the same, all missing */
	size_t num_values;

	struct section *sections[MAX_SECTIONS];
	size_t num_sections;
	struct property *properties;

	struct layout *layouts[MAX_BOARD_DISPLAYS];
	size_t num_layouts;
};

/* @text is that of the file at @path. Gives NULL, or as a new string what is wrong and where. */
char *board_setup_read(struct board_setup *setup, const char *path, const char *text);
void board_setup_free(struct board_setup *setup);

#endif

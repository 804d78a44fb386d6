/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading a board's file: what the readers of its two kinds of section share. */
#ifndef BOARD_READING_H
#define BOARD_READING_H

#include "board/setup.h"
#include "feed/file.h"

struct board_reading {
	struct board_setup *setup;
	enum { AT_THE_TOP, IN_VALUE, IN_SHOW } place;
	struct given_options given;		/* in this section */

	/* Of a section [show ...]. */
	struct layout *layouts[MAX_BOARD_DISPLAYS];
	size_t num_layouts;
	const char *last_when;			/* where its last 'when' or 'else' stands */
	bool has_else;
};

/*
 * Each gives NULL, or as a new string what is wrong and where. @names is the heading after its
 * first word. A section is the last of its kind in the setup.
 */
char *begin_value(struct board_reading *reading, const struct key_line *line, char *names);
char *take_value_key(struct board_reading *reading, const struct key_line *line);
char *end_value(struct board_reading *reading);

char *begin_show(struct board_reading *reading, const struct key_line *line, char *names);
char *take_show_key(struct board_reading *reading, const struct key_line *line);
char *end_show(struct board_reading *reading);

/* A copy that lasts as long as the setup. */
static inline char *keep_text(struct board_reading *reading, const char *text)
{
	return pool_text(&reading->setup->pool, text, strlen(text));
}

#endif

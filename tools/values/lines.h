/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From bytes to lines, whatever ends them. */
#ifndef VALUES_LINES_H
#define VALUES_LINES_H

#include <linux/leddisplay.h>
#include <stdbool.h>
#include <stddef.h>

#include "common/bytes.h"

/* A new one is all zeros but for the first three members. */
struct lines {
	/* With a @fault, the line is not as it was sent. */
	void (*deliver)(void *context, const char *line, const char *fault);
	void *context;
	bool may_end_in_nul;	/* as a C string does that was published whole */

	char line[LEDDISPLAY_TEXT_SIZE];
	size_t len;
	const char *fault;
	bool has_nul;
	char line_end;		/* the CR or LF just read, if it ended a line */
	size_t further_crs;	/* empty lines, unless an LF follows */
};

void lines_take(struct lines *lines, char byte);

/* Nothing more is coming for now. */
void lines_pause(struct lines *lines);

/* What comes next may not belong to the line that has begun. */
void lines_break(struct lines *lines);

/* Nothing more will come. A last line with no end is delivered, with a fault if it @may_be_cut. */
void lines_finish(struct lines *lines, bool may_be_cut);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the kinds share whose frames are lines of text, of any width. */
#ifndef SCALES_SCALE_LINE_H
#define SCALES_SCALE_LINE_H

#include "scales/scale.h"

#define MAX_LINE_LEN	62

/* A line with a weight, and where in it the fields were found. */
struct line {
	struct field text;
	struct number number;
	const char *unit;	/* NULL if it has none */
};

/* The line that the last byte has ended, or its last MAX_LINE_LEN bytes. Else it is empty. */
struct field ended_line(const struct scale *scale);

/* The number, and the unit if there is one, with blanks and @separator between them. */
bool take_quantity(struct field *rest, const char *separator, struct line *line,
		   struct reading *reading);

/* Gives SCALE_WEIGHT or SCALE_DOUBT. If its start is certain, @line @has_start. */
enum scale_result vet_line(struct scale *scale, const struct line *line, enum standing standing,
			   bool has_start, const struct reading *reading);

/* A program need not pad, and loses no bytes. One that pads may be passing a scale on. */
static inline bool is_program(const struct scale *scale)
{
	return !scale->is_wire && !scale->any_padded;
}

#endif

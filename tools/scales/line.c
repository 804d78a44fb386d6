// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding a line of text in the window, and measuring its shape. */
#include "scales/line.h"

/* One blank may just stand for a plus. */
#define FIXING_PADDING	2

struct field ended_line(const struct scale *scale)
{
	const char *last = scale->window + scale->len - 1;
	struct field line = { last, last };

	while (is_line_end(*last) && line.pos > scale->window && !is_line_end(line.pos[-1]) &&
	       field_len(line) < MAX_LINE_LEN)
		line.pos--;

	return line;
}

bool take_quantity(struct field *rest, const char *separator, struct line *line,
		   struct reading *reading)
{
	*reading = (struct reading){ };
	if (!take_number(rest, &line->number))
		return false;
	spell_weight(reading, &line->number);

	skip_blanks(rest);
	take_text(rest, separator);
	skip_blanks(rest);
	line->unit = rest->pos;
	if (!take_unit(rest, reading))
		line->unit = NULL;
	skip_blanks(rest);

	return true;
}

/* The blanks before the number that part it from no word. A leading zero is as good as any. */
static unsigned int padding_of(const struct line *line)
{
	const char *first = line->number.first;
	unsigned int blanks = 0;

	if (*first == '0' && line->number.point - first > 1)
		return FIXING_PADDING;

	for (const char *byte = line->text.pos; byte < first; byte++)
		blanks += *byte == ' ' && (byte == line->text.pos || !is_letter(byte[-1]));

	return blanks;
}

enum scale_result vet_line(struct scale *scale, const struct line *line, enum standing standing,
			   bool has_start, const struct reading *reading)
{
	unsigned int padding = padding_of(line);
	const char *start = line->text.pos;
	struct shape shape = {
		.width = field_len(line->text),
		.point = line->number.point - start,
		.end = line->number.end - start,
		.unit = line->unit ? line->unit - start : 0,
		.unit_name = reading->unit_name,
		.is_fixed = padding >= FIXING_PADDING,
	};

	scale->any_padded |= padding > 0;
	/* With no padding, the end of one line has the shape of many another. */
	if (is_program(scale) && standing == MAY_BE_PART)
		return SCALE_DOUBT;
	/* The first line of a pipe may yet be the end of a scale's. */
	if (is_program(scale) && (has_start || scale->shapes.latest.width))
		standing = IS_WHOLE;

	return vet_frame(&scale->shapes, shape, standing, SCALE_WEIGHT, reading);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The kind plain: a number alone on its line. Nothing there says that it is the weight, and a
 * printed ticket has its tare, its gross and its counts in just that form. So numbers count only
 * where they agree, or go on for longer than a ticket does.
 */
#include "scales/finders.h"
#include "scales/line.h"

/* So many in a row are a stream: of one shape, or of one weight. */
#define ALIKE_IN_STREAM		5
#define EQUAL_IN_STREAM		3

/* Of text, after a ticket's only number. */
#define TRAILING_LINES		12

/* These open a printer's commands, such as that to cut the paper. */
#define ESC_BYTE		0x1b
#define GS_BYTE			0x1d

static bool parse(struct line *line, struct reading *reading)
{
	struct field rest = line->text;

	/* Kern leaves the unit out while the weight moves. */
	if (!take_quantity(&rest, "", line, reading))
		return false;
	take_text(&rest, "?");
	skip_blanks(&rest);

	/* Ohaus's legends. Without a unit before them, they would be one. */
	if (line->unit && !take_text(&rest, "G"))
		reading->net = take_text(&rest, "NET") || take_text(&rest, "N");
	skip_blanks(&rest);

	return !field_len(rest);
}

static bool has_sign(struct field text)
{
	skip_blanks(&text);

	return take_text(&text, "-") || take_text(&text, "+");
}

static bool has_frame_mark(struct field text)
{
	while (field_len(text) && (*text.pos < SOH_BYTE || *text.pos > EOT_BYTE))
		text.pos++;

	return field_len(text);
}

static bool has_digit(struct field text)
{
	while (field_len(text) && !is_digit(*text.pos))
		text.pos++;

	return field_len(text);
}

/* Marks enclose a ticket, and tickets make a stream only if each has just one number. */
static void note_mark(struct scale *scale, bool hides_number)
{
	struct burst *burst = &scale->burst;

	if (hides_number || !burst->has_marks || burst->since_mark > 1) {
		burst->alike = 0;
		burst->equal = 0;
		burst->is_steady = false;
		burst->is_stream = false;
	}
	burst->has_marks = true;
	burst->since_mark = 0;
	burst->is_mixed |= hides_number;
	if (burst->is_mixed)
		scale->shapes.held = SCALE_NOTHING;
}

static void add_to_burst(struct burst *burst, const struct reading *reading, bool is_alike)
{
	bool is_equal = !strcmp(reading->weight, burst->last.weight);

	is_alike &= reading->net == burst->last.net;
	burst->is_mixed |= burst->count++ && !is_equal;
	burst->alike = is_alike ? burst->alike + 1 : 1;
	burst->equal = is_alike && is_equal ? burst->equal + 1 : 1;
	burst->is_stream |= burst->alike >= ALIKE_IN_STREAM;
	/* An empty scale's ticket is steady too, which says nothing of its next one. */
	burst->is_steady |= burst->equal >= EQUAL_IN_STREAM;
	burst->since_mark++;
	burst->last = *reading;
}

static enum scale_result vet_burst(struct scale *scale, enum scale_result result,
				   const struct reading *reading)
{
	struct burst *burst = &scale->burst;

	add_to_burst(burst, reading, scale->shapes.repeats > 1);
	if (result != SCALE_WEIGHT) {
		/* What follows a first line may be its own end, behind a stray CR. */
		scale->shapes.held_outlasts = 0;
		return result;
	}

	if (is_program(scale) || burst->is_stream || burst->is_steady)
		return result;
	/* A pipe hides the pauses between the frames of a stream, and there the last one wins. */
	if (burst->is_mixed && scale->is_wire)
		return SCALE_DOUBT;

	return hold_frame(&scale->shapes, result, reading, TRAILING_LINES);
}

static enum scale_result at_byte(struct scale *scale, struct reading *reading)
{
	struct line line = { ended_line(scale) };
	bool has_start = line.text.pos > scale->window, looks_whole;

	if (field_len(line.text) == MAX_LINE_LEN)
		return SCALE_NOISE;
	/* Some scales send the NUL that ends their string. */
	while (field_len(line.text) && !*line.text.pos)
		line.text.pos++;
	take_text(&line.text, BYTE_ORDER_MARK);
	if (!field_len(line.text))
		return SCALE_NOTHING;

	if (has_frame_mark(line.text))
		note_mark(scale, has_digit(line.text));
	if (!parse(&line, reading))
		return SCALE_NOISE;

	/* A cable can be plugged in at any byte. Before a blank, at least no digit is lost. */
	has_start |= has_sign(line.text);
	looks_whole = has_start ||
		      (starts_afresh(scale) && (!scale->is_wire || *line.text.pos == ' '));

	return vet_burst(scale, vet_line(scale, &line, looks_whole ? LOOKS_WHOLE : MAY_BE_PART,
					 has_start, reading), reading);
}

/* What closes a ticket needs no line end, and is no frame that was broken off. */
static enum scale_result at_pause(struct scale *scale, struct reading *reading)
{
	const char *end = scale->window + scale->len, *tail = end;

	while (tail > scale->window && !is_line_end(tail[-1]))
		tail--;
	while (tail < end && (!*tail || *tail == '\f'))
		tail++;
	if (tail < end && !scale->burst.is_mixed &&
	    (*tail == ETX_BYTE || *tail == EOT_BYTE || *tail == ESC_BYTE || *tail == GS_BYTE))
		scale->in_mid_frame = false;

	return SCALE_NOTHING;
}

const struct frame_finder plain_finder = { at_byte, at_pause };

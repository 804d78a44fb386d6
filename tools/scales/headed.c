// SPDX-License-Identifier: GPL-2.0-or-later
/* The kinds whose lines open with a word of their own, and have any width: st-gs and sics. */
#include "scales/finders.h"
#include "scales/line.h"

/* CAS: an id, the lamps and a comma, then eight characters of weight, a blank and the unit. */
#define CAS_PREFIX	3
#define CAS_SHORTEST	(CAS_PREFIX + 10)
#define CAS_LONGEST	(CAS_PREFIX + 11)

typedef enum scale_result line_parser(struct line *line, struct reading *reading);

/* The rest of a frame. Its unit shows that the number has not lost its end. */
static bool is_quantity(struct field rest, const char *separator, struct line *line,
			struct reading *reading)
{
	return take_quantity(&rest, separator, line, reading) && line->unit && !field_len(rest);
}

/* Such a frame needs no line end before it. */
static enum scale_result find_frame(struct scale *scale, line_parser *parse,
				    struct reading *reading)
{
	const char *last = scale->window + scale->len - 1;
	struct line line = { { scale->window, last } };

	if (!is_line_end(*last))
		return SCALE_NOTHING;
	if (field_len(line.text) > MAX_LINE_LEN)
		line.text.pos = last - MAX_LINE_LEN;

	for (; field_len(line.text); line.text.pos++) {
		enum scale_result result;

		if (!is_letter(*line.text.pos) ||
		    (line.text.pos > scale->window && is_letter(line.text.pos[-1])))
			continue;
		result = parse(&line, reading);
		if (result == SCALE_WEIGHT)
			return vet_line(scale, &line, LOOKS_WHOLE, true, reading);
		/* A line that says "out of range" has no digits to get wrong. */
		if (result)
			return result;
	}

	return field_len(ended_line(scale)) ? SCALE_NOISE : SCALE_NOTHING;
}

/* Two letters and a comma. */
static bool take_header(struct field *frame, char header[3])
{
	if (field_len(*frame) < 3 || !is_letter(frame->pos[0]) || !is_letter(frame->pos[1]) ||
	    frame->pos[2] != ',')
		return false;

	memcpy(header, frame->pos, 2);
	header[2] = '\0';
	frame->pos += 3;

	return true;
}

/* T-Scale has no comma after it. */
static void take_bare_mode(struct field *frame, char mode[3])
{
	if (take_text(frame, "GS") || take_text(frame, "NT") || take_text(frame, "TR"))
		memcpy(mode, frame->pos - 2, 2);
}

static bool is_among(const char *header, const char *headers)
{
	return strstr(headers, header);
}

static bool has_header(struct field field)
{
	char header[3];

	while (field_len(field) && !take_header(&field, header))
		field.pos++;

	return field_len(field);
}

static enum scale_result parse_st_gs(struct line *line, struct reading *reading)
{
	struct field frame = line->text;
	char state[3], mode[3] = "GS";

	if (!take_header(&frame, state) || !is_among(state, "ST US OL UL QT TL"))
		return SCALE_NOTHING;

	if (take_header(&frame, mode)) {
		/* A CAS's lamps can be CR or LF, and its id a digit. */
		if (field_len(frame) < 2 || is_among(mode, "ST US OL UL"))
			return SCALE_NOTHING;
		if (field_len(frame) >= CAS_SHORTEST && field_len(frame) <= CAS_LONGEST &&
		    frame.pos[CAS_PREFIX - 1] == ',')
			frame.pos += CAS_PREFIX;
	} else {
		take_bare_mode(&frame, mode);
	}
	/* A further header is that of the next frame. */
	if (!is_printable(frame) || has_header(frame))
		return SCALE_NOTHING;

	if (is_among(state, "OL UL")) {
		skip_blanks(&frame);
		return *state == 'U' || take_text(&frame, "-") ? SCALE_UNDER : SCALE_OVER;
	}
	if (!is_quantity(frame, ",", line, reading))
		return is_among(state, "QT") ? SCALE_NO_WEIGHT : SCALE_NOTHING;
	if (!is_among(state, "ST US") || !is_among(mode, "GS NT"))
		return SCALE_NO_WEIGHT;

	reading->stable = is_among(state, "ST");
	reading->net = is_among(mode, "NT");

	return SCALE_WEIGHT;
}

static enum scale_result st_gs_at_byte(struct scale *scale, struct reading *reading)
{
	return find_frame(scale, parse_st_gs, reading);
}

const struct frame_finder st_gs_finder = { st_gs_at_byte };

static bool is_only(struct field field, const char *text)
{
	if (!take_text(&field, text))
		return false;
	skip_blanks(&field);

	return !field_len(field);
}

static enum scale_result parse_sics(struct line *line, struct reading *reading)
{
	struct field frame = line->text;
	bool stable;

	if (is_only(frame, "S +"))
		return SCALE_OVER;
	if (is_only(frame, "S -"))
		return SCALE_UNDER;
	if (is_only(frame, "S I") || is_only(frame, "ES"))
		return SCALE_NO_WEIGHT;

	stable = take_text(&frame, "S S ");
	if ((!stable && !take_text(&frame, "S D ")) || !is_quantity(frame, "", line, reading))
		return SCALE_NOTHING;
	reading->stable = stable;

	return SCALE_WEIGHT;
}

static enum scale_result sics_at_byte(struct scale *scale, struct reading *reading)
{
	return find_frame(scale, parse_sics, reading);
}

const struct frame_finder sics_finder = { sics_at_byte };

// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The kinds toledo and toledo-brasil. No picture says a point in three bits, dummy zeros, or a
 * checksum that may be switched off.
 */
#include "scales/finders.h"

#define DIGITS	6

/* STX, three status bytes, the weight, in the long form the tare, and CR. */
#define TOLEDO_WEIGHT		4
#define TOLEDO_SHORT		(TOLEDO_WEIGHT + DIGITS + 1)
#define TOLEDO_LONG		(TOLEDO_SHORT + DIGITS)

#define A_POINT			0x07
#define A_POINT_NONE		2	/* below it dummy zeros, above it decimals */
#define B_NET			0x01
#define B_NEGATIVE		0x02
#define B_OUT_OF_RANGE		0x04
#define B_MOVING		0x08
#define B_KG			0x10
#define B_NOT_ZEROED		0x40	/* Toledo do Brasil sets it in normal weighing */
#define C_UNIT			0x07	/* 0 leaves it to B_KG */
#define C_EXPANDED		0x10	/* a service mode, with ten times the resolution */

/* So many frames in a row must lack a checksum before it counts as switched off. */
#define CHECKSUM_PATIENCE	3

/* Blanks, then digits to its end. */
static bool is_count(struct field field)
{
	skip_blanks(&field);
	while (field_len(field) && is_digit(*field.pos))
		field.pos++;

	return !field_len(field);
}

/* By position alone: where a maker leaves bit 5 clear, a status byte can be STX or CR. */
static struct field toledo_frame(const struct scale *scale, size_t bytes_after)
{
	for (size_t len = TOLEDO_SHORT; len <= TOLEDO_LONG; len += DIGITS) {
		const char *frame;

		if (len + bytes_after > scale->len)
			break;
		frame = scale->window + scale->len - bytes_after - len;
		if (frame[0] == STX_BYTE && frame[len - 1] == '\r' &&
		    !((frame[1] | frame[2] | frame[3]) & 0x80) &&
		    is_printable((struct field){ frame + TOLEDO_WEIGHT, frame + len - 1 }))
			return (struct field){ frame, frame + len };
	}

	return (struct field){ scale->window, scale->window };
}

static enum scale_result parse_toledo(struct field frame, int b_faults, struct reading *reading)
{
	static const char *const units[C_UNIT + 1] = { [1] = "g", [2] = "t" };
	struct field weight = { frame.pos + TOLEDO_WEIGHT, frame.pos + TOLEDO_WEIGHT + DIGITS };
	int point = frame.pos[1] & A_POINT, b = frame.pos[2], c = frame.pos[3];
	struct field tare = { weight.end, frame.end - 1 };
	struct number number;

	if (b & B_OUT_OF_RANGE)
		return b & B_NEGATIVE ? SCALE_UNDER : SCALE_OVER;
	if (!is_count(weight) || !is_count(tare) || !take_number(&weight, &number))
		return SCALE_NOTHING;
	if ((b & b_faults) || (c & C_EXPANDED))
		return SCALE_NO_WEIGHT;

	/* Dummy zeros are among the six characters. Other digits there would be too small. */
	for (int place = A_POINT_NONE - point; place > 0; place--)
		if (weight.end[-place] > '0')
			return SCALE_NO_WEIGHT;

	*reading = (struct reading){ .stable = !(b & B_MOVING), .net = b & B_NET };
	if (c & C_UNIT)
		set_unit(reading, units[c & C_UNIT]);
	else
		set_unit(reading, b & B_KG ? "kg" : "lb");
	number.negative = b & B_NEGATIVE;
	number.decimals = point > A_POINT_NONE ? point - A_POINT_NONE : 0;
	spell_weight(reading, &number);

	return SCALE_WEIGHT;
}

/* A long frame that has lost six bytes has the form of a short one. */
static enum scale_result take_toledo(struct scale *scale, struct field frame,
				     struct reading *reading)
{
	int b_faults = scale->kind->finder == &toledo_finder ? B_NOT_ZEROED : 0;
	enum scale_result result = parse_toledo(frame, b_faults, reading);

	if (!is_reading(result))
		return result;

	return vet_frame(&scale->shapes, shape_of_length(field_len(frame), true), LOOKS_WHOLE,
			 result, reading);
}

/* With the byte that follows it. */
static bool sums_to_zero(struct field frame)
{
	unsigned int sum = 0;

	while (frame.pos <= frame.end)
		sum += *frame.pos++;

	return !(sum & 0x7f);
}

static enum scale_result parse_unchecked(struct scale *scale, struct field frame,
					 struct reading *reading)
{
	if (!scale->checksums_due)
		return take_toledo(scale, frame, reading);
	scale->checksums_due--;

	return SCALE_NOTHING;
}

/* Only what follows the CR tells whether a frame has a checksum. */
static enum scale_result toledo_at_byte(struct scale *scale, struct reading *reading)
{
	struct field frame = toledo_frame(scale, 1);

	if (field_len(frame) && sums_to_zero(frame)) {
		if (*frame.end != STX_BYTE)
			scale->checksums_due = CHECKSUM_PATIENCE;
		return take_toledo(scale, frame, reading);
	}

	/* Of two STX, the first is a checksum that does not fit. */
	frame = toledo_frame(scale, 2);
	if (!field_len(frame) || sums_to_zero(frame))
		return SCALE_NOTHING;
	if (frame.end[0] == STX_BYTE && frame.end[1] != STX_BYTE)
		return parse_unchecked(scale, frame, reading);

	/* Some makers have LF in its place. */
	if (frame.end[0] == '\n' && frame.end[1] == STX_BYTE)
		return parse_unchecked(scale, frame, reading);

	return SCALE_NOTHING;
}

static enum scale_result toledo_at_pause(struct scale *scale, struct reading *reading)
{
	struct field frame = toledo_frame(scale, 0);

	if (!field_len(frame)) {
		frame = toledo_frame(scale, 1);
		if (field_len(frame) && (*frame.end != '\n' || sums_to_zero(frame)))
			return SCALE_NOTHING;
	}

	return field_len(frame) ? parse_unchecked(scale, frame, reading) : SCALE_NOTHING;
}

const struct frame_finder toledo_finder = { toledo_at_byte, toledo_at_pause };
const struct frame_finder toledo_brasil_finder = { toledo_at_byte, toledo_at_pause };

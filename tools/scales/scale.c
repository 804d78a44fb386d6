// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The stream. Each kind looks for a whole frame at the end of a sliding window, so there is no
 * place to lose: the first whole frame after any garbage is found like any other.
 */
#include "scales/scale.h"

/* Fewer between two pauses are a glitch on the line, and no frame, unless they are a line. */
#define SHORTEST_NOISE	3

static bool is_filler(char byte)
{
	return is_line_end(byte) || !byte || byte == '\f';
}

enum scale_result scale_take(struct scale *scale, char byte, struct reading *reading)
{
	enum scale_result result;

	if (scale->len == sizeof(scale->window)) {
		memcpy(scale->window, scale->window + SCALE_MEMORY, SCALE_MEMORY);
		scale->len = SCALE_MEMORY;
		scale->frame_end -= scale->frame_end > SCALE_MEMORY ? SCALE_MEMORY :
								      scale->frame_end;
		scale->lead_in = AFTER_PART;
	}
	scale->window[scale->len++] = byte;

	result = scale->kind->finder->at_byte(scale, reading);
	scale->in_mid_frame = !result && !is_filler(byte);
	scale->unread += scale->in_mid_frame;
	if (scale->unread > scale->kind->longest + SHORTEST_NOISE)
		result = result ?: SCALE_NOISE;
	if (result)
		scale->unread = 0;
	shapes_note(&scale->shapes, result);

	return result;
}

/* The start of one frame and the end of a later one could pass for a frame. */
static void empty_window(struct scale *scale, enum lead_in lead_in)
{
	scale->lead_in = scale->in_mid_frame ? AFTER_PART : lead_in;
	scale->in_mid_frame = false;
	scale->len = 0;
	scale->frame_end = 0;
	scale->unread = 0;
	scale->shapes.held = SCALE_NOTHING;
	scale->burst = (struct burst){ .is_stream = scale->burst.is_stream };
}

void scale_gap(struct scale *scale)
{
	if (scale->len)
		empty_window(scale, AFTER_UNKNOWN);
}

void scale_lose(struct scale *scale)
{
	empty_window(scale, AFTER_PART);
}

enum scale_result scale_pause(struct scale *scale, struct reading *reading)
{
	enum scale_result result = SCALE_NOTHING;

	if (scale->len && scale->kind->finder->at_pause)
		result = scale->kind->finder->at_pause(scale, reading);
	shapes_note(&scale->shapes, result);

	/* A frame that was broken off is newer than one that waits. */
	scale->in_mid_frame &= !result;
	if (scale->in_mid_frame)
		scale->shapes.held = SCALE_NOTHING;
	if (!is_reading(result))
		result = settle_doubt(&scale->shapes, reading) ?: result;
	if (!result && scale->unread >= (scale->in_mid_frame ? SHORTEST_NOISE : 1))
		result = SCALE_NOISE;
	empty_window(scale, AFTER_SILENCE);

	return result;
}

void scale_rest(struct scale *scale)
{
	scale->shapes.fixed = (struct shape){ };
	scale->burst.is_stream = false;
}

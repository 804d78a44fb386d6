// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finding the frames of a description in a stream. A doubled byte shifts what stands beside it, so
 * an end that is no fixed byte must touch another frame or a pause.
 */
#include "scales/finders.h"

struct frame {
	size_t len;
	enum scale_result result;
	struct reading reading;
};

/* The longest that ends at @end of the window and has at most @most bytes. */
static struct frame fit(const struct scale *scale, const struct picture *picture, size_t end,
			size_t most)
{
	struct frame frame = { most < picture->longest ? most : picture->longest };

	for (; frame.len >= picture->shortest; frame.len--) {
		struct field bytes = { scale->window + end - frame.len, scale->window + end };

		frame.result = picture_match(picture, bytes, &scale->kind->defaults,
					     &frame.reading);
		if (frame.result)
			break;
	}

	return frame;
}

static bool is_byte_at(const struct scale *scale, size_t index, int byte)
{
	return (unsigned char)scale->window[index] == byte;
}

/* Only such a frame has to be seen whole, to know that another touches it. */
static bool has_no_fixed_end(const struct picture *picture)
{
	return picture->opener == NO_BYTE && picture->closer == NO_BYTE;
}

/* Whether the frame from @start to @end fits too if it is begun at @cut. */
static bool fits_turned(const struct scale *scale, const struct picture *picture, size_t start,
			size_t cut, size_t end)
{
	char turned[MAX_FRAME_LEN];
	struct reading reading;

	memcpy(turned, scale->window + cut, end - cut);
	memcpy(turned + end - cut, scale->window + start, cut - start);

	return picture_match(picture, (struct field){ turned, turned + end - start },
			     &scale->kind->defaults, &reading);
}

static bool looks_like_a_joint(const struct scale *scale, const struct picture *picture, size_t at)
{
	return (picture->closer == NO_BYTE || is_byte_at(scale, at - 1, picture->closer)) &&
	       (picture->opener == NO_BYTE || is_byte_at(scale, at, picture->opener));
}

/* With its own ends inside it, it may be the last lines of one frame and the first of the next. */
static bool can_slide(const struct scale *scale, const struct picture *picture, size_t start,
		      size_t end)
{
	size_t last = end - 1;

	if (picture->uses[PIECE_CHECK])
		return false;
	/* Empty lines at its end hold no other number. */
	while (last > start && is_line_end(scale->window[last]))
		last--;

	for (size_t cut = start + 1; cut <= last; cut++)
		if (has_no_fixed_end(picture) ? fits_turned(scale, picture, start, cut, end) :
						looks_like_a_joint(scale, picture, cut))
			return true;

	return false;
}

static bool has_start(const struct scale *scale, const struct picture *picture, size_t start,
		      size_t end)
{
	if (picture->has_landmark && can_slide(scale, picture, start, end))
		return start ? start == scale->frame_end : starts_afresh(scale);
	if (picture->opener != NO_BYTE)
		return true;
	if (!start || !picture->has_landmark)
		return !start && starts_afresh(scale);

	for (size_t i = 0; i < scale->kind->num_pictures; i++) {
		const struct picture *before = &scale->kind->pictures[i];

		if (is_byte_at(scale, start - 1, before->closer) ||
		    (has_no_fixed_end(before) && fit(scale, before, start, start).result))
			return true;
	}

	return false;
}

/* A frame that fits but touches nothing is noise, which at least tells where frames end. */
static struct frame find(const struct scale *scale, const struct picture *picture, size_t end)
{
	struct frame frame = fit(scale, picture, end, end);
	bool any_fits = frame.result;

	while (frame.result && !has_start(scale, picture, end - frame.len, end))
		frame = fit(scale, picture, end, frame.len - 1);
	if (any_fits && !frame.result)
		frame.result = SCALE_NOISE;

	return frame;
}

/* Where a next frame has begun, as its fixed first byte or the whole of it shows; or else 0. */
static size_t next_start(const struct scale *scale, const struct picture *picture)
{
	const struct picture *pictures = scale->kind->pictures;

	for (size_t i = 0; i < scale->kind->num_pictures; i++)
		if (is_byte_at(scale, scale->len - 1, pictures[i].opener))
			return scale->len - 1;

	for (size_t i = 0; picture->opener == NO_BYTE && i < scale->kind->num_pictures; i++) {
		struct frame next = { };

		if (pictures[i].opener == NO_BYTE)
			next = fit(scale, &pictures[i], scale->len, scale->len);
		if (next.result)
			return scale->len - next.len;
	}

	return 0;
}

static enum standing standing_of(const struct scale *scale, const struct frame *frame)
{
	if (scale->kind->has_fixed_length)
		return frame->len < scale->kind->longest ? MAY_BE_PART : LOOKS_WHOLE;

	/* A frame that has lost a text which may be left out still fits. */
	return scale->shapes.usual.width ? LOOKS_WHOLE : IS_WHOLE;
}

static enum scale_result take_frame(struct scale *scale, const struct frame *frame,
				    struct reading *reading)
{
	struct shape shape = shape_of_length(frame->len, scale->kind->has_fixed_length);
	enum scale_result result = frame->result;

	if (result != SCALE_WEIGHT)
		return result;

	*reading = frame->reading;

	return vet_frame(&scale->shapes, shape, standing_of(scale, frame), result, reading);
}

/* Where a frame of @picture would have to end to be known as whole now, or else 0. */
static size_t end_for(const struct scale *scale, const struct picture *picture, bool is_pause)
{
	if (picture->closer != NO_BYTE)
		return !is_pause && is_byte_at(scale, scale->len - 1, picture->closer) ?
		       scale->len : 0;
	if (is_pause)
		return scale->len;

	return picture->has_landmark ? next_start(scale, picture) : 0;
}

static enum scale_result look(struct scale *scale, bool is_pause, struct reading *reading)
{
	enum scale_result result = SCALE_NOTHING;

	for (size_t i = 0; i < scale->kind->num_pictures; i++) {
		const struct picture *picture = &scale->kind->pictures[i];
		size_t end = end_for(scale, picture, is_pause);
		struct frame frame = find(scale, picture, end);

		if (frame.result > SCALE_NOISE) {
			scale->frame_end = end;
			return take_frame(scale, &frame, reading);
		}
		result = result ?: frame.result;
	}

	return result;
}

static enum scale_result at_byte(struct scale *scale, struct reading *reading)
{
	return look(scale, false, reading);
}

static enum scale_result at_pause(struct scale *scale, struct reading *reading)
{
	return look(scale, true, reading);
}

const struct frame_finder picture_finder = { at_byte, at_pause };

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Telling a whole frame from one that has lost or gained bytes, by the frames before it. */
#ifndef SCALES_SHAPES_H
#define SCALES_SHAPES_H

#include <stddef.h>

#include "scales/reading.h"

struct shape {
	size_t width;
	size_t point, end;	/* the columns of the number's point, and after its last digit */
	size_t unit;		/* its column, or 0 */
	const char *unit_name;
	bool is_fixed;		/* the scale shows that it keeps to these columns */
};

/* What is known of a frame apart from its shape. */
enum standing {
	MAY_BE_PART,	/* a part of a longer frame looks just so */
	LOOKS_WHOLE,
	IS_WHOLE,
};

struct shapes {
	struct shape usual;		/* of the last frame that counted */
	struct shape fixed;		/* the first fixed one that came twice in a row */
	struct shape latest;
	unsigned int repeats;		/* of the latest */
	char latest_weight[WEIGHT_SIZE];
	bool in_doubt;			/* a frame was passed over, and no reading has come since */

	enum scale_result held;		/* the latest frame, if it counts at a pause */
	struct reading held_reading;
	unsigned int held_outlasts;	/* so many more frames that are no reading */
};

/* Gives @result, which is a reading, or SCALE_DOUBT. */
enum scale_result vet_frame(struct shapes *shapes, struct shape shape, enum standing standing,
			    enum scale_result result, const struct reading *reading);

/* Keeps the frame that was just vetted for a pause, and gives SCALE_DOUBT. */
enum scale_result hold_frame(struct shapes *shapes, enum scale_result result,
			     const struct reading *reading, unsigned int outlasts);

/* For every result. */
void shapes_note(struct shapes *shapes, enum scale_result result);

/* At a pause: the reading that waited for it, SCALE_DOUBT, or SCALE_NOTHING. */
enum scale_result settle_doubt(struct shapes *shapes, struct reading *reading);

/* For a frame whose every byte has its place. */
static inline struct shape shape_of_length(size_t len, bool is_fixed)
{
	return (struct shape){ .width = len, .end = len, .is_fixed = is_fixed };
}

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a scale has said. */
#ifndef SCALES_READING_H
#define SCALES_READING_H

#include <stdbool.h>

#define WEIGHT_SIZE		24
#define READING_TEXT_SIZE	(WEIGHT_SIZE + sizeof(" unit stable net"))

/* From the least that can be made of some bytes to the most. */
enum scale_result {
	SCALE_NOTHING,		/* no frame ends here */
	SCALE_NOISE,		/* a line, or as many bytes as a frame, and not of the kind */
	SCALE_NO_WEIGHT,	/* a frame of the kind, but a tare, a count or an error */
	SCALE_DOUBT,		/* a frame is passed over; at a pause: the last one was */
	SCALE_WEIGHT,
	SCALE_OVER,
	SCALE_UNDER,
};

/* Filled in for SCALE_WEIGHT. */
struct reading {
	char weight[WEIGHT_SIZE];	/* as in "-0.50" */
	const char *unit_name;		/* NULL if the frame has none */
	const char *unit;		/* the display's mark for it, or "" */
	bool stable;
	bool net;
};

static inline bool is_reading(enum scale_result result)
{
	return result >= SCALE_WEIGHT;
}

/* "weight", "over" or "under", and "none" for what is no reading. */
const char *reading_state(enum scale_result result);

/* As in "-0.50 kg stable net", or else its state. */
const char *reading_text(enum scale_result result, const struct reading *reading,
			 char text[READING_TEXT_SIZE]);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a scale's bytes to its readings. Nothing here allocates, prints or reads a clock. */
#ifndef SCALES_SCALE_H
#define SCALES_SCALE_H

#include "scales/kind.h"
#include "scales/shapes.h"

/* Two frames that touch, and a byte on each side. */
#define SCALE_MEMORY	(2 * MAX_FRAME_LEN + 2)

/* What came before the first byte of the window. */
enum lead_in { AFTER_UNKNOWN, AFTER_SILENCE, AFTER_PART };

/* The numbers that a plain scale has sent since the last pause. */
struct burst {
	struct reading last;
	unsigned int count;
	unsigned int alike, equal;	/* how many in a row had its shape, and its weight too */
	unsigned int since_mark;	/* how many since an STX, an ETX or the like */
	bool has_marks;
	bool is_mixed;
	bool is_steady;
	bool is_stream;			/* this alone outlasts a pause, until a rest */
};

/* A new one is all zeros but for the first two members. */
struct scale {
	const struct scale_kind *kind;
	bool is_wire;			/* it was running before we listened, and can lose bytes */

	char window[2 * SCALE_MEMORY];	/* the latest bytes since the last pause */
	size_t len;
	enum lead_in lead_in;
	bool in_mid_frame;
	size_t unread;			/* bytes of which nothing has been made */
	struct shapes shapes;

	/* Each is one finder's. */
	size_t frame_end;		/* in the window, of the last that was taken; or 0 */
	bool any_padded;
	struct burst burst;
	unsigned int checksums_due;
};

enum scale_result scale_take(struct scale *scale, char byte, struct reading *reading);

/* The input has ended, or has been silent for longer than it ever is within a frame. */
enum scale_result scale_pause(struct scale *scale, struct reading *reading);

/* It has been silent for so long that its menu may have been changed. */
void scale_rest(struct scale *scale);

/* There may have been a pause, or more: bytes were lost. */
void scale_gap(struct scale *scale);
void scale_lose(struct scale *scale);

/* Whether the first byte of the window is likely to be a frame's first. */
static inline bool starts_afresh(const struct scale *scale)
{
	return scale->lead_in == AFTER_SILENCE ||
	       (scale->lead_in == AFTER_UNKNOWN && !scale->is_wire);
}

#endif

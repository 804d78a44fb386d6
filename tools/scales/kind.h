/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A kind of scale: one that is built in, or one that a description makes. */
#ifndef SCALES_KIND_H
#define SCALES_KIND_H

#include "scales/picture.h"

#define MAX_PICTURES	16
#define MAX_REQUEST_LEN	32
#define DEFAULT_POLL_MS	200
#define PAUSE_MS	300
#define UNHURRIED_POLL_MS	500	/* leaves a pause after each answer */
#define NUM_BUILT_IN	12
#define THOUSANDS	",.' "

struct scale;

struct frame_finder {
	/* These look at the end of the window: after each byte, and when the bytes have stopped. */
	enum scale_result (*at_byte)(struct scale *scale, struct reading *reading);
	enum scale_result (*at_pause)(struct scale *scale, struct reading *reading);
};

struct scale_kind {
	const char *name;
	const struct frame_finder *finder;
	size_t longest;			/* of its frames */
	const char *variant_of;		/* whose frames it reads too, with fewer checks */

	char request[MAX_REQUEST_LEN];
	size_t request_len;
	unsigned int poll_ms;		/* 0 if the request starts a stream */
	unsigned int baud;		/* 0, and an empty format, if it is not known */
	char format[sizeof("8N1")];

	struct picture pictures[MAX_PICTURES];
	size_t num_pictures;
	struct frame_defaults defaults;
	bool has_fixed_length;
};

/* A kind in the making. A new one is all zeros but for the first member. */
struct description {
	struct scale_kind *kind;
	unsigned int keys_given;
	char fault[PICTURE_FAULT_SIZE + 32];
};

/* On failure, these leave in @fault what was expected. */
bool description_add(struct description *description, const char *key, const char *value);
bool description_finish(struct description *description);

/* Lines of "key = value" and whole lines of comment, as we write them ourselves. */
bool description_parse(struct description *description, const char *text);

/* @index is below NUM_BUILT_IN. */
const struct scale_kind *built_in_kind(size_t index);
const struct scale_kind *scale_find_kind(const char *name);

/* Of a built-in kind. If that is code, this says so, and shows its commonest frame. */
const char *built_in_description(const struct scale_kind *kind);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What all signs with one line of text share: their files, what fits, dashes, and
 * when a frame is due. A protocol only has to say what it can show, and to encode it.
 */
#ifndef LEDD_TEXT_SIGN_H
#define LEDD_TEXT_SIGN_H

#include <linux/container_of.h>

#include "models/model.h"
#include "models/signs/charset.h"

#define TEXT_MAX_BYTES	128

/* For a protocol's table of options. */
#define TEXT_COLUMNS_OPTION	"num-chars", .min = 1, .max = TEXT_MAX_BYTES

/* As the file color counts them. */
enum text_color { TEXT_DEFAULT, TEXT_RED, TEXT_GREEN, TEXT_YELLOW, TEXT_COLORS };

/* The upkeep comes first, so that the text which follows a long set-up is the newest. */
enum text_part { TEXT_UPKEEP_PART, TEXT_PART, TEXT_LEVEL_PART, TEXT_PARTS };

/* What one frame is to show. It has no padding, so that two can be compared. */
struct text_face {
	u8 color;
	bool blink;
	bool is_dashes;
	bool scrolls;
	u8 len;
	u8 text[TEXT_MAX_BYTES];	/* in the model's character set: a byte for each column */
};

/* A protocol's own unit starts with this one. */
struct text_sign {
	struct ledd_unit unit;

	/* What the protocol's configure() says, with the unit's features and num_chars. */
	struct ledd_charset charset;	/* at first the protocol's */
	u8 columns;		/* how many it shows at once; at first the option num-chars */
	u8 max_brightness;
	bool is_sparing;	/* a write blinks the sign, or may wear its flash */

	bool is_written;	/* a text has been, even the same, since the last pass began */

	/* The passes' own. */
	struct text_face face;	/* of the last pass */
	bool holds_face;	/* as far as anyone can tell */
	u8 frames_due;		/* with that face */
	bool has_sent_face;	/* at least once in that pass */
	ktime_t face_sent;	/* no later than the last of them */
	u32 expire_ms;		/* as of that pass */
	u8 held_level;		/* 0 if unknown */
	bool is_overwritten;	/* a text has arrived, or may have */
	bool in_upkeep;		/* the last frame was the protocol's own */
};

/**
 * struct text_protocol - the data of a text sign's model
 * @charset: what it has beyond ASCII; optional
 * @has_watchdog: its frames tell the sign the unit's expire_ms
 * @configure: reads the options but for num-chars, and says what the unit can do
 * @check: refuses a text that holds a code of the sign's, or is too long for a frame
 * @encode: builds the frame for a face
 * @encode_level: builds that for a brightness from 1 up; needed with a max_brightness
 *
 * The others are for a sign that needs frames besides those.
 *
 * @begin_upkeep: a round begins
 * @next_upkeep: builds the next such frame of the upkeep's or the text's pass, if there is one
 * @upkeep_done: takes the reply to that
 * @forget_upkeep: any of those frames may have been lost
 */
struct text_protocol {
	struct ledd_charset charset;
	bool has_watchdog;
	int (*configure)(struct text_sign *sign, struct ledd_options *options,
			 struct ledd_reason *why);
	int (*check)(const struct text_sign *sign, const u8 *text, unsigned int len,
		     struct ledd_reason *why);
	void (*encode)(const struct text_sign *sign, const struct text_face *face,
		       struct ledd_request *request);
	void (*encode_level)(const struct text_sign *sign, u8 level, struct ledd_request *request);

	void (*begin_upkeep)(struct text_sign *sign, ktime_t now);
	bool (*next_upkeep)(const struct text_sign *sign, const struct ledd_pass *pass,
			    struct ledd_request *request);
	void (*upkeep_done)(struct text_sign *sign, const struct ledd_pass *pass,
			    const struct ledd_reply *reply);
	void (*forget_upkeep)(struct text_sign *sign);
};

struct text_state {
	struct ledd_state state;
	u8 level;		/* 0 until a user has written one */

	/* The rest is the text's part. */
	u8 color;
	bool blink;
	bool is_dark;		/* no sign has a level for it, so it has to be no text */
	u8 len;
	u8 text[TEXT_MAX_BYTES];
};

#define to_text_sign(u)		container_of(u, struct text_sign, unit)
#define to_text_state(s)	container_of(s, struct text_state, state)

extern const struct ledd_model_ops ledd_text_sign_ops;
extern const struct ledd_folder ledd_text_sign_folders[];

/* The members of a struct ledd_model whose unit is of that type. */
#define TEXT_MODEL(unit_type, protocol)							\
	.unit_size = sizeof(unit_type), .state_size = sizeof(struct text_state),	\
	.folders = ledd_text_sign_folders, .ops = &ledd_text_sign_ops, .data = (protocol)

/* text-properties.c */
unsigned int ledd_text_sign_dashes(const struct text_sign *sign, u8 *out);
int ledd_text_sign_refuse(const u8 *text, unsigned int len, const char *reserved,
			  struct ledd_reason *why);
int ledd_text_sign_fit(const u8 *text, unsigned int len, unsigned int bytes_beyond_ascii,
		       unsigned int room, struct ledd_reason *why);

static inline const struct text_protocol *text_protocol(const struct text_sign *sign)
{
	return sign->unit.model->data;
}

/* Until then the sign is left alone, with whatever its owner has put on it. */
static inline bool text_has_face(const struct ledd_state *state)
{
	return state->written || state->expired || to_text_state(state)->is_dark;
}

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * All that users have asked of a display. A model's own state starts with this
 * one, and divides into parts: what travels together, and shares one fate.
 */
#ifndef LEDD_STATE_H
#define LEDD_STATE_H

#include <linux/types.h>

/* Enough for a Bidisp3, where each attribute of each area is one. */
#define LEDD_MAX_PARTS	260
#define LEDD_MAX_TEXTS	16

/* The driver's own settings. No display can refuse them. */
struct ledd_periods {
	u32 refresh_ms;
	u32 message_ms;
	u32 scroll_step_ms;
	u32 expire_ms[LEDD_MAX_TEXTS];
};

/* The settings for which something else can stand in. A backdrop is what lies behind a text. */
enum ledd_stand_in { LEDD_BLINK, LEDD_COLOR, LEDD_ALARM, LEDD_BACKDROP, LEDD_STAND_INS };

/* Each text has a row of stand-ins for while it has expired. This one is for a message. */
#define LEDD_MESSAGE_ROW	LEDD_MAX_TEXTS

/* A stand-in is one more than its setting's value, or this. */
#define LEDD_NO_STAND_IN	0

/**
 * struct ledd_state - what every model's state has
 * @periods: count only in the wanted state and in a snapshot
 * @written: a bit for each text, which belongs to that text's part
 * @expired: likewise
 * @marks: go with the first text, as do the next two
 * @is_taken_off: a user has ended it, and not its time
 * @is_message: it stands over the text that users have written
 * @stand_ins: those that users have chosen, by row; counts only in the wanted state
 * @standing: those that are in force. Each belongs to the part that has its setting.
 * @stood_in: a bit for each text for which that one ever was, so that a setting which
 *	no user has written must be sent its default; counts only in a snapshot
 */
struct ledd_state {
	struct ledd_periods periods;
	u16 written;
	u16 expired;
	u8 marks;
	bool is_taken_off;
	bool is_message;
	u8 stand_ins[LEDD_MESSAGE_ROW + 1][LEDD_STAND_INS];
	u8 standing[LEDD_MAX_TEXTS][LEDD_STAND_INS];
	u16 stood_in[LEDD_STAND_INS];
};

/* Of a colour, for which 0 is the default or off. */
#define LEDD_GREEN		2

/* What a frame is to carry for a setting of that text, whose @own value a user has written. */
static inline u8 ledd_setting(const struct ledd_state *state, unsigned int text,
			      enum ledd_stand_in id, u8 own)
{
	return state->standing[text][id] == LEDD_NO_STAND_IN ? own : state->standing[text][id] - 1;
}

#endif

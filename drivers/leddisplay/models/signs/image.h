/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A sign as an array of registers: the bits that users have asked for, the bits
 * that the sign is known to hold, and the frames that make up the difference.
 * A model numbers its registers from 0 and says which address each has.
 */
#ifndef LEDD_IMAGE_H
#define LEDD_IMAGE_H

#include <linux/container_of.h>
#include <linux/limits.h>

#include "link/modbus.h"
#include "models/signs/charset.h"

/* A cursor of ledd_image_fetch() that has nothing left to read. */
#define LEDD_FETCHED	UINT_MAX

struct ledd_wanted {
	u16 value;
	u16 owned;	/* the bits that a user has written; the others are left alone */
};

struct ledd_held {
	u16 value;
	u16 known;
	u8 doubted:1;	/* its next pass is to confirm it with the sign */
	u8 may_ride:1;	/* in another part's pass: it has not failed since */
	u8 tried:1;	/* sent, and not found missing since */
	u8 lost:1;	/* found missing, which the core has yet to hear */
};

struct ledd_image_state {
	struct ledd_state state;
	struct ledd_wanted wanted[];
};

struct ledd_span {
	unsigned int index;
	unsigned int end;
};

/* The registers of the frame last built. */
struct ledd_flight {
	unsigned int index;
	unsigned int count;
	unsigned int zeroed;	/* one that went as 0 whatever is wanted; or 0 */
	unsigned int *cursor;
	bool is_write;
	bool is_guard;
	bool has_riders;	/* it carries other parts too */
	bool is_preparatory;	/* a read of ledd_image_read_first() */
};

/* Where area 0's stand-in goes. A setting that no user has written then gets the first code. */
struct ledd_field {
	u16 index;
	u16 mask;
	u8 codes[4];
};

struct ledd_image {
	struct ledd_unit unit;
	u16 (*address)(unsigned int index);
	unsigned int (*part_of)(unsigned int index);
	const struct ledd_field *stand_ins;	/* one for each enum ledd_stand_in */
	unsigned int area_size;			/* from those of one area to the next's */
	unsigned int size;
	unsigned int text;	/* the first register of the display's own text */
	unsigned int max_read;
	unsigned int max_write;
	struct ledd_held *held;
	bool text_replaced;	/* some of a user's text may have replaced the sign's own */
	bool witness_agreed;	/* the last read that would have shown a power cycle did not */
	bool unreadable;	/* the sign has refused a read that a write of this round needed */

	/*
	 * On a sign that has just lost power, the frame with the start of a long text
	 * would show that start alone. So it follows a guard, a frame that rules this
	 * out, too closely for any sign to restart between them.
	 */
	bool guarded;

	struct ledd_flight flight;
};

#define to_image(u)	container_of(u, struct ledd_image, unit)
#define wanted_of(s)	(container_of(s, struct ledd_image_state, state)->wanted)

#define LEDD_IMAGE_STATE_SIZE(registers) \
	(sizeof(struct ledd_image_state) + (registers) * sizeof(struct ledd_wanted))

/* A broadcast address cannot be read: what users did not write is taken from held[].value. */
static inline bool ledd_image_is_blind(const struct ledd_image *image)
{
	return !ledd_unit_is_answered(&image->unit);
}

/* It is then asked who it is, so that one register that gets no reply does not make it offline. */
static inline bool ledd_image_may_be_gone(const struct ledd_image *image,
					  const struct ledd_reply *reply)
{
	return reply->verdict == LEDD_DAMAGED && !ledd_image_is_blind(image);
}

/* Makes the frame just built a guard. */
static inline void ledd_image_guard(struct ledd_image *image, struct ledd_request *request)
{
	image->flight.is_guard = true;
	request->flags |= LEDD_IS_GUARD;
}

/* Has the next pass confirm a register with the sign, even if it seems unchanged. */
static inline void ledd_image_doubt(const struct ledd_access *access, unsigned int index)
{
	to_image(access->unit)->held[index].doubted = true;
}

void ledd_image_place_text(struct ledd_image *image, unsigned int index, unsigned int count);

/* Properties. */
void ledd_image_put(const struct ledd_access *access, unsigned int index, u16 mask, u16 field);
void ledd_image_release(const struct ledd_access *access, unsigned int index, unsigned int count);
int ledd_image_peek(const struct ledd_access *access, unsigned int index, u16 mask);

/* For struct ledd_model_ops. */
void ledd_image_copy(struct ledd_span span, struct ledd_state *to, const struct ledd_state *from);
bool ledd_image_can_restore(const struct ledd_unit *unit, const struct ledd_state *state);

/* Passes. Those that return bool have built a frame if it is true. */
void ledd_image_begin(struct ledd_image *image, const struct ledd_state *state,
		      struct ledd_span span);
void ledd_image_forget(struct ledd_image *image, unsigned int index, unsigned int count);
u16 ledd_image_stale_bits(const struct ledd_image *image, const struct ledd_state *state,
			  unsigned int index);
int ledd_image_last_stale(const struct ledd_image *image, const struct ledd_state *state,
			  unsigned int index, unsigned int count);
bool ledd_image_is_owned(const struct ledd_image *image, const struct ledd_state *state,
			 unsigned int index, unsigned int count);
u16 ledd_image_merged(const struct ledd_image *image, const struct ledd_state *state,
		      unsigned int index);
void ledd_image_read(struct ledd_image *image, unsigned int index, unsigned int count,
		     struct ledd_request *request);
bool ledd_image_fetch(struct ledd_image *image, unsigned int *cursor, unsigned int index,
		      unsigned int count, struct ledd_request *request);
bool ledd_image_read_first(struct ledd_image *image, const struct ledd_state *state,
			   unsigned int index, unsigned int count, struct ledd_request *request);
void ledd_image_append(struct ledd_image *image, const struct ledd_state *state,
		       unsigned int index, unsigned int count, struct ledd_request *request);
void ledd_image_write(struct ledd_image *image, const struct ledd_state *state,
		      unsigned int index, unsigned int count, struct ledd_request *request);
void ledd_image_zero(struct ledd_image *image, unsigned int index, struct ledd_request *request);
bool ledd_image_sync(struct ledd_image *image, const struct ledd_state *state, struct ledd_span own,
		     unsigned int reach, struct ledd_request *request);
bool ledd_image_bring(struct ledd_image *image, const struct ledd_state *state, unsigned int index,
		      unsigned int reach, struct ledd_request *request);
bool ledd_image_done(struct ledd_image *image, const struct ledd_state *state,
		     const struct ledd_reply *reply);

/* Settings that the sign loses. */
void ledd_image_excuse_losses(struct ledd_image *image);
void ledd_image_witness(struct ledd_image *image, bool agrees);
int ledd_image_report_loss(struct ledd_image *image, struct ledd_span span,
			   struct ledd_reason *why);

#endif

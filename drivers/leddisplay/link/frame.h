/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What goes out on the wire, what comes back, and the rules of a protocol for both. */
#ifndef LEDD_FRAME_H
#define LEDD_FRAME_H

#include <linux/bits.h>
#include <linux/string.h>
#include <linux/types.h>
#include <uapi/linux/leddisplay.h>

#include "common/reason.h"

/* The longest frame is an ASCII one with 255 skipped characters. */
#define LEDD_MAX_FRAME	320

#define LEDD_IS_COMMAND	BIT(0)	/* it need only be accepted, and not be done yet */
#define LEDD_ONLY_ONCE	BIT(1)	/* it is not repeated if it may have arrived */
#define LEDD_IS_GUARD	BIT(2)	/* it only clears the way for the next, which follows at once */
#define LEDD_IS_READ	BIT(3)	/* a user only wants to know something */

#define LEDD_MAX_TOKEN	16

/* A few bytes that stand for something in a protocol. */
struct ledd_token {
	u8 len;
	u8 bytes[LEDD_MAX_TOKEN];
};

#define LEDD_TOKEN(string)	((struct ledd_token){ sizeof(string) - 1, string })

/**
 * struct ledd_request - a frame. Its sender sets the first two, and a model fills in the rest.
 * @framing: a model may give one frame another
 * @address: the device's
 * @flags: LEDD_IS_COMMAND and the others above
 * @rest_ms: the rest that the device needs after it, if that is more than its usual gap
 * @ack: for ledd_acked, what the reply starts with
 * @nak: likewise if the frame came damaged; may be empty
 * @len: how many of @bytes are used
 * @bytes: the frame, or what the framing seals
 */
struct ledd_request {
	const struct ledd_framing *framing;
	u8 address;
	u8 flags;
	u16 rest_ms;
	struct ledd_token ack;
	struct ledd_token nak;
	unsigned int len;
	u8 bytes[LEDD_MAX_FRAME];
};

enum ledd_verdict {
	LEDD_TAKEN,	/* or sent, where there are no replies */
	LEDD_BUSY,	/* it asks to be tried again */
	LEDD_FAILING,	/* it blames itself or the way to it, and not the request */
	LEDD_REFUSED,	/* the same request would be refused again */
	LEDD_DAMAGED,	/* the request or the reply was, or never came */
};

struct ledd_reply {
	enum ledd_verdict verdict;
	u8 code;		/* the protocol's own for an objection; or 0 */
	unsigned int len;	/* 0 where the protocol has no replies */
	u32 late_us;		/* than the earliest possible moment */
	u8 pdu[LEDDISPLAY_MAX_PDU];
};

/**
 * struct ledd_framing - how one protocol's frames travel
 * @name: for sentences, if it needs 8 data bits whatever it carries; else NULL
 * @max_address: the highest
 * @broadcast_rest_ms: how long the line rests after a frame to address 0, which
 *	all take and none answers; 0 if that is an address like any other
 * @is_anonymous: a reply does not say whose it is
 * @seal: completes a request for the wire; optional
 * @stray_len: the length of any device's reply, if one starts at @at; else 0
 *
 * The others are for a protocol with replies. @sent has been sealed.
 *
 * @reply_len: that of the usual reply, or 0 if only silence can tell
 * @announced_len: how long the reply must be, if the bytes at @at start like it;
 *	else 0. One of unknown length takes all there is, once the line is @silent.
 * @open: takes the content out of a whole reply; false if it is not sound
 * @judge: sets the verdict and the code of what has been opened
 * @explain: puts a verdict other than LEDD_TAKEN in words, if @judge has one
 * @explain_misfit: if that stray is the device's answer to @sent all the same,
 *	says how it differs and returns true; optional
 * @probe: builds a harmless request; needed if a reply can be most of its request
 */
struct ledd_framing {
	const char *name;
	u8 max_address;
	unsigned int broadcast_rest_ms;
	bool is_anonymous;
	void (*seal)(struct ledd_request *request);
	size_t (*stray_len)(const u8 *at, size_t len);

	size_t (*reply_len)(const struct ledd_request *sent);
	size_t (*announced_len)(const struct ledd_request *sent, const u8 *at, size_t len,
				bool silent);
	bool (*open)(const u8 *at, size_t len, struct ledd_reply *reply);
	void (*judge)(const struct ledd_request *request, struct ledd_reply *reply);
	void (*explain)(const struct ledd_reply *reply, struct ledd_reason *why);
	bool (*explain_misfit)(const struct ledd_request *sent, const u8 *stray,
			       struct ledd_reason *why);
	void (*probe)(struct ledd_request *request);
};

extern const struct ledd_framing ledd_rtu, ledd_one_way, ledd_acked, ledd_alpha_ask;
extern const struct ledd_framing ledd_onbon, ledd_onbon_to_all;

/* The most that ledd_onbon adds to a body, besides that body's escapes. */
#define LEDD_ONBON_ENVELOPE	41

/* These add to a frame, which must have the room. */
static inline void ledd_request_put(struct ledd_request *request, const void *bytes, size_t len)
{
	memcpy(request->bytes + request->len, bytes, len);
	request->len += len;
}

__printf(2, 3) void ledd_request_print(struct ledd_request *request, const char *format, ...);

static inline bool ledd_is_broadcast(const struct ledd_framing *framing, u8 address)
{
	return framing->broadcast_rest_ms && !address;
}

static inline bool ledd_is_answered(const struct ledd_framing *framing, u8 address)
{
	return framing->judge && !ledd_is_broadcast(framing, address);
}

/* Whether the frame has acted, or may have. */
static inline bool ledd_may_have_arrived(const struct ledd_reply *reply)
{
	return reply->verdict == LEDD_TAKEN || reply->verdict == LEDD_DAMAGED;
}

#endif

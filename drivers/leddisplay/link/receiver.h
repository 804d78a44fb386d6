/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the reply among the bytes heard. It keeps no time and takes no lock. */
#ifndef LEDD_RECEIVER_H
#define LEDD_RECEIVER_H

#include <linux/types.h>

#include "common/reason.h"
#include "link/frame.h"

enum ledd_heard {
	LEDD_HEARD_REPLY,
	LEDD_HEARD_ECHO,
	LEDD_HEARD_STRAY,	/* a sound frame that nobody waits for */
	LEDD_HEARD_PARTIAL,	/* the start of the reply, cut off by a silence */
	LEDD_HEARD_NOISE,
};

enum ledd_found {
	LEDD_NO_REPLY,
	LEDD_REPLY_OR_ECHO,	/* a sound reply that is also a piece of the request */
	LEDD_REPLY,
};

/**
 * struct ledd_receiver - the state of the search
 * @heard: told what each run of bytes turned out to be
 * @sent: the last frame sent, as sealed. Its framing is never NULL.
 * @listening: a reply to @sent is awaited
 * @ignore_echo: do not look for an echo at all
 * @rule_out_echo: take what could be either as the reply
 * @echoed: a copy of @sent has been heard
 * @like_echo: a reply has been heard that is also a piece of @sent
 * @has_misfit: the device seems to have answered, but not this request
 * @misfit: how that answer differs
 * @found: what @reply holds
 * @reply: the reply, not judged yet
 * @unexplained: bytes of noise and of partial frames since @sent
 * @len: how much of @pending is used
 * @pending: bytes that have no meaning yet
 */
struct ledd_receiver {
	void (*heard)(struct ledd_receiver *rx, enum ledd_heard what, const u8 *bytes, size_t len);
	struct ledd_request sent;
	bool listening;
	bool ignore_echo;
	bool rule_out_echo;
	bool echoed;
	bool like_echo;
	bool has_misfit;
	struct ledd_reason misfit;
	enum ledd_found found;
	struct ledd_reply reply;
	size_t unexplained;
	size_t len;
	u8 pending[2 * LEDD_MAX_FRAME];
};

void ledd_receiver_expect(struct ledd_receiver *rx, const struct ledd_request *request);
void ledd_receiver_feed(struct ledd_receiver *rx, const u8 *bytes, size_t len);
void ledd_receiver_not_sent_yet(struct ledd_receiver *rx);
void ledd_receiver_silence(struct ledd_receiver *rx);
bool ledd_receiver_has_damaged_reply(const struct ledd_receiver *rx);

/* The length of the usual reply to the frame sent, or 0 if it has none or only silence can tell. */
static inline size_t ledd_receiver_reply_len(const struct ledd_receiver *rx)
{
	return rx->sent.framing->reply_len ? rx->sent.framing->reply_len(&rx->sent) : 0;
}

#endif

// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Frames that a model builds whole, and whose reply starts with the request's
 * ack or its nak. Nothing but those few bytes vouches for such a reply.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/frame.h"

static size_t acked_stray_len(const u8 *at, size_t len)
{
	return ledd_one_way.stray_len(at, len);
}

static size_t acked_reply_len(const struct ledd_request *sent)
{
	return sent->ack.len;
}

static size_t len_if_like(const struct ledd_token *token, const u8 *at, size_t len)
{
	return memcmp(at, token->bytes, min_t(size_t, len, token->len)) ? 0 : token->len;
}

/* The search goes from the first byte on, so it meets a nak before the ack that it ends in. */
static size_t acked_announced_len(const struct ledd_request *sent, const u8 *at, size_t len,
				  bool silent)
{
	return len_if_like(&sent->nak, at, len) ?: len_if_like(&sent->ack, at, len);
}

static bool acked_open(const u8 *at, size_t len, struct ledd_reply *reply)
{
	reply->len = len;
	memcpy(reply->pdu, at, len);
	return true;
}

static void acked_judge(const struct ledd_request *request, struct ledd_reply *reply)
{
	bool is_ack = reply->len == request->ack.len &&
		      !memcmp(reply->pdu, request->ack.bytes, reply->len);

	reply->verdict = is_ack ? LEDD_TAKEN : LEDD_DAMAGED;
}

static void acked_explain(const struct ledd_reply *reply, struct ledd_reason *why)
{
	ledd_explain(why, "the display answers that the frame is damaged; is its checksum right?");
}

const struct ledd_framing ledd_acked = {
	.max_address = U8_MAX,
	.is_anonymous = true,
	.stray_len = acked_stray_len,
	.reply_len = acked_reply_len,
	.announced_len = acked_announced_len,
	.open = acked_open,
	.judge = acked_judge,
	.explain = acked_explain,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A UART hands bytes over in chunks and without their times, so silence cannot
 * mark where a reply begins and ends. The reply is looked for at every offset
 * instead, by its framing's rules.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "link/receiver.h"

/* So many tell the start of a reply from noise. */
#define TELLING_BYTES	2

static size_t announced_len(const struct ledd_receiver *rx, const u8 *at, size_t len, bool silent)
{
	return rx->sent.framing->announced_len(&rx->sent, at, len, silent);
}

/* If the reply starts at @at, leaves it in rx->reply and returns its length on the wire. */
static size_t take_reply(struct ledd_receiver *rx, const u8 *at, size_t len, bool silent)
{
	size_t whole = announced_len(rx, at, len, silent);

	return whole && whole <= len && rx->sent.framing->open(at, whole, &rx->reply) ? whole : 0;
}

static const u8 *find(const u8 *bytes, size_t len, const u8 *piece, size_t piece_len)
{
	for (; len >= piece_len; bytes++, len--)
		if (*bytes == *piece && !memcmp(bytes, piece, piece_len))
			return bytes;

	return NULL;
}

static void drop(struct ledd_receiver *rx, size_t len)
{
	rx->len -= len;
	memmove(rx->pending, rx->pending + len, rx->len);
}

static void consume(struct ledd_receiver *rx, enum ledd_heard what, size_t len)
{
	if (!len)
		return;
	if (what == LEDD_HEARD_NOISE || what == LEDD_HEARD_PARTIAL)
		rx->unexplained += len;
	rx->heard(rx, what, rx->pending, len);
	drop(rx, len);
}

static void note_misfit(struct ledd_receiver *rx, size_t len)
{
	const struct ledd_framing *framing = rx->sent.framing;

	if (rx->listening && framing->explain_misfit && !announced_len(rx, rx->pending, len, true))
		rx->has_misfit |= framing->explain_misfit(&rx->sent, rx->pending, &rx->misfit);
}

/* Accounts for the first @len pending bytes, which are known not to be the reply. */
static void discard(struct ledd_receiver *rx, size_t len, bool silent)
{
	size_t noise = 0;

	while (noise < len) {
		const u8 *at = rx->pending + noise;
		size_t left = len - noise;
		size_t stray = rx->sent.framing->stray_len(at, left);
		bool partial = silent && rx->listening && announced_len(rx, at, left, true) > left;

		if (!stray && !partial) {
			noise++;
			continue;
		}
		consume(rx, LEDD_HEARD_NOISE, noise);
		if (stray)
			note_misfit(rx, stray);
		consume(rx, stray ? LEDD_HEARD_STRAY : LEDD_HEARD_PARTIAL, stray ?: left);
		/* The rest of one such reply could pass for another, as that of a NACK does. */
		if (!stray && rx->sent.framing->is_anonymous)
			rx->listening = false;
		len = stray ? left - stray : 0;
		noise = 0;
	}
	consume(rx, LEDD_HEARD_NOISE, noise);
}

static bool awaits_echo(const struct ledd_receiver *rx)
{
	return rx->sent.len && !rx->ignore_echo && !rx->echoed && rx->found != LEDD_REPLY;
}

static void find_echo(struct ledd_receiver *rx)
{
	const struct ledd_request *sent = &rx->sent;
	const u8 *echo = find(rx->pending, rx->len, sent->bytes, sent->len);
	bool is_reply_too;

	if (!echo)
		return;

	is_reply_too = rx->listening && announced_len(rx, echo, sent->len, true) == sent->len &&
		       take_reply(rx, echo, sent->len, true);
	if (is_reply_too && rx->rule_out_echo)
		return;

	discard(rx, echo - rx->pending, false);
	rx->echoed = true;
	if (is_reply_too) {
		rx->found = LEDD_REPLY_OR_ECHO;
		drop(rx, sent->len);
	} else {
		rx->found = LEDD_NO_REPLY;
		consume(rx, LEDD_HEARD_ECHO, sent->len);
	}
}

/*
 * For a reply of @len bytes that is also a piece of the request. Where no probe can
 * tell, its length does: an echo, however damaged, brings most of the request along.
 */
static bool may_be_echo(const struct ledd_receiver *rx, size_t len, bool silent)
{
	if (!awaits_echo(rx))
		return false;
	if (rx->sent.framing->probe)
		return !rx->rule_out_echo;

	return !silent || 2 * (rx->unexplained + rx->len - len) >= rx->sent.len - len;
}

static void find_reply(struct ledd_receiver *rx, bool silent)
{
	size_t offset, len;

	for (offset = 0; offset < rx->len; offset++) {
		const u8 *at = rx->pending + offset;

		len = take_reply(rx, at, rx->len - offset, silent);
		if (!len)
			continue;

		rx->like_echo = find(rx->sent.bytes, rx->sent.len, at, len);
		if (rx->like_echo && may_be_echo(rx, len, silent)) {
			rx->found = LEDD_REPLY_OR_ECHO;
			continue;
		}

		if (rx->echoed && rx->found == LEDD_REPLY_OR_ECHO)
			rx->heard(rx, LEDD_HEARD_ECHO, rx->sent.bytes, rx->sent.len);
		rx->found = LEDD_REPLY;
		discard(rx, offset, false);
		consume(rx, LEDD_HEARD_REPLY, len);
		rx->listening = false;
		return;
	}
}

/* Starts a new exchange, and leaves the frame to send in rx->sent. */
void ledd_receiver_expect(struct ledd_receiver *rx, const struct ledd_request *request)
{
	rx->listening = false;
	discard(rx, rx->len, false);

	rx->sent = *request;
	if (request->framing->seal)
		request->framing->seal(&rx->sent);
	rx->listening = ledd_is_answered(request->framing, request->address);
	rx->echoed = false;
	rx->like_echo = false;
	rx->has_misfit = false;
	rx->found = LEDD_NO_REPLY;
	rx->reply.late_us = 0;
	rx->unexplained = 0;
}

void ledd_receiver_feed(struct ledd_receiver *rx, const u8 *bytes, size_t len)
{
	while (len) {
		size_t count;

		/* What is kept is long enough to hold the start of any frame. */
		if (rx->len == sizeof(rx->pending))
			discard(rx, rx->len - LEDD_MAX_FRAME, false);

		count = min(len, sizeof(rx->pending) - rx->len);
		memcpy(rx->pending + rx->len, bytes, count);
		rx->len += count;
		bytes += count;
		len -= count;

		if (awaits_echo(rx))
			find_echo(rx);
		if (rx->listening)
			find_reply(rx, false);
	}
}

/* The frame has not left yet, so whatever has passed for its reply was a stray. */
void ledd_receiver_not_sent_yet(struct ledd_receiver *rx)
{
	rx->has_misfit = false;
	if (rx->found == LEDD_NO_REPLY)
		return;

	/* Or the real echo would be the second copy. */
	if (rx->found == LEDD_REPLY_OR_ECHO)
		rx->echoed = false;
	rx->found = LEDD_NO_REPLY;
	rx->listening = true;
	rx->heard(rx, LEDD_HEARD_STRAY, rx->pending, 0);
}

/* The line has been silent for too long for the pending bytes to be continued. */
void ledd_receiver_silence(struct ledd_receiver *rx)
{
	if (rx->listening)
		find_reply(rx, true);
	discard(rx, rx->len, true);
}

/* Whether the last bytes heard begin like the reply and are as long, and yet are no sound frame. */
bool ledd_receiver_has_damaged_reply(const struct ledd_receiver *rx)
{
	size_t len = ledd_receiver_reply_len(rx);
	const u8 *at = rx->pending + rx->len - min(len, rx->len);

	return len >= TELLING_BYTES && len <= rx->len &&
	       announced_len(rx, at, TELLING_BYTES, false) &&
	       announced_len(rx, at, len, false) <= len &&
	       !rx->sent.framing->stray_len(at, len);
}

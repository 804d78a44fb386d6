// SPDX-License-Identifier: GPL-2.0
/*
 * A UART hands bytes over in chunks and without their times, so silence cannot
 * mark where a reply begins and ends. The reply is looked for at every offset
 * instead: by address, function, expected length and CRC.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/compat.h"
#include "link/modbus.h"
#include "link/receiver.h"

/* Whole frames, from the address to the CRC. */
#define SHORTEST_LEN		4
#define EXCEPTION_LEN		5
#define READ_REPLY_OVERHEAD	5
#define WRITE_REPLY_LEN		8
#define READ_REQUEST_LEN	8
#define LONGEST_LEN		(1 + LEDDISPLAY_MAX_PDU + MODBUS_CRC_SIZE)

enum shape {
	SHAPE_UNKNOWN,
	SHAPE_BITS,		/* a byte count, then bits */
	SHAPE_REGISTERS,	/* a byte count, then registers */
	SHAPE_RECEIPT,		/* the request's first four bytes of data again */
};

static enum shape reply_shape(u8 function)
{
	switch (function) {
	case MODBUS_READ_COILS:
	case MODBUS_READ_DISCRETE_INPUTS:
		return SHAPE_BITS;
	case MODBUS_READ_REGISTERS:
	case MODBUS_READ_INPUT_REGISTERS:
	case MODBUS_WRITE_AND_READ:
		return SHAPE_REGISTERS;
	case MODBUS_WRITE_COIL:
	case MODBUS_WRITE_REGISTER:
	case MODBUS_WRITE_COILS:
	case MODBUS_WRITE_REGISTERS:
		return SHAPE_RECEIPT;
	default:
		return SHAPE_UNKNOWN;
	}
}

/* The length of a normal reply to the frame sent, or 0 if only silence can tell. */
size_t ledd_receiver_reply_len(const struct ledd_receiver *rx)
{
	size_t count = get_unaligned_be16(rx->sent.bytes + 4);

	if (rx->sent.len < READ_REQUEST_LEN)
		return 0;

	switch (reply_shape(rx->sent.bytes[1])) {
	case SHAPE_BITS:
		count = DIV_ROUND_UP(count, 8);
		break;
	case SHAPE_REGISTERS:
		count *= 2;
		break;
	case SHAPE_RECEIPT:
		return WRITE_REPLY_LEN;
	default:
		return 0;
	}

	return READ_REPLY_OVERHEAD + count <= LONGEST_LEN ? READ_REPLY_OVERHEAD + count : 0;
}

/*
 * If the @len bytes at @at start like the reply, returns how long it must be.
 * One of unknown length takes all there is, once the line has gone @silent.
 */
static size_t announced_len(const struct ledd_receiver *rx, const u8 *at, size_t len, bool silent)
{
	const u8 *sent = rx->sent.bytes;
	size_t expected;

	if (at[0] != sent[0])
		return 0;
	if (len == 1 || at[1] == (sent[1] | MODBUS_EXCEPTION))
		return EXCEPTION_LEN;
	if (at[1] != sent[1])
		return 0;

	expected = ledd_receiver_reply_len(rx);
	if (!expected)
		return silent ? clamp_t(size_t, len, SHORTEST_LEN, LONGEST_LEN) : 0;
	if (reply_shape(sent[1]) == SHAPE_RECEIPT)
		return memcmp(at, sent, min(len, expected - MODBUS_CRC_SIZE)) ? 0 : expected;

	return len == 2 || at[2] == expected - READ_REPLY_OVERHEAD ? expected : 0;
}

static size_t sound_len(const u8 *at, size_t len, size_t expected)
{
	return expected && expected <= len && !ledd_modbus_crc(at, expected) ? expected : 0;
}

static size_t reply_at(const struct ledd_receiver *rx, const u8 *at, size_t len, bool silent)
{
	return sound_len(at, len, announced_len(rx, at, len, silent));
}

/* The length of any device's reply to any request, if one starts at @at. */
static size_t stray_at(const u8 *at, size_t len)
{
	if (len < EXCEPTION_LEN || at[0] == MODBUS_BROADCAST || at[0] > MODBUS_MAX_ADDRESS)
		return 0;
	if (at[1] & MODBUS_EXCEPTION)
		return sound_len(at, len, EXCEPTION_LEN);

	switch (reply_shape(at[1])) {
	case SHAPE_BITS:
	case SHAPE_REGISTERS:
		return sound_len(at, len, READ_REPLY_OVERHEAD + at[2]);
	case SHAPE_RECEIPT:
		return sound_len(at, len, WRITE_REPLY_LEN);
	default:
		return 0;
	}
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

/* Accounts for the first @len pending bytes, which are known not to be the reply. */
static void discard(struct ledd_receiver *rx, size_t len, bool silent)
{
	size_t noise = 0;

	while (noise < len) {
		const u8 *at = rx->pending + noise;
		size_t left = len - noise;
		size_t stray = stray_at(at, left);
		bool partial = silent && rx->listening && announced_len(rx, at, left, true) > left;

		if (!stray && !partial) {
			noise++;
			continue;
		}
		consume(rx, LEDD_HEARD_NOISE, noise);
		consume(rx, stray ? LEDD_HEARD_STRAY : LEDD_HEARD_PARTIAL, stray ?: left);
		len = stray ? left - stray : 0;
		noise = 0;
	}
	consume(rx, LEDD_HEARD_NOISE, noise);
}

static void keep(struct ledd_receiver *rx, enum ledd_verdict verdict, const u8 *frame, size_t len)
{
	rx->verdict = verdict;
	rx->reply.len = len - 1 - MODBUS_CRC_SIZE;
	memcpy(rx->reply.pdu, frame + 1, rx->reply.len);
}

static bool awaits_echo(const struct ledd_receiver *rx)
{
	return rx->sent.len && !rx->ignore_echo && !rx->echoed && rx->verdict != LEDD_REPLY;
}

static void find_echo(struct ledd_receiver *rx)
{
	const struct ledd_request *sent = &rx->sent;
	const u8 *echo = find(rx->pending, rx->len, sent->bytes, sent->len);
	bool is_reply_too;

	if (!echo)
		return;

	is_reply_too = rx->listening && reply_at(rx, sent->bytes, sent->len, true) == sent->len;
	if (is_reply_too && rx->rule_out_echo)
		return;

	discard(rx, echo - rx->pending, false);
	rx->echoed = true;
	if (is_reply_too) {
		keep(rx, LEDD_REPLY_OR_ECHO, sent->bytes, sent->len);
		drop(rx, sent->len);
	} else {
		rx->verdict = LEDD_NO_REPLY;
		consume(rx, LEDD_HEARD_ECHO, sent->len);
	}
}

static void find_reply(struct ledd_receiver *rx, bool silent)
{
	size_t offset, len;

	for (offset = 0; offset < rx->len; offset++) {
		const u8 *at = rx->pending + offset;

		len = reply_at(rx, at, rx->len - offset, silent);
		if (!len)
			continue;

		if (awaits_echo(rx) && !rx->rule_out_echo &&
		    find(rx->sent.bytes, rx->sent.len, at, len)) {
			keep(rx, LEDD_REPLY_OR_ECHO, at, len);
			continue;
		}

		if (rx->echoed && rx->verdict == LEDD_REPLY_OR_ECHO)
			rx->heard(rx, LEDD_HEARD_ECHO, rx->sent.bytes, rx->sent.len);
		keep(rx, LEDD_REPLY, at, len);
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
	if (request->modbus) {
		put_unaligned_le16(ledd_modbus_crc(request->bytes, request->len),
				   rx->sent.bytes + request->len);
		rx->sent.len += MODBUS_CRC_SIZE;
	}
	rx->listening = ledd_request_is_answered(request);
	rx->echoed = false;
	rx->verdict = LEDD_NO_REPLY;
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

/* The line has been silent for too long for the pending bytes to be continued. */
void ledd_receiver_silence(struct ledd_receiver *rx)
{
	if (rx->listening)
		find_reply(rx, true);
	discard(rx, rx->len, true);
}

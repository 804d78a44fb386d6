// SPDX-License-Identifier: GPL-2.0-or-later
/* Modbus RTU: a reply is known by its address, its function, its length and its CRC. */
#include <linux/crc16.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/compat.h"
#include "link/modbus.h"

#define BROADCAST_REST_MS	100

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

static u16 crc(const u8 *bytes, size_t len)
{
	return crc16(0xffff, bytes, len);
}

static void rtu_seal(struct ledd_request *request)
{
	put_unaligned_le16(crc(request->bytes, request->len), request->bytes + request->len);
	request->len += MODBUS_CRC_SIZE;
}

static size_t rtu_reply_len(const struct ledd_request *sent)
{
	size_t count = get_unaligned_be16(sent->bytes + 4);

	if (sent->len < READ_REQUEST_LEN)
		return 0;

	switch (reply_shape(sent->bytes[1])) {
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

static size_t rtu_announced_len(const struct ledd_request *request, const u8 *at, size_t len,
				bool silent)
{
	const u8 *sent = request->bytes;
	size_t expected;

	if (at[0] != sent[0])
		return 0;
	if (len == 1 || at[1] == (sent[1] | MODBUS_EXCEPTION))
		return EXCEPTION_LEN;
	if (at[1] != sent[1])
		return 0;

	expected = rtu_reply_len(request);
	if (!expected)
		return silent ? clamp_t(size_t, len, SHORTEST_LEN, LONGEST_LEN) : 0;
	if (reply_shape(sent[1]) == SHAPE_RECEIPT)
		return memcmp(at, sent, min(len, expected - MODBUS_CRC_SIZE)) ? 0 : expected;

	return len == 2 || at[2] == expected - READ_REPLY_OVERHEAD ? expected : 0;
}

static size_t sound_len(const u8 *at, size_t len, size_t expected)
{
	return expected <= len && !crc(at, expected) ? expected : 0;
}

static size_t rtu_stray_len(const u8 *at, size_t len)
{
	if (len < EXCEPTION_LEN || at[0] > MODBUS_MAX_ADDRESS)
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

static bool rtu_open(const u8 *at, size_t len, struct ledd_reply *reply)
{
	if (crc(at, len))
		return false;

	reply->len = len - 1 - MODBUS_CRC_SIZE;
	memcpy(reply->pdu, at + 1, reply->len);
	return true;
}

static void rtu_judge(const struct ledd_request *request, struct ledd_reply *reply)
{
	reply->verdict = LEDD_TAKEN;
	if (!(reply->pdu[0] & MODBUS_EXCEPTION))
		return;

	reply->code = reply->pdu[1];
	switch (reply->code) {
	case MODBUS_ACKNOWLEDGE:
		reply->verdict = request->flags & LEDD_IS_COMMAND ? LEDD_TAKEN : LEDD_BUSY;
		break;
	case MODBUS_DEVICE_BUSY:
		reply->verdict = LEDD_BUSY;
		break;
	case MODBUS_DEVICE_FAILURE:
	case MODBUS_NO_GATEWAY_PATH:
	case MODBUS_NO_TARGET_REPLY:
		reply->verdict = LEDD_FAILING;
		break;
	default:
		reply->verdict = LEDD_REFUSED;
	}
}

static void rtu_explain(const struct ledd_reply *reply, struct ledd_reason *why)
{
	static const char *const names[] = {
		[MODBUS_ILLEGAL_FUNCTION] = "illegal function",
		[MODBUS_ILLEGAL_ADDRESS] = "illegal data address",
		[0x03] = "illegal data value",
		[MODBUS_DEVICE_FAILURE] = "device failure",
		[MODBUS_ACKNOWLEDGE] = "still working",
		[MODBUS_DEVICE_BUSY] = "device busy",
		[0x07] = "negative acknowledge",
		[0x08] = "memory parity error",
		[MODBUS_NO_GATEWAY_PATH] = "gateway path unavailable",
		[MODBUS_NO_TARGET_REPLY] = "gateway target device failed to respond",
	};
	u8 code = reply->code;

	ledd_explain(why, "the display refused it with Modbus exception %02X, %s", code,
		     code < ARRAY_SIZE(names) && names[code] ? names[code] : "unknown");
}

/* Another address's frame is that device's own late reply, but no device has address 0. */
static bool rtu_explain_misfit(const struct ledd_request *request, const u8 *heard,
			       struct ledd_reason *why)
{
	const u8 *sent = request->bytes;
	bool is_single = sent[1] == MODBUS_WRITE_COIL || sent[1] == MODBUS_WRITE_REGISTER;

	if (heard[0] != sent[0] && heard[0] != MODBUS_BROADCAST)
		return false;

	if (heard[0] != sent[0])
		ledd_explain(why, "the reply to address %u came from address %u", sent[0],
			     heard[0]);
	else if (heard[1] != sent[1])
		ledd_explain(why, "address %u answered function %02u, not %02u", sent[0],
			     heard[1] & ~MODBUS_EXCEPTION, sent[1]);
	else if (reply_shape(sent[1]) == SHAPE_RECEIPT)
		ledd_explain(why, "address %u acknowledged start %u and %s %u, not %u and %u",
			     sent[0], get_unaligned_be16(heard + 2), is_single ? "value" : "count",
			     get_unaligned_be16(heard + 4), get_unaligned_be16(sent + 2),
			     get_unaligned_be16(sent + 4));
	else
		ledd_explain(why, "address %u answered with %u bytes of data, not %zu", sent[0],
			     heard[2], rtu_reply_len(request) - READ_REPLY_OVERHEAD);

	return true;
}

static void rtu_probe(struct ledd_request *request)
{
	ledd_modbus_read(request, request->address, 0, 1);
}

const struct ledd_framing ledd_rtu = {
	.name = "Modbus",
	.max_address = MODBUS_MAX_ADDRESS,
	.broadcast_rest_ms = BROADCAST_REST_MS,
	.seal = rtu_seal,
	.stray_len = rtu_stray_len,
	.reply_len = rtu_reply_len,
	.announced_len = rtu_announced_len,
	.open = rtu_open,
	.judge = rtu_judge,
	.explain = rtu_explain,
	.explain_misfit = rtu_explain_misfit,
	.probe = rtu_probe,
};

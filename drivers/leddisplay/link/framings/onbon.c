// SPDX-License-Identifier: GPL-2.0-or-later
/* Onbon's BX cards: a header, the model's body and a CRC, escaped, between A5s and a 5A. */
#include <linux/crc16.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/compat.h"
#include "link/frame.h"

#define START		0xa5
#define STARTS		8
#define END		0x5a

/* START and END go as the code above them and a 2, and that code as itself and a 1. */
#define ESCAPED_MARKER	2
#define ESCAPED_ITSELF	1

#define DESTINATION_AT	0
#define SOURCE_AT	2
#define MODE_AT		9
#define CARD_TYPE_AT	10
#define VERSION_AT	11
#define BODY_LEN_AT	12
#define HEADER_LEN	14
#define CRC_LEN		2

#define HOST		0x8000
#define ALL_CARDS	0xffff
#define AREA_FIRST	1	/* a dynamic area may lie over a stored programme, and hides it */
#define ANY_CARD	0xfe
#define VERSION		2

/* A reply's body: the group, whether it is a refusal, an error code, and two more bytes. */
#define REPLY_GROUP	0xa0
#define REFUSAL_AT	1
#define ERROR_AT	2
#define REPLY_BODY_LEN	5
#define LONGEST_REPLY	64

enum error { BAD_GROUP = 1, BAD_COMMAND, BUSY, NO_MEMORY, BAD_CRC, FLASH = 7, NO_FONT = 12 };

static bool is_marker(u8 byte)
{
	return byte == START || byte == END;
}

static bool is_escape(u8 byte)
{
	return is_marker(byte - 1);
}

/* From the end, so that it can be done in place. */
static void onbon_seal(struct ledd_request *request)
{
	unsigned int len = HEADER_LEN + request->len, i;
	u8 *bytes = request->bytes, *out;

	memmove(bytes + HEADER_LEN, bytes, request->len);
	memset(bytes, 0, HEADER_LEN);
	put_unaligned_le16(request->address ?: ALL_CARDS, bytes + DESTINATION_AT);
	put_unaligned_le16(HOST, bytes + SOURCE_AT);
	bytes[MODE_AT] = AREA_FIRST;
	bytes[CARD_TYPE_AT] = ANY_CARD;
	bytes[VERSION_AT] = VERSION;
	put_unaligned_le16(request->len, bytes + BODY_LEN_AT);
	put_unaligned_le16(crc16(0, bytes, len), bytes + len);
	len += CRC_LEN;

	request->len = STARTS + len + 1;
	for (i = 0; i < len; i++)
		request->len += is_marker(bytes[i]) || is_escape(bytes[i]);

	out = bytes + request->len;
	*--out = END;
	while (len--) {
		u8 byte = bytes[len];

		if (is_marker(byte) || is_escape(byte))
			*--out = is_marker(byte) ? ESCAPED_MARKER : ESCAPED_ITSELF;
		*--out = byte + is_marker(byte);
	}
	memset(bytes, START, STARTS);
}

static_assert(STARTS + 2 * (HEADER_LEN + CRC_LEN) + 1 <= LEDD_ONBON_ENVELOPE);

/* Up to its END. More than @len if that has yet to come, and 0 if no reply starts here. */
static size_t frame_len(const u8 *at, size_t len)
{
	const u8 *end;

	if (*at != START)
		return 0;

	end = memchr(at, END, min_t(size_t, len, LONGEST_REPLY));
	if (end)
		return end + 1 - at;

	return len < LONGEST_REPLY ? len + 1 : 0;
}

/* Leaves header and body of a whole frame in @plain. Gives their length if it is a sound reply. */
static size_t unpack(const u8 *at, size_t len, u8 plain[LONGEST_REPLY])
{
	const u8 *end = at + len - 1;
	size_t count = 0;

	while (*at == START)
		at++;
	for (; at < end; at++) {
		plain[count] = *at;
		if (is_escape(*at)) {
			at++;
			if (*at != ESCAPED_MARKER && *at != ESCAPED_ITSELF)
				return 0;
			plain[count] -= *at == ESCAPED_MARKER;
		}
		count++;
	}

	if (count <= HEADER_LEN + ERROR_AT + CRC_LEN || crc16(0, plain, count))
		return 0;

	count -= CRC_LEN;
	if (get_unaligned_le16(plain + DESTINATION_AT) != HOST ||
	    get_unaligned_le16(plain + BODY_LEN_AT) != count - HEADER_LEN ||
	    plain[HEADER_LEN] != REPLY_GROUP)
		return 0;

	return count;
}

static size_t onbon_stray_len(const u8 *at, size_t len)
{
	size_t whole = frame_len(at, len);
	u8 plain[LONGEST_REPLY];

	if (whole && whole <= len && unpack(at, whole, plain))
		return whole;

	return ledd_one_way.stray_len(at, len);
}

static size_t onbon_reply_len(const struct ledd_request *sent)
{
	return STARTS + HEADER_LEN + REPLY_BODY_LEN + CRC_LEN + 1;
}

/* A card may give its own type for ANY_CARD, so only the addresses are compared. */
static size_t onbon_announced_len(const struct ledd_request *sent, const u8 *at, size_t len,
				  bool silent)
{
	size_t whole = frame_len(at, len);
	u8 plain[LONGEST_REPLY];

	if (!whole || whole > len)
		return whole;

	return unpack(at, whole, plain) && get_unaligned_le16(plain + SOURCE_AT) == sent->address ?
	       whole : 0;
}

static bool onbon_open(const u8 *at, size_t len, struct ledd_reply *reply)
{
	u8 plain[LONGEST_REPLY];
	size_t count = unpack(at, len, plain);

	if (!count)
		return false;

	reply->len = count - HEADER_LEN;
	memcpy(reply->pdu, plain + HEADER_LEN, reply->len);
	return true;
}

static void onbon_judge(const struct ledd_request *request, struct ledd_reply *reply)
{
	reply->code = reply->pdu[ERROR_AT];
	switch (reply->code) {
	case 0:
		reply->verdict = reply->pdu[REFUSAL_AT] ? LEDD_REFUSED : LEDD_TAKEN;
		break;
	case BUSY:
		reply->verdict = LEDD_BUSY;
		break;
	case BAD_CRC:
		reply->verdict = LEDD_DAMAGED;
		break;
	case NO_MEMORY:
	case FLASH:
		reply->verdict = LEDD_FAILING;
		break;
	default:
		reply->verdict = LEDD_REFUSED;
	}
}

static void onbon_explain(const struct ledd_reply *reply, struct ledd_reason *why)
{
	static const char *const names[] = {
		[BAD_GROUP] = "no such group of commands",
		[BAD_COMMAND] = "no such command",
		[BUSY] = "busy",
		[NO_MEMORY] = "out of memory",
		[BAD_CRC] = "bad CRC",
		[FLASH] = "flash failure",
		[NO_FONT] = "no such font",
	};
	u8 code = reply->code;

	ledd_explain(why, "the card refused it with error %02X, %s", code,
		     code < ARRAY_SIZE(names) && names[code] ? names[code] : "unknown");
}

const struct ledd_framing ledd_onbon = {
	.max_address = U8_MAX,
	.seal = onbon_seal,
	.stray_len = onbon_stray_len,
	.reply_len = onbon_reply_len,
	.announced_len = onbon_announced_len,
	.open = onbon_open,
	.judge = onbon_judge,
	.explain = onbon_explain,
};

/* For address 0, which the cards know by another. */
const struct ledd_framing ledd_onbon_to_all = {
	.max_address = U8_MAX,
	.seal = onbon_seal,
	.stray_len = onbon_stray_len,
};

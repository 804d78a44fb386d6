// SPDX-License-Identifier: GPL-2.0
/*
 * The guidance sign's text unit. Related signs take each write at 1500H as a
 * whole message, so any change sends the message from its start.
 */
#include <linux/kernel.h>

#include "link/modbus.h"
#include "models/signs/charset.h"
#include "models/signs/guidance.h"

#define MESSAGE_ADDRESS		0x1500
#define FIRST_FONT		1

/* The kernel's table is GBK, which fills gaps in GB2312's rows with codes that the sign lacks. */
static bool gb2312_has(const u8 *code, int len)
{
	static const struct {
		u16 first;
		u16 last;
	} ranges[] = {
		{ 0xa1a1, 0xa1fe }, { 0xa2b1, 0xa2e2 }, { 0xa2e5, 0xa2ee }, { 0xa2f1, 0xa4f3 },
		{ 0xa5a1, 0xa5f6 }, { 0xa6a1, 0xa6b8 }, { 0xa6c1, 0xa6d8 }, { 0xa7a1, 0xa7c1 },
		{ 0xa7d1, 0xa7f1 }, { 0xa8a1, 0xa8ba }, { 0xa8c5, 0xa8e9 }, { 0xa9a4, 0xa9ef },
		{ 0xb0a1, 0xd7f9 }, { 0xd8a1, 0xf7fe },
	};
	unsigned int i;
	u16 pair;

	if (len != 2 || code[1] < 0xa1)
		return false;

	pair = code[0] << 8 | code[1];
	for (i = 0; i < ARRAY_SIZE(ranges); i++)
		if (pair >= ranges[i].first && pair <= ranges[i].last)
			return true;

	return false;
}

static const struct ledd_charset gb2312 = { .has = gb2312_has, .line_break = "\x1b\n" };

void ledd_sign_put_text(const struct ledd_access *access, const u8 *text, unsigned int len)
{
	unsigned int i;

	for (i = 0; i < 2 * SIGN_TEXT_WORDS; i++) {
		ledd_image_put(access, SIGN_TEXT + i / 2, sign_byte_mask(i), i < len ? text[i] : 0);
		if (i <= len)
			ledd_image_doubt(access, SIGN_TEXT + i / 2, sign_byte_mask(i));
	}
}

int ledd_sign_text_set(const struct ledd_access *access, const struct ledd_value *value)
{
	u8 text[2 * SIGN_TEXT_WORDS];
	int len;

	len = ledd_charset_encode(&gb2312, access, value, text, access->unit->num_chars);
	if (len < 0)
		return len;

	ledd_sign_put_text(access, text, len);
	return 0;
}

int ledd_sign_text_get(const struct ledd_access *access, struct ledd_value *value)
{
	u8 text[2 * SIGN_TEXT_WORDS];
	unsigned int len;

	for (len = 0; len < access->unit->num_chars; len++) {
		int byte = ledd_image_peek(access, SIGN_TEXT + len / 2, sign_byte_mask(len));

		if (byte < 0)
			return byte;
		text[len] = byte;
	}

	return ledd_charset_decode(&gb2312, access, text, len, value);
}

/* One past the register that holds the text's terminator. */
unsigned int ledd_sign_message_end(const struct sign *sign, const struct ledd_state *state)
{
	unsigned int index = SIGN_TEXT;

	if (ledd_image_is_blind(&sign->image) && !wanted_of(state)[SIGN_TEXT].owned)
		return SIGN_TEXT;

	while (index < SIGN_TEXT + sign_words(sign))
		if (!(ledd_image_merged(&sign->image, state, index++) & LOW_BYTE))
			break;

	return index;
}

static void build_first_piece(struct sign *sign, const struct ledd_state *state,
			      struct ledd_request *request)
{
	struct ledd_image *image = &sign->image;

	/* A sign that has shown nothing yet may report a font that it would refuse. */
	if (!(sign->held[SIGN_FONT].value & HIGH_BYTE))
		sign->held[SIGN_FONT].value |= FIRST_FONT << 8;

	ledd_modbus_write(request, image->unit.address, MESSAGE_ADDRESS);
	ledd_modbus_append(request, SIGN_UNIT);
	ledd_image_append(image, state, SIGN_EFFECT,
			  min(sign->message_end - SIGN_EFFECT, image->max_write - 1), request);
}

int ledd_sign_message_next(struct sign *sign, const struct ledd_state *state,
			   struct ledd_request *request, struct ledd_reason *why)
{
	unsigned int size = SIGN_TEXT + sign_words(sign) - SIGN_EFFECT;
	const struct ledd_wanted *beyond = &wanted_of(state)[SIGN_EFFECT + size];
	struct ledd_image *image = &sign->image;
	unsigned int next = sign->message_next;
	int last;

	if (next && next < sign->message_end) {
		sign->frame = SIGN_FRAME_MESSAGE;
		ledd_modbus_write(request, image->unit.address,
				  MESSAGE_ADDRESS + 1 + next - SIGN_EFFECT);
		ledd_image_append(image, state, next,
				  min(sign->message_end - next, image->max_write), request);
		return 1;
	}

	/* The text may have been written before the sign told its size. */
	if (beyond->value & beyond->owned)
		return ledd_fail(why, -EREMOTEIO, "text is longer than the sign's %u bytes",
				 image->unit.num_chars);

	last = ledd_image_last_stale(image, state, SIGN_EFFECT, size);
	if (last < 0)
		return 0;
	if (ledd_image_read_first(image, state, SIGN_EFFECT, size, request))
		return 1;

	sign->frame = SIGN_FRAME_MESSAGE;
	sign->message_end = max_t(unsigned int, last + 1, ledd_sign_message_end(sign, state));
	build_first_piece(sign, state, request);

	return 1;
}

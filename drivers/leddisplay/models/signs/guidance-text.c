// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The guidance sign's text unit. Related signs take each write at 1500H as a
 * whole message, so any change sends the message from its start.
 *
 * A text of several pieces starts with a zero, so that the sign shows nothing,
 * until all of them are there. Its first register then goes in a frame of its own.
 */
#include <linux/kernel.h>

#include "link/modbus.h"
#include "models/signs/charset.h"
#include "models/signs/guidance.h"

#define MESSAGE_ADDRESS		0x1500

/* Enough to find out, one after the other, that neither the pieces nor the text read back. */
#define MOST_MESSAGE_TRIES	(2 * SIGN_MISREADS + 1)

static const struct ledd_charset gb2312 = { .has = ledd_gb2312_has, .line_break = "\x1b\n" };

void ledd_sign_put_text(const struct ledd_access *access, const u8 *text, unsigned int len)
{
	unsigned int i;

	for (i = 0; i < 2 * SIGN_TEXT_WORDS; i++) {
		ledd_image_put(access, SIGN_TEXT + i / 2, sign_byte_mask(i), i < len ? text[i] : 0);
		if (i <= len)
			ledd_image_doubt(access, SIGN_TEXT + i / 2);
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
	const struct ledd_held *own = &sign->held[SIGN_TEXT];
	unsigned int index = SIGN_TEXT;

	/* A text of the sign's own goes back to it only if it could be read. */
	if (!wanted_of(state)[SIGN_TEXT].owned && (!own->known || own->value == U16_MAX))
		return SIGN_TEXT;

	while (index < SIGN_TEXT + sign_words(sign))
		if (!(ledd_image_merged(&sign->image, state, index++) & LOW_BYTE))
			break;

	return index;
}

static unsigned int first_piece_end(const struct sign *sign)
{
	return SIGN_EFFECT + sign->image.max_write - 1;
}

static bool is_long(const struct sign *sign, const struct ledd_state *state)
{
	return wanted_of(state)[SIGN_TEXT].owned &&
	       ledd_sign_message_end(sign, state) > first_piece_end(sign);
}

void ledd_sign_message_begin(struct sign *sign, const struct ledd_state *state, bool refresh)
{
	sign->message_next = 0;
	sign->message_end = 0;
	sign->message_tries = 0;

	/* A message carries the sign's own text back to it, so that must be read afresh. */
	if (!wanted_of(state)[SIGN_TEXT].owned)
		ledd_image_forget(&sign->image, SIGN_TEXT, SIGN_TEXT_WORDS);
	/* What cannot be verified is repeated, unless the sign would go dark meanwhile. */
	else if (refresh && sign_is_opaque(sign) && !is_long(sign, state))
		ledd_image_forget(&sign->image, SIGN_TEXT, 1);
}

/* Takes the reply to a check of the text, before the image does. */
void ledd_sign_judge_mirror(struct sign *sign, const struct ledd_state *state,
			    const struct ledd_reply *reply)
{
	const struct ledd_held *held = &sign->held[SIGN_TEXT_STATUS];
	unsigned int i = SIGN_TEXT - SIGN_TEXT_STATUS;
	bool agrees = true;

	if (sign_is_opaque(sign))
		return;
	if (reply->verdict != LEDD_TAKEN) {
		/* A virtual link gives exception 01 only for as long as it lasts. */
		sign->misreads += reply->verdict == LEDD_REFUSED &&
				  reply->code != MODBUS_ILLEGAL_FUNCTION;
		return;
	}
	if (!wanted_of(state)[SIGN_TEXT].value ||
	    ledd_image_stale_bits(&sign->image, state, SIGN_TEXT))
		return;

	for (; i < sign->image.flight.count; i++)
		agrees &= !((held[i].value ^ ledd_modbus_register(reply, i)) & held[i].known);

	ledd_image_witness(&sign->image, agrees);
	sign->mirrors_text |= agrees;
	sign->misreads = sign->mirrors_text ? 0 : sign->misreads + 1;
}

static void write_piece(struct sign *sign, const struct ledd_state *state, unsigned int index,
			unsigned int count, struct ledd_request *request)
{
	ledd_modbus_write(request, sign->image.unit.address,
			  MESSAGE_ADDRESS + 1 + index - SIGN_EFFECT);
	ledd_image_append(&sign->image, state, index, count, request);
}

static void write_first_piece(struct sign *sign, const struct ledd_state *state,
			      struct ledd_request *request)
{
	struct ledd_image *image = &sign->image;

	ledd_sign_fill_in(sign, state, SIGN_EFFECT, SIGN_TEXT);
	ledd_modbus_write(request, image->unit.address, MESSAGE_ADDRESS);
	ledd_modbus_append(request, SIGN_UNIT);
	ledd_image_append(image, state, SIGN_EFFECT,
			  min(sign->message_end, first_piece_end(sign)) - SIGN_EFFECT, request);
	if (is_long(sign, state))
		ledd_image_zero(image, SIGN_TEXT, request);
}

/* A sign that lost power between two pieces has acknowledged each, so they are read back. */
static void unveil(struct sign *sign, const struct ledd_state *state, struct ledd_request *request)
{
	struct ledd_image *image = &sign->image;

	if (!image->guarded && !ledd_image_is_blind(image) && !sign->hides_pieces &&
	    !sign_is_opaque(sign)) {
		ledd_image_read(image, SIGN_TEXT, ledd_sign_message_end(sign, state) - SIGN_TEXT,
				request);
		ledd_image_guard(image, request);
		return;
	}

	write_piece(sign, state, SIGN_TEXT, 1, request);
}

static int start_message(struct sign *sign, const struct ledd_state *state,
			 struct ledd_request *request, struct ledd_reason *why)
{
	unsigned int size = SIGN_TEXT + sign_words(sign) - SIGN_EFFECT;
	const struct ledd_wanted *beyond = &wanted_of(state)[SIGN_EFFECT + size];
	struct ledd_image *image = &sign->image;
	int last;

	/* The text may have been written before the sign told its size. */
	if (beyond->value & beyond->owned)
		return ledd_fail(why, -EREMOTEIO, "text is longer than the sign's %u bytes",
				 image->unit.num_chars);

	if (sign_is_opaque(sign) && !sign->misreads_told) {
		ledd_explain(why, "the sign does not read its text back, so it cannot be verified");
		sign->misreads_told = true;
	}

	last = ledd_image_last_stale(image, state, SIGN_EFFECT, size);
	if (last < 0)
		return 0;
	if (sign->message_tries >= MOST_MESSAGE_TRIES)
		return ledd_fail(why, -EREMOTEIO,
				 "the sign does not take a text in pieces; see max-write-registers");
	if (!sign_is_opaque(sign) && !sign->message_end &&
	    ledd_image_read_first(image, state, SIGN_EFFECT, size, request))
		return 1;

	sign->frame = SIGN_FRAME_MESSAGE;
	sign->message_end = max_t(unsigned int, last + 1, ledd_sign_message_end(sign, state));
	write_first_piece(sign, state, request);

	return 1;
}

int ledd_sign_message_next(struct sign *sign, const struct ledd_state *state,
			   struct ledd_request *request, struct ledd_reason *why)
{
	unsigned int next = sign->message_next;

	if (!next)
		return start_message(sign, state, request, why);

	sign->frame = SIGN_FRAME_MESSAGE;
	if (next < sign->message_end)
		write_piece(sign, state, next, min(sign->message_end - next, sign->image.max_write),
			    request);
	else
		unveil(sign, state, request);

	return 1;
}

static void take_guard(struct sign *sign, const struct ledd_state *state)
{
	struct ledd_image *image = &sign->image;

	if (ledd_image_last_stale(image, state, SIGN_TEXT + 1, image->flight.count - 1) < 0)
		return;

	sign->message_next = 0;
	sign->hides_pieces = ++sign->message_tries >= SIGN_MISREADS;
}

/* Like a model's done(). */
bool ledd_sign_message_done(struct sign *sign, const struct ledd_state *state,
			    const struct ledd_reply *reply)
{
	static const struct ledd_reply as_if_accepted = { LEDD_TAKEN };
	struct ledd_image *image = &sign->image;
	unsigned int index = image->flight.index;
	bool is_refused = reply->verdict == LEDD_REFUSED;

	/* The zeros behind the terminator are a courtesy. */
	if (is_refused && image->flight.is_write && index > SIGN_TEXT &&
	    index >= ledd_sign_message_end(sign, state))
		reply = &as_if_accepted;

	ledd_image_done(image, state, reply);
	if (image->flight.is_guard && is_refused) {
		sign->hides_pieces = true;
		return true;
	}
	if (reply->verdict != LEDD_TAKEN)
		return false;

	if (image->flight.is_guard) {
		take_guard(sign, state);
	} else if (index == SIGN_TEXT) {
		sign->message_next = 0;
		sign->message_tries++;
		/* What could not be read back before is read back now. */
		if (sign->hides_pieces && !sign_is_opaque(sign))
			sign->check[SIGN_CHECK_TEXT] = 0;
	} else {
		sign->message_next = index + image->flight.count;
		if (sign->message_next >= sign->message_end && !is_long(sign, state))
			sign->message_next = 0;
	}

	return true;
}

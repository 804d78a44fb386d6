// SPDX-License-Identifier: GPL-2.0-or-later
/* The files of every text sign, and the rules for its text. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/segments/quantity.h"
#include "models/signs/equivalents.h"
#include "models/text/text-sign.h"

/* For a protocol's check(). Full-width characters may have turned into these. */
int ledd_text_sign_refuse(const u8 *text, unsigned int len, const char *reserved,
			  struct ledd_reason *why)
{
	for (; len--; text++)
		if (strchr(reserved, *text))
			return ledd_fail(why, -EILSEQ,
					 "text holds '%c', which the sign would take for a code",
					 *text);

	return 0;
}

/* Likewise, where a character beyond ASCII takes several bytes of a frame. */
int ledd_text_sign_fit(const u8 *text, unsigned int len, unsigned int bytes_beyond_ascii,
		       unsigned int room, struct ledd_reason *why)
{
	unsigned int needed = 0;

	while (len--)
		needed += isascii(text[len]) ? 1 : bytes_beyond_ascii;
	if (needed <= room)
		return 0;

	return ledd_fail(why, -ERANGE,
			 "text needs %u bytes, with %u for each character beyond ASCII, and a frame has %u",
			 needed, bytes_beyond_ascii, room);
}

/* Returns how many it has put in @out. */
unsigned int ledd_text_sign_dashes(const struct text_sign *sign, u8 *out)
{
	unsigned int len = min_t(unsigned int, strlen(LEDD_DASHES), sign->columns);

	memcpy(out, LEDD_DASHES, len);
	return len;
}

static int text_get(const struct ledd_access *access, struct ledd_value *value)
{
	const struct text_state *state = to_text_state(access->state);
	const struct text_sign *sign = to_text_sign(access->unit);

	if (!access->state->expired)
		return ledd_charset_decode(&sign->charset, access, state->text, state->len, value);

	value->len = ledd_text_sign_dashes(sign, (u8 *)value->text);
	return 0;
}

/* For a text that the sign has room for, and so has no more characters than that. */
static bool is_quantity(const struct ledd_value *value)
{
	struct ledd_text text = ledd_text(value->text, value->len);
	struct ledd_quantity quantity = { };
	u8 ascii[TEXT_MAX_BYTES];
	struct ledd_reason unused;
	unsigned int len = 0;
	int c;

	while (len < sizeof(ascii) && (c = ledd_next_visible(&text, &unused)) >= 0) {
		/* A word processor's dash may be a minus, and any other letter part of a unit. */
		const u16 *plain = ledd_equivalent(c, 0);

		c = plain && !plain[1] && isascii(*plain) ? *plain : ledd_text_narrow(c);
		ascii[len++] = c <= '~' ? c : '?';
	}

	return ledd_quantity_read(&quantity, ascii, &len, (struct ledd_slack){ });
}

static int text_set(const struct ledd_access *access, const struct ledd_value *value)
{
	struct text_sign *sign = to_text_sign(access->unit);
	struct text_state *state = to_text_state(access->state);
	const struct text_protocol *protocol = text_protocol(sign);
	int len, err;

	memset(state->text, 0, sizeof(state->text));
	len = ledd_charset_encode(&sign->charset, access, value, state->text, sign->unit.num_chars);
	if (len < 0)
		return len;

	/* Part of a number that scrolls by is another number. */
	if (len > sign->columns && is_quantity(value))
		return ledd_fail(access->why, -ERANGE,
				 "the number needs %d characters, and the sign shows %u at once (num-chars)",
				 len, sign->columns);

	state->len = len;
	ledd_touch(access, TEXT_PART);
	err = protocol->check(sign, state->text, len, access->why);
	sign->is_written |= !err;

	return err;
}

static int length_limit(const struct ledd_unit *unit)
{
	return unit->num_chars;
}

static int brightness_limit(const struct ledd_unit *unit)
{
	return to_text_sign(unit)->max_brightness;
}

static int max_brightness_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = brightness_limit(access->unit);
	return 0;
}

static int brightness_get(const struct ledd_access *access, struct ledd_value *value)
{
	const struct text_state *state = to_text_state(access->state);

	value->number = state->is_dark ? 0 : state->level ?: brightness_limit(access->unit);
	return 0;
}

static int brightness_set(const struct ledd_access *access, const struct ledd_value *value)
{
	struct text_state *state = to_text_state(access->state);

	if (state->is_dark || !value->number)
		ledd_touch(access, TEXT_PART);
	state->is_dark = !value->number;
	if (state->is_dark)
		return 0;

	state->level = value->number;
	ledd_touch(access, TEXT_LEVEL_PART);
	return 0;
}

static int color_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = to_text_state(access->state)->color;
	return 0;
}

static int color_set(const struct ledd_access *access, const struct ledd_value *value)
{
	to_text_state(access->state)->color = value->number;
	ledd_touch(access, TEXT_PART);
	return 0;
}

static int blink_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = to_text_state(access->state)->blink;
	return 0;
}

static int blink_set(const struct ledd_access *access, const struct ledd_value *value)
{
	to_text_state(access->state)->blink = value->number;
	ledd_touch(access, TEXT_PART);
	return 0;
}

static const char *const colors[TEXT_COLORS + 1] = { "default", "red", "green", "yellow" };

static const struct ledd_property properties[] = {
	{ .name = "text", .type = LEDD_TEXT, .flags = LEDD_CONTENT, .limit = length_limit,
	  .get = text_get, .set = text_set },
	{ .name = "brightness", .type = LEDD_LEVEL, .needs = LEDD_HAS_BRIGHTNESS,
	  .limit = brightness_limit, .get = brightness_get, .set = brightness_set },
	{ .name = "max_brightness", .type = LEDD_INT, .needs = LEDD_HAS_BRIGHTNESS,
	  .limit = brightness_limit, .get = max_brightness_get },
	{ .name = "blink", .type = LEDD_BOOL, .needs = LEDD_HAS_BLINK, .get = blink_get,
	  .set = blink_set },
	{ .name = "color", .type = LEDD_ENUM, .needs = LEDD_HAS_COLOR, .choices = colors,
	  .get = color_get, .set = color_set },
	{ }
};

const struct ledd_folder ledd_text_sign_folders[] = {
	{ .properties = properties },
	{ }
};

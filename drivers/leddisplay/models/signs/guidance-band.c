// SPDX-License-Identifier: GPL-2.0-or-later
/* The guidance sign's light band: written as runs of one colour, read back as nibbles. */
#include <linux/bitmap.h>
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/text.h"
#include "link/modbus.h"
#include "models/signs/guidance.h"

#define COMMAND_ADDRESS		0x1700
#define HEADER_REGISTERS	2
#define BLOCK_REGISTERS		3
#define MAX_BLOCKS		16

#define BETWEEN_GROUPS		" ,;"

const char *const ledd_sign_band_colors[] = { "off", "red", "green", "yellow", NULL };
#define COLORS			(ARRAY_SIZE(ledd_sign_band_colors) - 1)

static unsigned int index_of(unsigned int segment)
{
	return SIGN_BAND + segment / SEGMENTS_A_REGISTER;
}

static u16 mask_of(unsigned int segment)
{
	return 0xf000 >> 4 * (segment % SEGMENTS_A_REGISTER);
}

/* The colour that a user gave a segment, or -1. */
static int written_color(const struct ledd_state *state, unsigned int segment)
{
	const struct ledd_wanted *wanted = &wanted_of(state)[index_of(segment)];
	u16 mask = mask_of(segment);

	return wanted->owned & mask ? (wanted->value & mask) >> __ffs(mask) : -1;
}

/* That of all the others, or -1 if the band has never expired. */
static int fill_color(const struct ledd_state *state)
{
	const struct ledd_wanted *fill = &wanted_of(state)[SIGN_BAND_FILL];

	if (state->expired & BIT(SIGN_BAND_TEXT))
		return ledd_setting(state, SIGN_BAND_TEXT, LEDD_COLOR, SIGN_BAND_OFF);

	return fill->owned ? fill->value : -1;
}

bool ledd_sign_band_is_filled(const struct ledd_state *state)
{
	return fill_color(state) >= 0;
}

/* A sign that has not told its size might refuse a frame for more than it has taken before. */
static int wanted_color(const struct sign *sign, const struct ledd_state *state,
			unsigned int segment)
{
	int color = written_color(state, segment);

	return color < 0 && (sign->has_told_size || segment < sign->band_reached) ?
	       fill_color(state) : color;
}

void ledd_sign_band_expire(const struct ledd_access *access)
{
	ledd_image_release(access, SIGN_BAND, SIGN_TEMPERATURE - SIGN_BAND);
	ledd_touch(access, SIGN_PART_BAND);
}

static int shown_color(const struct ledd_access *access, unsigned int segment)
{
	const struct sign *sign = to_sign(access->unit);
	int color = wanted_color(sign, access->state, segment);

	if ((segment >= SIGN_LISTED_SEGMENTS && sign->tail_unreadable) ||
	    (color >= 0 && !access->live))
		return color;

	return ledd_image_peek(access, index_of(segment), mask_of(segment));
}

/* One group for each colour, in the order in which they first appear. */
int ledd_sign_band_get(const struct ledd_access *access, struct ledd_value *value)
{
	unsigned int count = sign_segments(to_sign(access->unit));
	DECLARE_BITMAP(group, SIGN_MAX_SEGMENTS);
	unsigned int first, segment, listed = 0;

	value->len = 0;
	for (first = 0; first < count; first++) {
		int color = shown_color(access, first);

		if (color < 0 || color >= COLORS || (listed & BIT(color)))
			continue;
		listed |= BIT(color);

		bitmap_zero(group, SIGN_MAX_SEGMENTS);
		for (segment = first; segment < count; segment++)
			__assign_bit(segment, group, shown_color(access, segment) == color);
		value->len += scnprintf(value->text + value->len, LEDDISPLAY_TEXT_SIZE - value->len,
					"%s%*pbl:%s", value->len ? " " : "", count, group,
					ledd_sign_band_colors[color]);
	}

	return listed || access->live ? 0 : -ENODATA;
}

int ledd_sign_band_shown(const struct ledd_access *access, struct ledd_value *value)
{
	/* Its one error is that there is nothing to list. */
	ledd_sign_band_get(access, value);
	return 0;
}

/* Takes the first group off @words. A colon before a digit is part of a range, as in 0-9:1/2. */
static int set_group(const struct ledd_access *access, char **words)
{
	unsigned int count = sign_segments(to_sign(access->unit)), segment;
	DECLARE_BITMAP(group, SIGN_MAX_SEGMENTS);
	int color = -EINVAL, err = -EINVAL;
	char *ranges = *words, *colon = strchr(ranges, ':');

	while (colon && isdigit(colon[1]))
		colon = strchr(colon + 1, ':');
	if (colon) {
		*colon++ = '\0';
		*words = colon + strspn(colon, " ");
		color = ledd_text_choice(ledd_sign_band_colors, strsep(words, BETWEEN_GROUPS));
		err = count ? bitmap_parselist(ranges, group, count) : -ERANGE;
	}
	if (err == -ERANGE || err == -EOVERFLOW)
		return ledd_fail(access->why, -ERANGE, "the band has %u segments, counted from 0",
				 count);
	if (err || color < 0 || bitmap_empty(group, count))
		return ledd_fail(access->why, -EINVAL,
				 "segments takes ranges with off, red, green or yellow, as in '0-9:red 10-19,40:green'");

	for_each_set_bit(segment, group, count) {
		ledd_image_put(access, index_of(segment), mask_of(segment), color);
		ledd_image_doubt(access, index_of(segment));
	}
	if (!to_sign(access->unit)->has_told_size)
		ledd_touch(access, SIGN_PART_BEYOND_BAND);

	return 0;
}

int ledd_sign_band_set(const struct ledd_access *access, const struct ledd_value *value)
{
	char *words = value->text;
	int err;

	if (ledd_sign_band_is_filled(access->state))
		wanted_of(access->state)[SIGN_BAND_FILL] =
			(struct ledd_wanted){ fill_color(access->state), U16_MAX };

	do {
		err = set_group(access, &words);
		if (words)
			words += strspn(words, BETWEEN_GROUPS);
	} while (!err && words && *words);

	return err;
}

static bool is_stale(const struct sign *sign, const struct ledd_state *state, unsigned int segment)
{
	const struct ledd_held *held = &sign->held[index_of(segment)];
	int color = wanted_color(sign, state, segment);
	u16 mask = mask_of(segment);

	return color >= 0 && (~held->known | (held->value ^ color << __ffs(mask))) & mask;
}

/* Finds the next run of one colour, from @end on, that starts and ends in a stale segment. */
static bool next_run(const struct sign *sign, const struct ledd_state *state, unsigned int *first,
		     unsigned int *end)
{
	unsigned int segment = *end, count = sign_segments(sign);

	while (segment < count && !is_stale(sign, state, segment))
		segment++;
	if (segment >= count)
		return false;

	*first = segment;
	for (; segment < count; segment++) {
		if (wanted_color(sign, state, segment) != wanted_color(sign, state, *first))
			break;
		if (is_stale(sign, state, segment))
			*end = segment + 1;
	}

	return true;
}

bool ledd_sign_band_next(struct sign *sign, const struct ledd_state *state,
			 struct ledd_request *request)
{
	unsigned int most = min((sign->image.max_write - HEADER_REGISTERS) / BLOCK_REGISTERS,
				sign_size(sign, SIGN_BAND_BLOCKS, LOW_BYTE, MAX_BLOCKS) ?: 1);
	unsigned int blocks = 0, first, end = 0;

	while (blocks < most && next_run(sign, state, &first, &end))
		blocks++;
	if (!blocks)
		return false;

	sign->frame = SIGN_FRAME_BAND;
	sign->band_end = end;
	ledd_modbus_write(request, sign->image.unit.address, COMMAND_ADDRESS);
	ledd_modbus_append(request, SIGN_UNIT);
	ledd_modbus_append(request, blocks);
	for (end = 0; blocks-- && next_run(sign, state, &first, &end);) {
		ledd_modbus_append(request, first);
		ledd_modbus_append(request, end - first);
		ledd_modbus_append(request, wanted_color(sign, state, first));
	}

	return true;
}

/* The band's two parts meet at the sign's size, so the second is empty until that is known. */
void ledd_sign_band_copy(const struct sign *sign, bool beyond, struct ledd_state *to,
			 const struct ledd_state *from)
{
	unsigned int count = sign_segments(sign), border = index_of(count);
	u16 mask = U16_MAX >> 4 * (count % SEGMENTS_A_REGISTER);
	struct ledd_wanted *shared = &wanted_of(to)[border];
	const struct ledd_wanted *source = &wanted_of(from)[border];

	if (!beyond) {
		ledd_image_copy((struct ledd_span){ SIGN_BAND, border }, to, from);
		wanted_of(to)[SIGN_BAND_FILL] = wanted_of(from)[SIGN_BAND_FILL];
	}
	if (count == SIGN_MAX_SEGMENTS)
		return;

	if (beyond)
		ledd_image_copy((struct ledd_span){ border + 1, SIGN_TEMPERATURE }, to, from);
	else
		mask = ~mask;
	shared->value = (shared->value & ~mask) | (source->value & mask);
	shared->owned = (shared->owned & ~mask) | (source->owned & mask);
}

int ledd_sign_band_check_size(const struct sign *sign, const struct ledd_state *state,
			      struct ledd_reason *why)
{
	unsigned int segment;

	for (segment = sign_segments(sign); segment < SIGN_MAX_SEGMENTS; segment++)
		if (written_color(state, segment) >= 0)
			return ledd_fail(why, -EREMOTEIO, "the band has only %u segments",
					 sign_segments(sign));

	return 0;
}

/* The frame held every stale segment below band_end. */
void ledd_sign_band_done(struct sign *sign, const struct ledd_state *state,
			 const struct ledd_reply *reply)
{
	unsigned int segment;

	for (segment = 0; segment < sign->band_end; segment++) {
		struct ledd_held *held = &sign->held[index_of(segment)];
		u16 mask = mask_of(segment);

		if (!is_stale(sign, state, segment))
			continue;
		held->value &= ~mask;
		held->value |= wanted_color(sign, state, segment) << __ffs(mask);
		held->known &= ~mask;
		held->known |= reply->verdict == LEDD_TAKEN ? mask : 0;
	}
	if (ledd_may_have_arrived(reply))
		sign->band_reached = max(sign->band_reached, sign->band_end);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Onbon's BX-5K and 6K cards: one dynamic area, which is in RAM, over the whole panel. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/compat.h"
#include "models/table.h"
#include "models/text/text-sign.h"

#define LEVELS		15
#define MAX_PIXELS	4096
#define CHAR_PIXELS	8	/* in the smallest font; each larger one adds half of that */
#define PIXELS_A_UNIT	8	/* of x and width... */
#define IN_PIXELS	BIT(15)	/* ...unless they have this */
#define TIMEOUT_MS	2000
#define SLOWEST		24

/* The Chinese and the Latin font of one size. */
#define FONTS		"\\FO00%u\\FE00%u"
#define FONTS_LEN	12

/* The group, the command, a wish for a reply, and two bytes of options. */
#define WRITE_AREA	"\xa3\x06\x01\x00\x00"	/* without clearing it first */
#define SET_BRIGHTNESS	"\xa3\x02\x01\x02\x00"
#define BY_HAND		1

enum { RUN_FOR_EVER, RUN_UNTIL_TIMEOUT = 2 };
enum { EFFECT_STILL = 1, EFFECT_LEFTWARDS = 3 };
enum { SERIES_5K, SERIES_6K };

#define ONE_LINE	1
#define NO_WRAPPING	1
#define STAY_HALF_SECONDS	10

/* The offsets in what stands between the command and the text. All else there is 0. */
enum {
	AREA_COUNT = 1,
	AREA_LEN = 2,
	AREA_START = 4,
	AREA_X = 5,
	AREA_WIDTH = 9,
	AREA_HEIGHT = 11,
	AREA_RUN_MODE = 15,
	AREA_TIMEOUT = 16,
	AREA_LINES = 21,
	AREA_BREAKS = 22,
	AREA_EFFECT = 23,
	AREA_SPEED = 25,
	AREA_STAY = 26,
	AREA_TEXT_LEN = 27,
	AREA_HEAD_LEN = 31
};

/* Even if every byte needs an escape. */
#define MAX_TEXT \
	((LEDD_MAX_FRAME - LEDD_ONBON_ENVELOPE) / 2 - sizeof(WRITE_AREA "\\C1") - AREA_HEAD_LEN)

static_assert(MAX_TEXT <= TEXT_MAX_BYTES);

struct onbon {
	struct text_sign sign;
	u16 width;	/* in the card's own unit */
	u16 height;
	u8 speed;
	u8 font;
	bool names_font;
};

#define to_onbon(s)	container_of(s, struct onbon, sign)

static int onbon_configure(struct text_sign *sign, struct ledd_options *options,
			   struct ledd_reason *why)
{
	unsigned int width = ledd_option(options, "width");
	bool is_5k = ledd_option(options, "series") == SERIES_5K;
	struct onbon *onbon = to_onbon(sign);
	struct ledd_unit *unit = &sign->unit;
	unsigned int columns;

	if (is_5k && width % PIXELS_A_UNIT)
		return ledd_fail(why, -EINVAL, "on a card of series 5k, width is a multiple of %d",
				 PIXELS_A_UNIT);

	onbon->width = is_5k ? width / PIXELS_A_UNIT :
		       ledd_option(options, "plain-pixels") ? width : width | IN_PIXELS;
	onbon->height = ledd_option(options, "height");
	onbon->speed = ledd_option(options, "scroll-speed");
	onbon->font = ledd_option(options, "font-size");
	onbon->names_font = ledd_option_is_set(options, "font-size");
	columns = 2 * width / (CHAR_PIXELS * (2 + onbon->font));

	if (!unit->address)
		unit->framing = &ledd_onbon_to_all;
	unit->timeout_ms = ledd_option(options, "timeout-ms") ?: TIMEOUT_MS;
	unit->gap_ms = ledd_option(options, "gap-ms");
	unit->features |= LEDD_HAS_COLOR;
	/* No byte of the fonts' names needs an escape. */
	unit->num_chars = MAX_TEXT - (onbon->names_font ? FONTS_LEN / 2 : 0);
	sign->columns = ledd_option_or(options, "num-chars",
				       min_t(unsigned int, columns, TEXT_MAX_BYTES));
	sign->max_brightness = LEVELS;

	return 0;
}

static int onbon_check(const struct text_sign *sign, const u8 *text, unsigned int len,
		       struct ledd_reason *why)
{
	return ledd_text_sign_refuse(text, len, "\\", why);
}

/* The card's timeout. It must not run out during the rest between two frames. */
static unsigned int seconds_of(const struct text_sign *sign, const struct text_face *face)
{
	if (face->is_dashes || !sign->expire_ms)
		return 0;

	return DIV_ROUND_UP(max(sign->expire_ms, 2U * sign->unit.gap_ms), 1000);
}

static void onbon_encode(const struct text_sign *sign, const struct text_face *face,
			 struct ledd_request *request)
{
	unsigned int seconds = seconds_of(sign, face), text_len;
	const struct onbon *onbon = to_onbon(sign);
	u8 *area;

	request->len = 0;
	ledd_request_put(request, WRITE_AREA, sizeof(WRITE_AREA) - 1);
	area = memset(request->bytes + request->len, 0, AREA_HEAD_LEN);
	request->len += AREA_HEAD_LEN;

	if (onbon->names_font)
		ledd_request_print(request, FONTS, onbon->font, onbon->font);
	if (face->color != TEXT_DEFAULT || onbon->names_font)
		ledd_request_print(request, "\\C%u", face->color ?: TEXT_RED);
	ledd_request_put(request, face->text, face->len);
	/* No source says that an empty text replaces the last. */
	if (!face->len)
		ledd_request_print(request, " ");
	text_len = request->bytes + request->len - (area + AREA_HEAD_LEN);

	area[AREA_COUNT] = 1;
	put_unaligned_le16(AREA_HEAD_LEN - AREA_START + text_len, area + AREA_LEN);
	put_unaligned_le16(onbon->width & IN_PIXELS, area + AREA_X);
	put_unaligned_le16(onbon->width, area + AREA_WIDTH);
	put_unaligned_le16(onbon->height, area + AREA_HEIGHT);
	area[AREA_RUN_MODE] = seconds ? RUN_UNTIL_TIMEOUT : RUN_FOR_EVER;
	put_unaligned_le16(min_t(unsigned int, seconds, U16_MAX), area + AREA_TIMEOUT);
	area[AREA_LINES] = ONE_LINE;
	area[AREA_BREAKS] = NO_WRAPPING;
	area[AREA_EFFECT] = face->scrolls ? EFFECT_LEFTWARDS : EFFECT_STILL;
	area[AREA_SPEED] = face->scrolls ? onbon->speed : 0;
	area[AREA_STAY] = STAY_HALF_SECONDS;
	put_unaligned_le16(text_len, area + AREA_TEXT_LEN);
}

static void onbon_encode_level(const struct text_sign *sign, u8 level, struct ledd_request *request)
{
	request->len = 0;
	ledd_request_put(request, SET_BRIGHTNESS, sizeof(SET_BRIGHTNESS) - 1);
	ledd_request_put(request, (const u8[]){ BY_HAND, level }, 2);
}

static const struct text_protocol onbon_protocol = {
	.charset = { .has = ledd_gb2312_has },
	.has_watchdog = true,
	.configure = onbon_configure,
	.check = onbon_check,
	.encode = onbon_encode,
	.encode_level = onbon_encode_level,
};

static const char *const series[] = { "5k", "6k", NULL };
static const char *const font_sizes[] = { "16", "24", "32", NULL };

static const struct ledd_option onbon_options[] = {
	{ "width", .required = true, .min = CHAR_PIXELS, .max = MAX_PIXELS },
	{ "height", .required = true, .min = 1, .max = MAX_PIXELS },
	{ "series", .preset = "5k", .choices = series },
	{ "plain-pixels", .flag = true },
	{ "font-size", .choices = font_sizes },
	{ "scroll-speed", .preset = "10", .max = SLOWEST },
	{ TEXT_COLUMNS_OPTION },
	{ LEDD_TIMEOUT_OPTION },
	{ LEDD_GAP_OPTION, .preset = "1000" },
	{ }
};

const struct ledd_model ledd_onbon_bx = {
	TEXT_MODEL(struct onbon, &onbon_protocol),
	.compatible = "onbon-bx",
	.summary = "text signs with an Onbon BX-5K or BX-6K card",
	.line = { 57600, { 8, 'N', 1 } },
	.framing = &ledd_onbon,
	.options = LEDD_OPTIONS(onbon_options),
	.charset = "cp936",
};

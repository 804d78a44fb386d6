// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Whether the digits of a still text fit its area, where a cut would show another number.
 * The manual gives only the size of each font, so widths are those of usual 5 by 7 fonts.
 */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/segments/quantity.h"
#include "models/signs/bidisp3.h"

#define NO_BREAK_SPACE		0xa0
#define THIN			".,:;!'|"
#define NARROW			"1Iil()[]{}\"` "
#define OF_FIXED_WIDTH		"1 +-/*"

enum alignment { AT_START, AT_END, CENTERED };

static const struct font {
	u8 thin, narrow, full;
	u8 digit_height;
} small_font = { 2, 3, 5, 7 }, large_font = { 3, 5, 8, 14 };

struct area {
	const struct ledd_wanted *wanted;
	const struct ledd_held *held;
	unsigned int number;
	unsigned int panel[2];	/* its width and its height */
	bool takes_worst;	/* every character is taken to be as wide as its font */
};

/* As written; failing that as last read; failing that as after power-on. */
static unsigned int attribute(struct area area, enum bidisp_area_register offset, u16 otherwise)
{
	if (area.wanted[offset].owned)
		return area.wanted[offset].value;

	return area.held[offset].known == U16_MAX ? area.held[offset].value : otherwise;
}

static bool is_quantity(struct area area)
{
	const struct ledd_wanted *text = area.wanted + AREA_TEXT;
	struct ledd_quantity quantity = { };
	u8 ascii[BIDISP_TEXT_CHARS];
	unsigned int len;

	for (len = 0; len < BIDISP_TEXT_CHARS && text[len].owned && text[len].value; len++) {
		u8 c = text[len].value;

		ascii[len] = c == NO_BREAK_SPACE ? LEDD_GROUP_SPACE : isascii(c) ? c : 'o';
	}

	return len && ledd_quantity_read(&quantity, ascii, &len, (struct ledd_slack){ });
}

static const struct font *font_of(struct area area)
{
	return attribute(area, AREA_FONT, 0) ? &large_font : &small_font;
}

static unsigned int width_of(struct area area, u8 c)
{
	if (area.takes_worst ||
	    (attribute(area, AREA_FIXED_WIDTH, false) && strchr(OF_FIXED_WIDTH, c)))
		return font_of(area)->full;
	if (strchr(THIN, c))
		return font_of(area)->thin;

	return strchr(NARROW, c) ? font_of(area)->narrow : font_of(area)->full;
}

/* A write of the font resets it. */
static unsigned int spacing_of(struct area area)
{
	const struct ledd_held *held = &area.held[AREA_FONT];
	const struct ledd_wanted *font = &area.wanted[AREA_FONT];
	u16 fonts_own = attribute(area, AREA_FONT, 0) ? 2 : 1;

	if (!area.wanted[AREA_SPACING].owned && font->owned &&
	    !(held->known && held->value == font->value))
		return fonts_own;

	return attribute(area, AREA_SPACING, fonts_own);
}

/*
 * The pixels that must be in view, from the end of the text that its alignment holds in
 * place; or 0 if it has no digit. That is up to the far end of its farthest number, with
 * the sign in front. A quantity keeps its unit too.
 */
static unsigned int length_needed(struct area area)
{
	const struct ledd_wanted *text = area.wanted + AREA_TEXT;
	enum alignment alignment = attribute(area, AREA_HALIGN, AT_START);
	unsigned int len, first = UINT_MAX, end = 0, length = 0;
	bool is_whole = is_quantity(area);

	for (len = 0; len < BIDISP_TEXT_CHARS && text[len].owned && text[len].value; len++) {
		if (is_whole ? text[len].value == ' ' : !isdigit(text[len].value))
			continue;
		first = min(first, len);
		end = len + 1;
	}
	if (!end)
		return 0;

	while (first && strchr("+-.,", text[first - 1].value))
		first--;
	if (alignment != AT_END)
		first = 0;
	if (alignment != AT_START)
		end = len;

	for (; first < end; first++)
		length += width_of(area, text[first].value) + spacing_of(area);

	return length - spacing_of(area);
}

/*
 * The pixels that a text has along its line, or @across it. An area may reach beyond the
 * panel's right or lower edge. A text that is aligned to that side then has no room at all.
 */
static unsigned int room_of(struct area area, bool across)
{
	unsigned int turns = attribute(area, AREA_ROTATE, 0) % 4, axis = (turns + across) % 2;
	enum alignment alignment = attribute(area, AREA_HALIGN + across, AT_START);
	unsigned int panel = area.panel[axis];
	unsigned int rest = panel - min(attribute(area, AREA_X + axis, 0), panel);
	/* One that has no size yet shows nothing, and is given the most that it could have. */
	unsigned int size = attribute(area, AREA_WIDTH + axis, area.number ? 0 : panel) ?: rest;
	bool runs_backwards = across ? turns >= 2 : turns == 1 || turns == 2;

	if (size <= rest)
		return size;
	if (alignment >= CENTERED)
		return 2 * rest - min(size, 2 * rest);

	return (alignment == AT_END) == runs_backwards ? rest : 0;
}

static int check(struct area area, struct ledd_reason *why)
{
	unsigned int length = length_needed(area);

	if (!length || !attribute(area, AREA_SHOW, !area.number) || attribute(area, AREA_SCROLL, 0))
		return 0;
	if (length > room_of(area, false))
		return ledd_fail(why, -ERANGE,
				 "the text needs %u pixels to show every digit, and area %u has %u",
				 length, area.number, room_of(area, false));
	if (font_of(area)->digit_height > room_of(area, true))
		return ledd_fail(why, -ERANGE, "the digits are %u pixels high, and area %u has %u",
				 font_of(area)->digit_height, area.number, room_of(area, true));

	return 0;
}

static struct area area_in(const struct bidisp *bidisp, const struct ledd_state *state,
			   unsigned int number)
{
	return (struct area){
		&wanted_of(state)[bidisp_area(number)], &bidisp->held[bidisp_area(number)], number,
		{ bidisp->held[BIDISP_WIDTH].value ?: BIDISP_MAX_WIDTH,
		  bidisp->held[BIDISP_HEIGHT].value ?: BIDISP_MAX_HEIGHT },
	};
}

int ledd_bidisp3_check_fit(const struct bidisp *bidisp, const struct ledd_state *state,
			   unsigned int number, struct ledd_reason *why)
{
	return check(area_in(bidisp, state, number), why);
}

int ledd_bidisp3_may_be_cut(const struct ledd_access *access, struct ledd_value *value)
{
	struct area area = area_in(to_bidisp(access->unit), access->state, access->instance);
	struct ledd_reason unused;

	area.takes_worst = true;
	value->number = !!check(area, &unused);
	return 0;
}

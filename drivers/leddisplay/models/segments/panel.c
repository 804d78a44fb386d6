// SPDX-License-Identifier: GPL-2.0-or-later
/* Lays a state out on a panel. A number is shown exactly, or not at all. */
#include <linux/bitops.h>
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/segments/segments.h"

#define RANGE_MARKS	(LEDD_MARK_UNDER | LEDD_MARK_OVER)

int ledd_seg_refuse_width(unsigned int needed, unsigned int width, struct ledd_reason *why)
{
	return ledd_fail(why, -ERANGE, "text needs %u digits, the display has %u", needed, width);
}

static int refuse_fixed_point(const struct seg_unit *seg, struct ledd_reason *why)
{
	return ledd_fail(why, -ERANGE,
			 "%s fixes the point, so text must be a number with at most %u decimals",
			 seg->fixed_by, seg->decimals);
}

static int fit_number(const struct seg_unit *seg, struct ledd_cells *cells, struct ledd_reason *why)
{
	struct ledd_number *number = &cells->number;

	if (cells->is_blank)
		return ledd_fail(why, -ERANGE,
				 "the display takes only numbers and cannot be cleared");
	if (!cells->is_number)
		return ledd_fail(why, -EINVAL, "the display takes only numbers");

	if (seg->fixed_by) {
		if (number->decimals > seg->decimals)
			return refuse_fixed_point(seg, why);
		ledd_number_pad(number, seg->decimals);
	}
	cells->count = ledd_number_width(number);

	return 0;
}

/* The display lights a fixed point by itself, so the text must have it exactly there. */
static int fit_fixed_point(const struct seg_unit *seg, struct ledd_cells *cells,
			   struct ledd_reason *why)
{
	unsigned int decimals = seg->decimals, i;

	if (cells->is_blank)
		return 0;

	if (cells->is_number && cells->number.decimals <= decimals && cells->count <= seg->width &&
	    cells->cell[cells->count - 1] != ' ') {
		if (!cells->number.has_point)
			cells->cell[cells->count - 1] |= LEDD_POINT;
		for (i = cells->number.decimals; i < decimals; i++)
			cells->cell[cells->count++] = '0';
	}
	if (cells->count > seg->width)
		return ledd_seg_refuse_width(cells->count, seg->width, why);
	if (cells->count <= decimals)
		return refuse_fixed_point(seg, why);

	for (i = 0; i < cells->count; i++) {
		if (!!(cells->cell[i] & LEDD_POINT) != (cells->count - 1 - i == decimals))
			return refuse_fixed_point(seg, why);
		cells->cell[i] &= LEDD_GLYPH;
	}

	return 0;
}

/* How many digits a quantity takes, with the zeros and the sign that the display may add. */
static unsigned int digits_needed(const struct seg_unit *seg, const struct seg_state *state,
				  const struct ledd_cells *cells)
{
	const struct ledd_number *number = &cells->number;
	unsigned int digits = cells->count - number->negative;

	/* One that places the points itself may turn -.5 into -0.5. */
	if (seg->places_points && cells->is_number)
		digits = max3(digits, number->decimals + 1, (unsigned int)fls(state->points));

	return digits + (number->negative || (state->state.marks & LEDD_MARK_MINUS));
}

static bool goes_as_number(const struct seg_unit *seg, const struct ledd_cells *cells)
{
	return seg->numeric || (seg->sends_numbers && cells->is_number);
}

/* Reads the text, and makes sure that it fits or may scroll. */
static int fit(const struct seg_unit *seg, const struct seg_state *state, struct ledd_cells *cells,
	       struct ledd_reason *why)
{
	unsigned int needed;
	int err;

	/* Such a frame is sent only with marks that replace its digits. */
	if (seg->numeric && !state->state.written)
		return ledd_cells_parse(cells, "0", 1, why);

	err = ledd_cells_shorten(cells, state->text, state->text_len, state->dropped, why);
	if (!err && goes_as_number(seg, cells))
		err = fit_number(seg, cells, why);
	else if (!err && seg->fixed_by && !seg->sends_numbers)
		err = fit_fixed_point(seg, cells, why);
	if (err || (!cells->is_quantity && state->state.periods.scroll_step_ms))
		return err;

	needed = cells->is_quantity ? digits_needed(seg, state, cells) : cells->count;
	if (needed <= seg->width)
		return 0;
	if (memchr(state->text, ':', state->text_len))
		return ledd_fail(why, -ERANGE,
				 "text needs %u digits, the display has %u; a colon takes one and a point none, so write 12.34 for 12:34",
				 needed, seg->width);

	return ledd_seg_refuse_width(needed, seg->width, why);
}

/* Scrolling text leaves to the left, and comes back once the panel is empty. */
static unsigned int scroll_positions(const struct seg_unit *seg, const struct ledd_cells *cells)
{
	return cells->count > seg->width ? cells->count + seg->width : 1;
}

static void lay_characters(const struct seg_unit *seg, const struct ledd_cells *cells,
			   unsigned int position, struct seg_panel *panel)
{
	unsigned int positions = scroll_positions(seg, cells), i;

	for (i = 0; i < seg->width; i++) {
		unsigned int at = positions > 1 ? (position % positions + i) % positions :
						  i + cells->count - seg->width;
		u8 cell = at < cells->count ? cells->cell[at] : ' ';

		panel->cell[i] = cell & LEDD_GLYPH;
		if (cell & LEDD_POINT)
			panel->points |= BIT(seg->width - 1 - i);
	}
}

static void lay_out(const struct seg_unit *seg, const struct seg_state *state,
		    const struct ledd_cells *cells, unsigned int position, struct seg_panel *panel)
{
	*panel = (struct seg_panel){
		.state = state,
		.width = seg->width,
		.is_number = goes_as_number(seg, cells),
		.number = cells->number,
		.is_plain_number = cells->is_number,
		.points = state->points,
		.marks = state->state.marks,
	};

	/* A second sign would take a digit that nobody has counted. */
	if (cells->number.negative)
		panel->marks &= ~LEDD_MARK_MINUS;

	if (!panel->is_number)
		lay_characters(seg, cells, position, panel);
	else if (cells->number.has_point && !seg->fixed_by)
		panel->points |= BIT(cells->number.decimals);
}

/* Encodes every frame that the text, so shortened, can lead to, so that none can fail later. */
static int try_frames(const struct seg_unit *seg, struct seg_state *state, u8 padding, u8 zeros,
		      struct ledd_cells *cells, struct ledd_reason *why)
{
	unsigned int positions, position;
	struct ledd_request request;
	struct seg_panel panel;
	int err;

	state->dropped = (struct ledd_slack){ padding, zeros };
	err = fit(seg, state, cells, why);
	if (err)
		return err;

	positions = scroll_positions(seg, cells);
	state->scrolls = positions > 1;
	for (position = 0; position < positions && !err; position++) {
		lay_out(seg, state, cells, position, &panel);
		err = seg_protocol(seg)->encode(seg, &panel, &request, why);
	}

	return err;
}

/* A quantity loses as few of its last zeros as can be, and then as little of its padding. */
int ledd_seg_check(const struct seg_unit *seg, struct seg_state *state, struct ledd_reason *why)
{
	unsigned int padding = 0, zeros = 0;
	struct ledd_cells cells;
	int err;

	if (seg->numeric && state->is_dark)
		return ledd_fail(why, -ERANGE,
				 "the display takes only numbers and cannot go dark; the lowest brightness is 1");
	if (seg->numeric && !state->state.written)
		return 0;

	err = try_frames(seg, state, 0, 0, &cells, why);
	if (err != -ERANGE)
		return err;

	do {
		err = try_frames(seg, state, cells.slack.padding, zeros, &cells, why);
	} while (err && zeros++ < cells.slack.zeros);
	if (err)
		return err;

	while (try_frames(seg, state, padding, zeros, &cells, why))
		padding++;

	return 0;
}

static void cover(struct seg_panel *panel, char glyph, u8 marks_kept)
{
	memset(panel->cell, glyph, sizeof(panel->cell));
	panel->is_number = false;
	panel->is_plain_number = false;
	panel->number.negative = false;
	panel->points = 0;
	panel->marks &= marks_kept;
}

int ledd_seg_frame(const struct seg_unit *seg, const struct seg_state *state,
		   struct ledd_request *request, struct ledd_reason *why)
{
	struct ledd_cells cells;
	struct seg_panel panel;
	u8 range;
	int err;

	err = fit(seg, state, &cells, why);
	if (err)
		return err;
	lay_out(seg, state, &cells, seg->position, &panel);
	/* Who takes a text off may say why. */
	range = state->state.is_taken_off ? panel.marks & RANGE_MARKS : 0;

	if (state->is_dark)
		cover(&panel, ' ', 0);
	else if (state->state.expired && seg->numeric)
		panel.marks = (panel.marks & ~LEDD_MARK_STABLE) | (range ?: RANGE_MARKS);
	else if (state->state.expired)
		cover(&panel, '-', LEDD_MARK_UNIT | range);

	return seg_protocol(seg)->encode(seg, &panel, request, why);
}

/* With the zeros that the display adds in front of its leftmost point. */
static void make_cells(struct ledd_cells *cells, unsigned long points)
{
	char digits[sizeof(__stringify(MAGNITUDE_LIMIT))];
	unsigned int i;

	cells->count = scnprintf(digits, sizeof(digits), "%0*llu", fls(points),
				 cells->number.magnitude);
	for (i = 0; i < cells->count; i++)
		cells->cell[i] = digits[i];
}

/* The text as its frames carry it, with the sign and the points. One that scrolls is whole. */
int ledd_seg_spell_fitted(const struct seg_unit *seg, const struct seg_state *state,
			  struct ledd_value *value, struct ledd_reason *why)
{
	unsigned long points = state->scrolls ? 0 : state->points;
	bool has_minus = state->state.marks & LEDD_MARK_MINUS;
	struct ledd_cells cells;
	unsigned int i;
	int err;

	err = fit(seg, state, &cells, why);
	if (err)
		return err;

	if (goes_as_number(seg, &cells)) {
		if (cells.number.decimals)
			points |= BIT(cells.number.decimals);
		has_minus |= cells.number.negative;
		make_cells(&cells, points);
	} else {
		if (seg->fixed_by && !seg->sends_numbers)
			points |= BIT(seg->decimals);
		has_minus &= !cells.number.negative;
	}

	if (has_minus)
		value->text[value->len++] = '-';
	for (i = 0; i < cells.count; i++) {
		unsigned int digit = cells.count - 1 - i;

		value->text[value->len++] = cells.cell[i] & LEDD_GLYPH;
		if (cells.cell[i] & LEDD_POINT || (digit < seg->width && points & BIT(digit)))
			value->text[value->len++] = '.';
	}

	return 0;
}

/* A display that aligns to the right needs no blanks on the left. At least 1. */
unsigned int ledd_seg_used_cells(const struct seg_panel *panel)
{
	unsigned int used = panel->width;

	while (used > 1 && seg_glyph(panel, used - 1) == ' ' && !seg_has_point(panel, used - 1))
		used--;

	return used;
}

/* Writes so many cells from the right, each point as a '.' of its own. Returns the length. */
unsigned int ledd_seg_spell(const struct seg_panel *panel, unsigned int cells, u8 *chars)
{
	unsigned int len = 0;

	while (cells--) {
		chars[len++] = seg_glyph(panel, cells);
		if (seg_has_point(panel, cells))
			chars[len++] = '.';
	}

	return len;
}

/* For a protocol that has spelt @panel to the right of a field: "  -7" becomes "-007". */
void ledd_seg_fill_zeros(const struct seg_unit *seg, const struct seg_panel *panel, u8 *chars,
			 unsigned int len)
{
	unsigned int i;
	u8 sign = 0;

	if (!seg->fills_zeros || !panel->is_plain_number)
		return;

	for (i = 0; i < len && !isdigit(chars[i]); i++) {
		if (chars[i] == '-' || chars[i] == '+')
			sign = chars[i];
		if (chars[i] != '.')
			chars[i] = '0';
	}
	if (sign)
		*chars = sign;
}

// SPDX-License-Identifier: GPL-2.0
/* Lays a state out on a panel. A number is shown exactly, or not at all. */
#include <linux/bitfield.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/sem/envelope.h"
#include "models/sem/sem.h"

#define CONFIGH_BRIGHTNESS	GENMASK(3, 0)
#define CONFIGH_COLOR		GENMASK(5, 4)
#define CONFIGL_BLINK		BIT(0)
#define CONFIGL_ALARM		BIT(3)

int ledd_sem_refuse_width(unsigned int needed, unsigned int width, struct ledd_reason *why)
{
	return ledd_fail(why, -ERANGE, "text needs %u digits, the display has %u", needed, width);
}

static bool is_fixed(const struct sem_unit *sem)
{
	return sem->dp_mode >= SEM_DP_FIXED;
}

static int refuse_fixed_point(const struct sem_unit *sem, struct ledd_reason *why)
{
	return ledd_fail(why, -ERANGE,
			 "dp-mode %u (menu item %s) fixes the point, so text must be a number with at most %u decimals",
			 sem->dp_mode, sem_menu_item(sem, "Fn16", "1.6"), sem->dp_mode - 1);
}

static int fit_number(const struct sem_unit *sem, struct ledd_cells *cells, struct ledd_reason *why)
{
	struct ledd_number *number = &cells->number;

	if (cells->is_blank)
		return ledd_fail(why, -ERANGE,
				 "the display takes only numbers and cannot be cleared");
	if (!cells->is_number)
		return ledd_fail(why, -EINVAL, "the display takes only numbers");

	if (is_fixed(sem)) {
		if (number->decimals >= sem->dp_mode)
			return refuse_fixed_point(sem, why);
		ledd_number_pad(number, sem->dp_mode - 1);
	}
	cells->count = ledd_number_width(number);

	return 0;
}

/* The display lights a fixed point by itself, so the text must have it exactly there. */
static int fit_fixed_point(const struct sem_unit *sem, struct ledd_cells *cells,
			   struct ledd_reason *why)
{
	unsigned int decimals = sem->dp_mode - 1, i;

	if (cells->is_blank)
		return 0;

	if (cells->is_number && cells->number.decimals <= decimals && cells->count <= sem->width) {
		if (!cells->number.has_point)
			cells->cell[cells->count - 1] |= LEDD_POINT;
		for (i = cells->number.decimals; i < decimals; i++)
			cells->cell[cells->count++] = '0';
	}
	if (cells->count > sem->width)
		return ledd_sem_refuse_width(cells->count, sem->width, why);
	if (cells->count <= decimals)
		return refuse_fixed_point(sem, why);

	for (i = 0; i < cells->count; i++) {
		if (!!(cells->cell[i] & LEDD_POINT) != (cells->count - 1 - i == decimals))
			return refuse_fixed_point(sem, why);
		cells->cell[i] &= LEDD_GLYPH;
	}

	return 0;
}

static int fit_characters(const struct sem_unit *sem, struct ledd_cells *cells,
			  struct ledd_reason *why)
{
	unsigned int i;

	for (i = 0; i < cells->count; i++) {
		u8 glyph = cells->cell[i] & LEDD_GLYPH;

		if (!sem->unit.model->modbus && ledd_sem_is_marker(&sem->envelope, glyph))
			return ledd_fail(why, -EILSEQ, "text holds the frame's marker %02X", glyph);
	}

	return is_fixed(sem) ? fit_fixed_point(sem, cells, why) : 0;
}

/* The digits that the display may add to a number by itself. */
static unsigned int added_digits(const struct sem_unit *sem, const struct sem_state *state,
				 const struct ledd_cells *cells)
{
	if (!cells->is_number)
		return 0;
	if (!cells->number.negative)
		return !!(state->state.marks & LEDD_MARK_MINUS);

	/* One that places the point itself may turn -.5 into -0.5. */
	return !sem->numeric && sem->dp_mode != SEM_DP_IN_TEXT && (cells->cell[0] & LEDD_POINT);
}

/* Reads the text, and makes sure that it fits or may scroll. */
static int fit(const struct sem_unit *sem, const struct sem_state *state, struct ledd_cells *cells,
	       struct ledd_reason *why)
{
	unsigned int needed;
	int err;

	err = ledd_cells_parse(cells, state->text, state->text_len, why);
	if (err)
		return err;

	needed = added_digits(sem, state, cells);
	err = sem->numeric ? fit_number(sem, cells, why) : fit_characters(sem, cells, why);
	if (err)
		return err;

	if (!cells->is_number && state->state.scroll_step_ms)
		return 0;

	needed += cells->count;

	return needed > sem->width ? ledd_sem_refuse_width(needed, sem->width, why) : 0;
}

/* Scrolling text leaves to the left, and comes back once the panel is empty. */
static unsigned int scroll_positions(const struct sem_unit *sem, const struct ledd_cells *cells)
{
	return cells->count > sem->width ? cells->count + sem->width : 1;
}

static void lay_characters(const struct sem_unit *sem, const struct ledd_cells *cells,
			   unsigned int position, struct sem_panel *panel)
{
	unsigned int positions = scroll_positions(sem, cells), i;

	for (i = 0; i < sem->width; i++) {
		unsigned int at = positions > 1 ? (position % positions + i) % positions :
						  i + cells->count - sem->width;
		u8 cell = at < cells->count ? cells->cell[at] : ' ';

		panel->cell[i] = cell & LEDD_GLYPH;
		if (cell & LEDD_POINT)
			panel->points |= BIT(sem->width - 1 - i);
	}
}

static void lay_out(const struct sem_unit *sem, const struct sem_state *state,
		    const struct ledd_cells *cells, unsigned int position, struct sem_panel *panel)
{
	u8 level = state->auto_brightness ? 0 : state->brightness;

	*panel = (struct sem_panel){
		.number = cells->number,
		.tare = state->tare,
		.points = state->points,
		.config_high = FIELD_PREP(CONFIGH_BRIGHTNESS, level) |
			       FIELD_PREP(CONFIGH_COLOR, state->color),
		.config_low = FIELD_PREP(CONFIGL_BLINK, state->blink) |
			      FIELD_PREP(CONFIGL_ALARM, state->alarm),
		.marks = state->state.marks,
	};

	/* A second sign would take a digit that nobody has counted. */
	if (cells->is_number && cells->number.negative)
		panel->marks &= ~LEDD_MARK_MINUS;

	if (!sem->numeric)
		lay_characters(sem, cells, position, panel);
	else if (cells->number.has_point && !is_fixed(sem))
		panel->points |= BIT(cells->number.decimals);
}

static int encode(const struct sem_unit *sem, const struct sem_panel *panel,
		  struct ledd_request *request, struct ledd_reason *why)
{
	if (panel->points && sem->no_points)
		return ledd_fail(why, -ERANGE, "%s has no way to send a point",
				 ledd_model_name(sem->unit.model));

	return sem_protocol(sem)->encode(sem, panel, request, why);
}

/* Encodes every frame that the text can lead to, so that none can fail later. */
int ledd_sem_check(const struct ledd_unit *unit, struct ledd_state *base, struct ledd_reason *why)
{
	const struct sem_state *state = to_sem_state(base);
	const struct sem_unit *sem = to_sem_unit(unit);
	unsigned int positions, position;
	struct ledd_request request;
	struct ledd_cells cells;
	struct sem_panel panel;
	int err;

	if (sem->numeric && !state->brightness && sem->max_brightness)
		return ledd_fail(why, -ERANGE,
				 "the display takes only numbers and cannot go dark; the lowest brightness is 1");
	if (sem->numeric && !state->has_text)
		return 0;

	err = fit(sem, state, &cells, why);
	if (err)
		return err;

	positions = scroll_positions(sem, &cells);
	base->scroll.active = positions > 1 && !base->expired;
	for (position = 0; position < positions && !err; position++) {
		lay_out(sem, state, &cells, position, &panel);
		err = encode(sem, &panel, &request, why);
	}

	return err;
}

static void cover(struct sem_panel *panel, char glyph, u8 marks_kept)
{
	memset(panel->cell, glyph, sizeof(panel->cell));
	panel->points = 0;
	panel->marks &= marks_kept;
}

int ledd_sem_frame(const struct sem_unit *sem, const struct sem_state *state,
		   struct ledd_request *request, struct ledd_reason *why)
{
	struct ledd_cells cells;
	struct sem_panel panel;
	int err;

	err = fit(sem, state, &cells, why);
	if (err)
		return err;
	lay_out(sem, state, &cells, state->state.scroll.position, &panel);

	/* Level 0 on the wire means the menu's level, so dark has to be blanks. */
	if (sem->max_brightness && !state->brightness)
		cover(&panel, ' ', 0);
	else if (state->state.expired && sem->numeric)
		panel.marks = (panel.marks & ~LEDD_MARK_STABLE) | LEDD_MARK_UNDER | LEDD_MARK_OVER;
	else if (state->state.expired)
		cover(&panel, '-', LEDD_MARK_UNIT);

	return encode(sem, &panel, request, why);
}

/* A4 displays align to the right, so blanks on the left need not be sent. At least 1. */
unsigned int ledd_sem_used_cells(const struct sem_unit *sem, const struct sem_panel *panel)
{
	unsigned int used = sem->width;

	while (used > 1 && sem_glyph(sem, panel, used - 1) == ' ' &&
	       !sem_has_point(panel, used - 1))
		used--;

	return used;
}

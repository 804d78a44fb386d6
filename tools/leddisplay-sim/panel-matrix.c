// SPDX-License-Identifier: GPL-2.0-or-later
/* A Bidisp3's panel, dot by dot. Its fonts are not published, so one stands in for all three. */
#include <string.h>

#include "bidisp3.h"
#include "display.h"
#include "panel.h"

#define MAX_WIDTH	128
#define HEIGHT		16
#define LARGE_WIDTH	8
#define SPACE_WIDTH	3
#define SCROLL_STEP_US	250000	/* at speed 1 */

enum { ALIGN_START, ALIGN_END, ALIGN_CENTER };

/* An area's text on one endless line: a bit for each dot of each column. */
struct strip {
	uint16_t column[BIDISP3_CHARS * 2 * LARGE_WIDTH];
	bool is_of_number[BIDISP3_CHARS * 2 * LARGE_WIDTH];
	int width, height;
};

static uint16_t glyph_column(uint8_t code, unsigned int x, bool large)
{
	uint16_t column = 0;

	for (unsigned int y = 0; y < SIM_GLYPH_HEIGHT; y++)
		if (sim_glyph_dot(code, x, y))
			column |= large ? 3 << 2 * y : 1 << y;
	return column;
}

static void append_glyph(struct strip *strip, uint8_t code, const uint16_t *area)
{
	/* Stretch the five columns to eight by doubling the stems. */
	static const uint8_t large_repeat[SIM_GLYPH_WIDTH] = { 2, 1, 2, 1, 2 };
	bool fixed = area[AREA_FIXED_WIDTH] && strchr("0123456789 +-/*", code);
	bool large = area[AREA_FONT];
	int first = 0, end = SIM_GLYPH_WIDTH;

	while (!fixed && first < end && !glyph_column(code, first, false))
		first++;
	while (!fixed && first < end && !glyph_column(code, end - 1, false))
		end--;
	if (first == end)
		first = end - SPACE_WIDTH;

	for (int x = first; x < end; x++)
		for (int i = 0; i < (large ? large_repeat[x] : 1); i++)
			strip->column[strip->width++] = glyph_column(code, x, large);
}

/* A digit, or the sign or the point in front of one. */
static bool is_of_number(const uint16_t *text, int left)
{
	while (left > 1 && *text && strchr("+-.,", *text)) {
		text++;
		left--;
	}
	return *text >= '0' && *text <= '9';
}

static void set_text(struct strip *strip, const uint16_t *area)
{
	memset(strip, 0, sizeof(*strip));
	strip->height = area[AREA_FONT] ? 2 * SIM_GLYPH_HEIGHT : SIM_GLYPH_HEIGHT;

	for (int i = 0; i < BIDISP3_CHARS && area[AREA_TEXT + i]; i++) {
		int start;

		if (i)
			strip->width += area[AREA_SPACING] <= 8 ? area[AREA_SPACING] : 8;
		start = strip->width;
		append_glyph(strip, area[AREA_TEXT + i], area);
		while (start < strip->width)
			strip->is_of_number[start++] = is_of_number(area + AREA_TEXT + i,
								    BIDISP3_CHARS - i);
	}
}

static int align(unsigned int how, int room, int size)
{
	if (how == ALIGN_START)
		return 0;
	return how == ALIGN_END ? room - size : (room - size) / 2;
}

/* Whether the text lights the dot at @x, @y of its area. */
static bool is_ink(const struct sim_panel *panel, const uint16_t *area, const struct strip *strip,
		   int x, int y)
{
	int width = area[AREA_WIDTH], height = area[AREA_HEIGHT];

	/* Undo the anticlockwise quarter turns. */
	for (int turn = 0; turn < area[AREA_ROTATE] % 4; turn++) {
		int old_x = x, old_width = width;

		x = height - 1 - y;
		y = old_x;
		width = height;
		height = old_width;
	}

	y -= align(area[AREA_VALIGN], height, strip->height);
	if (!area[AREA_SCROLL])
		x -= align(area[AREA_HALIGN], width, strip->width);
	else if (panel->animate)
		x = (x + panel->now_us * area[AREA_SCROLL] / SCROLL_STEP_US) %
		    (strip->width + width);

	return x >= 0 && x < strip->width && y >= 0 && y < strip->height &&
	       strip->column[x] & BIT(y);
}

static void paint_area(const struct sim_panel *panel, const uint16_t *area,
		       uint8_t dots[HEIGHT][MAX_WIDTH])
{
	bool hidden = area[AREA_FLASH] && sim_panel_flashed_off(panel);
	struct strip strip;

	set_text(&strip, area);
	for (int y = 0; y < area[AREA_HEIGHT] && area[AREA_Y] + y < HEIGHT; y++) {
		for (int x = 0; x < area[AREA_WIDTH] && area[AREA_X] + x < MAX_WIDTH; x++) {
			bool ink = !hidden && is_ink(panel, area, &strip, x, y);

			dots[area[AREA_Y] + y][area[AREA_X] + x] =
				area[ink ? AREA_COLOR : AREA_BACKGROUND] & 3;
		}
	}
}

static unsigned int count_dots(const struct strip *strip)
{
	unsigned int dots = 0;

	for (int x = 0; x < strip->width; x++)
		dots += __builtin_popcount(strip->column[x]);
	return dots;
}

unsigned int sim_bidisp3_dots_cut(struct sim_display *display, unsigned int number)
{
	const uint16_t *area = display->registers + BIDISP3_AREA(number);
	int width = display->option[OPT_WIDTH];
	const struct sim_panel still = { };
	struct strip strip;
	unsigned int dots;

	if (!area[AREA_SHOW] || area[AREA_SCROLL] || !area[AREA_WIDTH] || !area[AREA_HEIGHT])
		return 0;

	set_text(&strip, area);
	for (int x = 0; x < strip.width; x++)
		strip.column[x] *= strip.is_of_number[x];
	dots = count_dots(&strip);
	for (int y = 0; y < area[AREA_HEIGHT] && area[AREA_Y] + y < HEIGHT; y++)
		for (int x = 0; x < area[AREA_WIDTH] && area[AREA_X] + x < width; x++)
			dots -= is_ink(&still, area, &strip, x, y);
	return dots;
}

void sim_draw_matrix(struct sim_panel *panel)
{
	const uint16_t *registers = panel->display->registers;
	unsigned int width = panel->display->option[OPT_WIDTH];
	uint8_t dots[HEIGHT][MAX_WIDTH] = {};

	for (int i = 0; i < BIDISP3_AREAS && panel->view.brightness; i++)
		if (registers[BIDISP3_AREA(i) + AREA_SHOW])
			paint_area(panel, registers + BIDISP3_AREA(i), dots);

	sim_panel_open(panel, width);
	for (int y = 0; y < HEIGHT; y += 2) {
		sim_panel_open_row(panel);
		for (unsigned int x = 0; x < width; x++)
			sim_panel_put_dots(panel, dots[y][x], dots[y + 1][x]);
		sim_panel_close_row(panel);
	}
}

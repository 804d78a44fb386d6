// SPDX-License-Identifier: GPL-2.0-or-later
/* A 7-segment panel, with its marks at the right. */
#include <string.h>

#include "display.h"
#include "panel.h"

#define CELL_WIDTH	9
#define ROWS		6
#define MARKS_WIDTH	10
#define MIN_COLUMNS	24	/* for the title */

/* Which segment each dot of a cell belongs to; h is the point. */
static const char cell_dots[2 * ROWS][CELL_WIDTH + 1] = {
	"         ",
	" aaaa    ",
	"f    b   ",
	"f    b   ",
	"f    b   ",
	"f    b   ",
	" gggg    ",
	"e    c   ",
	"e    c   ",
	"e    c   ",
	"e    c   ",
	" dddd  h ",
};

static unsigned int dot_ink(unsigned int segments, unsigned int ink, int x, int y)
{
	char segment = cell_dots[y][x];

	/* An unlit segment is not hinted at: copied without its colour, it would read as lit. */
	return segment != ' ' && (segments & BIT(segment - 'a')) ? ink : INK_BLACK;
}

static unsigned int lit_segments(const struct sim_panel *panel, unsigned int cell)
{
	const struct sim_view *view = &panel->view;
	bool point = view->points & BIT(strlen(view->cells) - 1 - cell);

	if (view->blink && sim_panel_flashed_off(panel))
		return 0;
	return sim_glyph_segments(view->cells[cell]) | point << 7;
}

static void draw_mark(struct sim_panel *panel, unsigned int row, unsigned int ink)
{
	const struct sim_view *view = &panel->view;
	const char *const marks[ROWS] = {
		"",
		view->alarm ? "ALARM" : "",
		view->minus ? "MINUS" : "",
		view->stable ? "STABLE" : "",
		view->net ? "NET" : "",
		sim_unit_name(view->unit),
	};
	char text[MIN_COLUMNS];

	snprintf(text, sizeof(text), "  %-*s",
		 (int)(panel->columns - strlen(view->cells) * CELL_WIDTH - 2), marks[row]);
	sim_panel_put(panel, row == 1 ? SIM_YELLOW : ink, INK_BLACK, text);
}

void sim_draw_segments(struct sim_panel *panel)
{
	unsigned int digits = strlen(panel->view.cells);
	unsigned int columns = digits * CELL_WIDTH + MARKS_WIDTH;
	unsigned int ink = panel->view.color ?: SIM_RED;

	sim_panel_open(panel, columns > MIN_COLUMNS ? columns : MIN_COLUMNS);
	for (unsigned int row = 0; row < ROWS; row++) {
		sim_panel_open_row(panel);
		for (unsigned int cell = 0; cell < digits; cell++) {
			unsigned int segments = lit_segments(panel, cell);

			for (int x = 0; x < CELL_WIDTH; x++)
				sim_panel_put_dots(panel, dot_ink(segments, ink, x, 2 * row),
						   dot_ink(segments, ink, x, 2 * row + 1));
		}
		draw_mark(panel, row, ink);
		sim_panel_close_row(panel);
	}
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* The panels of signs: their text in the terminal's own font, and a guidance sign's band. */
#include <string.h>

#include "display.h"
#include "guidance-sign.h"
#include "panel.h"

#define COLUMNS		64
#define MIN_TEXT_ROWS	3

static void pad(struct sim_panel *panel, unsigned int columns)
{
	char blanks[COLUMNS + 1];

	snprintf(blanks, sizeof(blanks), "%*s", (int)columns, "");
	sim_panel_put(panel, INK_BLACK, INK_BLACK, blanks);
}

/* Draw what fits of a line, centred, and return the rest. Chinese takes two columns a character. */
static const char *draw_line(struct sim_panel *panel, const char *text, bool hidden)
{
	char line[SIM_TEXT_MAX];
	unsigned int columns = 0;
	size_t len = 0;

	while (text[len] && text[len] != '\n' && columns < COLUMNS - 1) {
		columns += (uint8_t)text[len++] >= 0xe3 ? 2 : 1;
		while ((text[len] & 0xc0) == 0x80)
			len++;
	}
	snprintf(line, sizeof(line), "%.*s", (int)len, text);

	sim_panel_open_row(panel);
	pad(panel, (COLUMNS - columns) / 2);
	if (hidden)
		pad(panel, columns);
	else
		sim_panel_put(panel, panel->view.color ?: SIM_YELLOW, INK_BLACK, line);
	pad(panel, (COLUMNS - columns + 1) / 2);
	sim_panel_close_row(panel);

	return text + len + (text[len] == '\n');
}

static void draw_band(struct sim_panel *panel)
{
	static const char *const letters[] = { "·", "R", "G", "Y" };
	unsigned int segments = sim_sign_segments(panel->display);
	bool dark = sim_sign_is_dark(panel->display);

	for (unsigned int first = 0; first < segments; first += COLUMNS) {
		unsigned int count = segments - first < COLUMNS ? segments - first : COLUMNS;

		sim_panel_open_row(panel);
		for (unsigned int i = first; i < first + count; i++) {
			unsigned int ink = dark ? INK_BLACK : sim_sign_segment(panel->display, i);

			sim_panel_put(panel, ink ?: INK_UNLIT, INK_BLACK,
				      panel->use_color ? "▄" : letters[ink]);
		}
		pad(panel, COLUMNS - count);
		sim_panel_close_row(panel);
	}
}

void sim_draw_sign(struct sim_panel *panel)
{
	bool hidden = panel->view.blink && sim_panel_flashed_off(panel);
	const char *text = panel->view.text;
	unsigned int row = 0;

	sim_panel_open(panel, COLUMNS);
	if (!strchr(text, '\n')) {
		draw_line(panel, "", false);
		row++;
	}
	for (; *text || row < MIN_TEXT_ROWS; row++)
		text = draw_line(panel, text, hidden);
	draw_band(panel);
}

void sim_draw_text_sign(struct sim_panel *panel)
{
	sim_panel_open(panel, COLUMNS);
	draw_line(panel, panel->view.text, panel->view.blink && sim_panel_flashed_off(panel));
}

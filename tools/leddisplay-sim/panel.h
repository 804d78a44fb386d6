/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Showing simulated displays to a person: as drawn panels, or as a line of text. */
#ifndef LEDDISPLAY_SIM_PANEL_H
#define LEDDISPLAY_SIM_PANEL_H

#include <stdio.h>

#include "sim.h"

struct sim_panel {
	FILE *out;
	uint64_t now_us;
	bool use_color;
	bool animate;		/* else what flashes is lit, and what scrolls is at its start */

	/* Set by sim_draw_panel(). */
	struct sim_display *display;
	struct sim_view view;
	unsigned int columns;	/* inside the frame */
	unsigned int ink, paper;	/* as the terminal has them */
};

/* panel.c */
void sim_draw_panel(struct sim_panel *panel, struct sim_display *display);

/* describe.c: `ldn-m1 1: "123.4" brightness=2 blink`, and the words after the text alone */
void sim_describe(FILE *out, struct sim_display *display, uint64_t now_us);
void sim_describe_settings(FILE *out, struct sim_display *display, const struct sim_view *view);
const char *sim_unit_name(enum sim_unit unit);

/* For the kinds of panel. An ink is an enum sim_color, or one of these. */
enum { INK_BLACK = SIM_DEFAULT, INK_UNLIT = SIM_YELLOW + 1 };

void sim_panel_open(struct sim_panel *panel, unsigned int columns);
void sim_panel_open_row(struct sim_panel *panel);
void sim_panel_put(struct sim_panel *panel, unsigned int ink, unsigned int paper, const char *text);
void sim_panel_put_dots(struct sim_panel *panel, unsigned int upper, unsigned int lower);
void sim_panel_close_row(struct sim_panel *panel);
bool sim_panel_flashed_off(const struct sim_panel *panel);

void sim_draw_segments(struct sim_panel *panel);
void sim_draw_matrix(struct sim_panel *panel);
void sim_draw_sign(struct sim_panel *panel);
void sim_draw_text_sign(struct sim_panel *panel);

/* font.c */
#define SIM_GLYPH_WIDTH		5
#define SIM_GLYPH_HEIGHT	7

bool sim_glyph_dot(uint8_t latin9, unsigned int x, unsigned int y);
uint8_t sim_glyph_segments(char ascii);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Bidisp3's register map. */
#ifndef LEDDISPLAY_SIM_BIDISP3_H
#define LEDDISPLAY_SIM_BIDISP3_H

#include "sim.h"

#define BIDISP3_AREAS		16
#define BIDISP3_AREA(n)		(500 + 500 * (n))
#define BIDISP3_CHARS		256

enum {
	BIDISP3_FIRMWARE = 0,		/* three registers */
	BIDISP3_LAYOUT = 3,		/* two */
	BIDISP3_WIDTH = 5,
	BIDISP3_HEIGHT,
	BIDISP3_TEMPERATURE,
	BIDISP3_VOLTAGE,
	BIDISP3_BRIGHTNESS = 100,
	BIDISP3_SAVE,
	BIDISP3_CLEAR,
	BIDISP3_LOCATE,
};

/* Within an area. */
enum {
	AREA_X,
	AREA_Y,
	AREA_WIDTH,
	AREA_HEIGHT,
	AREA_FONT,
	AREA_SPACING,
	AREA_HALIGN,
	AREA_VALIGN,
	AREA_FIXED_WIDTH,
	AREA_COLOR,
	AREA_BACKGROUND,
	AREA_ROTATE,
	AREA_SCROLL,
	AREA_FLASH,
	AREA_RESTORE,
	AREA_SHOW,
	AREA_TEXT = 50,
	AREA_LAST = AREA_TEXT + BIDISP3_CHARS,
};

/* An area's text in UTF-8, whether or not it is shown. */
void sim_bidisp3_text(struct sim_display *display, unsigned int area, char text[SIM_TEXT_MAX]);
/* How many dots of its numbers a still area leaves out. */
unsigned int sim_bidisp3_dots_cut(struct sim_display *display, unsigned int area);

#endif

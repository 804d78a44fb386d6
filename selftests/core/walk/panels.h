/* SPDX-License-Identifier: GPL-2.0 */
/* The displays of the walk: their registers, and what those mean by their manuals. */
#ifndef WALK_PANELS_H
#define WALK_PANELS_H

#define REGISTERS	720

/* Beside the numbers of texts, which are above 0. */
enum { NOTHING = 0, DASHES = -1, GARBAGE = -2 };

/* Of a colour. Writers use the levels above it, so that only the stand-in gives this one. */
#define RED	1

/* What a frame or a write is about, as bits. The level is that of the panel's one setting. */
enum { TEXT = 1, LEVEL = 2 };

/**
 * struct panel - a kind of display
 * @line: as for new_display
 * @setting: the file of its setting
 * @levels: of that, from 1
 * @padding: between two copies of a number, to make a text of several frames; or 0
 * @preset: sets the registers that are not 0 at power-on; optional
 * @concerns: TEXT and LEVEL, for a request that starts at that register
 * @stored: takes note of a write that has reached the registers; optional
 * @text: what it shows
 * @level: that of its setting
 * @replace: makes it a display that the driver does not know; optional
 */
struct panel {
	const char *line;
	const char *setting;
	int levels;
	int padding;
	void (*preset)(u16 *registers);
	int (*concerns)(unsigned int first);
	void (*stored)(u16 *registers, unsigned int first);
	int (*text)(const u16 *registers);
	int (*level)(const u16 *registers);
	void (*replace)(u16 *registers);
};

extern const struct panel panels[5], neighbour_panel;

static inline bool panel_has_color(const struct panel *panel)
{
	return !strcmp(panel->setting, "color");
}

#endif

// SPDX-License-Identifier: GPL-2.0
/* A display of one frame, one with a frame for each setting, and one whose text takes several. */
#include "panels.h"

#define DM_NUMBER		6
#define DM_BRIGHTNESS		9
/* No registers of the real one. */
#define DM_COLOR		10
#define DM_SHOWS_TEXT		20

#define BIDISP_LAYOUT		3
#define BIDISP_BRIGHTNESS	100
#define BIDISP_COLOR		509
#define BIDISP_SHOW		515
#define BIDISP_TEXT		550
#define BIDISP_PADDING		124

static int read_text(const char *chars)
{
	int number, again = 0;

	if (!chars[strspn(chars, " ")])
		return NOTHING;
	if (!chars[strspn(chars, "-")])
		return DASHES;

	number = strtol(chars, (char **)&chars, 10);
	if (!*chars)
		return number;

	for (const char *at = chars + strspn(chars, "_"); *at >= 'a'; at++)
		again = 10 * again + *at - 'a';

	return number == again && strlen(chars) == BIDISP_PADDING + 3 ? number : GARBAGE;
}

static int m1_concerns(unsigned int first)
{
	return TEXT | LEVEL;
}

static int m1_text(const u16 *registers)
{
	return read_text((char[]){ registers[3], registers[3] >> 8, registers[2],
				   registers[2] >> 8, '\0' });
}

static int m1_level(const u16 *registers)
{
	return registers[1] >> 8 & 7;
}

static int dm_concerns(unsigned int first)
{
	return first >= DM_BRIGHTNESS ? LEVEL : TEXT;
}

static void dm_stored(u16 *registers, unsigned int first)
{
	if (first < DM_BRIGHTNESS)
		registers[DM_SHOWS_TEXT] = first != DM_NUMBER;
}

static int dm_text(const u16 *registers)
{
	if (!registers[DM_SHOWS_TEXT])
		return registers[DM_NUMBER + 1];

	return read_text((char[]){ registers[0], registers[1], registers[2], registers[3],
				   registers[4], registers[5], '\0' });
}

static int dm_level(const u16 *registers)
{
	return registers[DM_BRIGHTNESS];
}

static int dm_color(const u16 *registers)
{
	return registers[DM_COLOR];
}

static void bidisp_preset(u16 *registers)
{
	registers[BIDISP_LAYOUT] = 1;
	registers[5] = 64;
	registers[6] = 16;
	registers[BIDISP_SHOW] = true;
}

/* Nothing is written to one that will not say what it is. */
static int bidisp_concerns(unsigned int first)
{
	if (!first)
		return TEXT | LEVEL;

	return first == BIDISP_BRIGHTNESS || first == BIDISP_COLOR ? LEVEL : TEXT;
}

static int bidisp_text(const u16 *registers)
{
	char chars[REGISTERS - BIDISP_TEXT + 1] = "";

	for (int i = 0; registers[BIDISP_SHOW] && BIDISP_TEXT + i < REGISTERS; i++)
		chars[i] = registers[BIDISP_TEXT + i];

	return read_text(chars);
}

static int bidisp_level(const u16 *registers)
{
	return registers[BIDISP_BRIGHTNESS];
}

static int bidisp_color(const u16 *registers)
{
	return registers[BIDISP_COLOR];
}

static void bidisp_replace(u16 *registers)
{
	registers[BIDISP_LAYOUT] = 2;
}

const struct panel panels[] = {
	{ "dm36b06 1", "brightness", 8, 0, NULL, dm_concerns, dm_stored, dm_text, dm_level },
	{ "dm36b06 1 color-reg=10:1-3", "color", 3, 0, NULL, dm_concerns, dm_stored, dm_text,
	  dm_color },
	{ "ldn-m1 1 digits=4", "brightness", 4, 0, NULL, m1_concerns, NULL, m1_text, m1_level },
	{ "bidisp3 1", "brightness", 100, BIDISP_PADDING, bidisp_preset, bidisp_concerns, NULL,
	  bidisp_text, bidisp_level, bidisp_replace },
	{ "bidisp3 1", "color", 3, BIDISP_PADDING, bidisp_preset, bidisp_concerns, NULL,
	  bidisp_text, bidisp_color, bidisp_replace },
};

/* It is sent nothing but its writes, and its dashes at an orderly end. */
const struct panel neighbour_panel = {
	"ldn-m1 2 digits=4 refresh-ms=0 expire-ms=3600000", .text = m1_text,
};

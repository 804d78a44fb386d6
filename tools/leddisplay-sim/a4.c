// SPDX-License-Identifier: GPL-2.0-or-later
/* How the A4 firmware of the LDN, LDW and DNC lays out a value, whichever protocol brought it. */
#include <ctype.h>
#include <string.h>

#include "display.h"

#define POINT		0x80	/* in a cell, as on the wire */
#define CONFIGL_BLINK	BIT(0)
#define CONFIGL_ALARM	BIT(3)
#define CONFIGS_MINUS	BIT(3)
#define CONFIGS_STABLE	BIT(4)
#define CONFIGS_NET	BIT(5)

/* Cells from the right, as the display aligns them. Those past @len are blank. */
struct row {
	uint8_t cell[SIM_INPUT_MAX + 1];
	size_t len;
};

static char character(uint8_t cell)
{
	return cell & ~POINT;
}

static void spell(struct row *row, const uint8_t *text, size_t len, bool points_in_text)
{
	memset(row->cell, ' ', sizeof(row->cell));
	row->len = 0;

	while (len--) {
		uint8_t code = text[len];

		if (code < ' ')
			continue;
		/* A point joins the character before it, unless that has one already. */
		if (points_in_text && (code == '.' || code == ',') && len &&
		    text[len - 1] >= ' ' && text[len - 1] < POINT && !strchr(".,", text[len - 1]))
			code = text[--len] | POINT;
		row->cell[row->len++] = code;
	}
}

/* Fd01 at Of: a number starts at its first significant digit, or at the zero before its point. */
static void format_zeros(struct row *row, uint8_t points)
{
	bool negative = row->len && row->cell[row->len - 1] == '-';
	size_t len = row->len - negative;

	if (!len)
		return;
	for (size_t i = 0; i < len; i++)
		if (!isdigit(character(row->cell[i])))
			return;

	while (len > 1 && row->cell[len - 1] == '0')
		len--;
	while (len < 8 && points >> len)
		row->cell[len++] = '0';

	if (negative)
		row->cell[len++] = '-';
	row->len = len;
}

static uint8_t menu_points(const struct sim_display *display, const struct sim_a4_config *config)
{
	unsigned int mode = display->option[OPT_DP_MODE];

	if (mode == DP_IN_TEXT)
		return 0;
	return mode == DP_IN_BYTE ? config->points : BIT(mode - 1);
}

void sim_a4_show(struct sim_display *display, const struct sim_a4_config *config,
		 const uint8_t *text, size_t len, bool points_in_text)
{
	unsigned int digits = display->option[OPT_DIGITS];
	uint8_t points = menu_points(display, config);
	unsigned int unit = config->status & 7;
	struct sim_view *face = &display->face;
	struct row row;

	sim_segments_clear(display);
	if (!display->option[OPT_IGNORE_CONFIG]) {
		face->brightness = config->high & 15;
		face->color = config->high >> 4 & 3;
		face->blink = config->low & CONFIGL_BLINK;
		face->alarm = config->low & CONFIGL_ALARM;
	}
	face->unit = unit <= SIM_T ? unit : SIM_NO_UNIT;
	face->minus = config->status & CONFIGS_MINUS;
	face->stable = config->status & CONFIGS_STABLE;
	face->net = config->status & CONFIGS_NET;

	spell(&row, text, len, points_in_text);
	while (!display->option[OPT_COUNT_BLANKS] && row.len && row.cell[row.len - 1] == ' ')
		row.len--;
	if (!display->option[OPT_KEEP_ZEROS])
		format_zeros(&row, points);

	if (config->status >> 6) {
		sim_segments_message(face, config->status >> 6);
	} else if (row.len > digits) {
		sim_segments_message(face, SIM_OVERFLOW);
	} else {
		face->points = digits < 8 ? points & (BIT(digits) - 1) : points;
		for (size_t i = 0; i < row.len; i++)
			sim_segments_put(display, i, row.cell[i]);
	}
}

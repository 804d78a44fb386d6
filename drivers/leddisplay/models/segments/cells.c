// SPDX-License-Identifier: GPL-2.0-or-later
/* From UTF-8 to the cells of a 7-segment display. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/text.h"
#include "models/segments/cells.h"

#define DEGREE_SIGN		0x00b0
#define DEGREES_CELSIUS		0x2103
#define DEGREES_FAHRENHEIT	0x2109
#define FIRST_ACCENTED		0x00c0
#define FIRST_ADDITIONAL	0x1e00
#define FIRST_COMBINING_MARK	0x0300
#define LAST_COMBINING_MARK	0x036f

/* The letter under the accent, or _ where there is none. */
static const char base_letters[] =
	"AAAAAA_CEEEEIIIIDNOOOOO_OUUUUY__"	/* U+00C0 */
	"aaaaaa_ceeeeiiiidnooooo_ouuuuy_y"	/* U+00E0 */
	"AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGg"	/* U+0100 */
	"GgGgHhHhIiIiIiIiIi__JjKk_LlLlLlL"	/* U+0120 */
	"lLlNnNnNn___OoOoOo__RrRrRrSsSsSs"	/* U+0140 */
	"SsTtTtTtUuUuUuUuUuUuWwYyYZzZzZz_"	/* U+0160 */
	"________________________________"	/* U+0180 */
	"Oo_____________Uu_______________"	/* U+01A0 */
	"_____________AaIiOoUuUuUuUuUu_Aa"	/* U+01C0 */
	"Aa____GgKkOoOo__j___Gg__NnAa____"	/* U+01E0 */
	"AaAaEeEeIiIiOoOoRrRrUuUuSsTt__Hh"	/* U+0200 */
	"______AaEeOoOoOoOoYy____________";	/* U+0220 */

static const char additional_base_letters[] =
	"AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFf"	/* U+1E00 */
	"GgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm"	/* U+1E20 */
	"MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRr"	/* U+1E40 */
	"SsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv"	/* U+1E60 */
	"WwWwWwWwWwXxXxYyZzZzZzhtwy______"	/* U+1E80 */
	"AaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe"	/* U+1EA0 */
	"EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOo"	/* U+1EC0 */
	"OoOoUuUuUuUuUuUuUuYyYyYyYy______";	/* U+1EE0 */

static char base_letter(int c)
{
	if (c >= FIRST_ACCENTED && c - FIRST_ACCENTED < strlen(base_letters))
		return base_letters[c - FIRST_ACCENTED];
	if (c >= FIRST_ADDITIONAL && c - FIRST_ADDITIONAL < strlen(additional_base_letters))
		return additional_base_letters[c - FIRST_ADDITIONAL];

	return '_';
}

static int to_ascii(int c, struct ledd_reason *why)
{
	if (c == DEGREE_SIGN)
		return 'o';
	if (base_letter(c) != '_')
		return base_letter(c);
	/* White space passes for now: it may turn out to stand around a number. */
	if (c > '~' || (c < ' ' && !isspace(c)))
		return ledd_text_refuse(c, why);

	return c;
}

/* Leaves ASCII in @cells, with the points still as characters. */
static int fold(struct ledd_cells *cells, struct ledd_text text, struct ledd_reason *why)
{
	while (text.pos < text.end) {
		bool is_plain_blank = *text.pos == ' ';
		int c = ledd_text_next(&text, why);

		if (c < 0)
			return c;
		/* The other way to spell an accented letter. */
		if (c >= FIRST_COMBINING_MARK && c <= LAST_COMBINING_MARK && cells->count &&
		    isalpha(cells->cell[cells->count - 1]))
			continue;
		if (c == DEGREES_CELSIUS || c == DEGREES_FAHRENHEIT) {
			cells->cell[cells->count++] = to_ascii(DEGREE_SIGN, why);
			c = c == DEGREES_CELSIUS ? 'C' : 'F';
		}

		c = c == ' ' && !is_plain_blank ? LEDD_GROUP_SPACE :
						  to_ascii(ledd_text_narrow(c), why);
		if (c < 0)
			return c;
		cells->cell[cells->count++] = c;
	}

	return 0;
}

/* Gives each point to the cell before it. Works in place, since that never takes more room. */
static int attach_points(struct ledd_cells *cells, struct ledd_reason *why)
{
	const u8 *pos, *end = cells->cell + cells->count;
	u8 *out = cells->cell;

	for (pos = cells->cell; pos < end; pos++) {
		u8 c = *pos == LEDD_GROUP_SPACE ? ' ' : *pos;

		if (ledd_is_control(c))
			return ledd_text_refuse(c, why);

		if (c != '.' && c != ',')
			*out++ = c;
		else if (out > cells->cell && !(out[-1] & LEDD_POINT))
			out[-1] |= LEDD_POINT;
		else
			*out++ = ' ' | LEDD_POINT;
	}
	cells->count = out - cells->cell;

	return 0;
}

/* If the text is a quantity, leaves out so much of its slack. */
int ledd_cells_shorten(struct ledd_cells *cells, const char *bytes, size_t len,
		       struct ledd_slack dropped, struct ledd_reason *why)
{
	struct ledd_quantity quantity = { };
	int err;

	memset(cells, 0, sizeof(*cells));
	if (len > LEDD_MAX_CELLS)
		return ledd_fail(why, -ERANGE, "text is longer than %d bytes", LEDD_MAX_CELLS);

	err = fold(cells, ledd_text(bytes, len), why);
	if (err)
		return err;

	cells->is_quantity = ledd_quantity_read(&quantity, cells->cell, &cells->count, dropped);
	cells->is_number = quantity.is_number;
	cells->number = quantity.number;
	cells->slack = quantity.slack;

	err = attach_points(cells, why);
	cells->is_blank = !memchr_inv(cells->cell, ' ', cells->count);
	if (cells->is_blank)
		cells->count = 0;

	return err;
}

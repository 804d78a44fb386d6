// SPDX-License-Identifier: GPL-2.0-or-later
/* The face of a 7-segment display: its cells, its points and the dashes that replace them. */
#include <stdio.h>
#include <string.h>

#include "display.h"

void sim_segments_clear(struct sim_display *display)
{
	memset(&display->face, 0, sizeof(display->face));
	memset(display->face.cells, ' ', display->option[OPT_DIGITS]);
}

/* Bit 7 of a code adds the point, control codes are blank, and a full stop is the point alone. */
void sim_segments_put(struct sim_display *display, unsigned int from_right, uint8_t code)
{
	char character = code & 0x7f;
	bool is_point = character == '.' || character == ',';

	display->face.cells[display->option[OPT_DIGITS] - 1 - from_right] =
		character < ' ' || is_point ? ' ' : character;
	if (code & 0x80 || is_point)
		display->face.points |= BIT(from_right);
}

/* A '.' is the point of the cell before it. Returns how many cells the text makes. */
static size_t join_points(const char *text, size_t len, uint8_t cells[SIM_INPUT_MAX])
{
	size_t count = 0;

	for (size_t i = 0; i < len; i++) {
		if (text[i] == '.' && count && !(cells[count - 1] & 0x80))
			cells[count - 1] |= 0x80;
		else
			cells[count++] = text[i] == '.' ? ' ' | 0x80 : text[i];
	}

	return count;
}

static void show_text(struct sim_display *display, const char *text, size_t len, bool from_left)
{
	unsigned int digits = display->option[OPT_DIGITS];
	uint8_t cells[SIM_INPUT_MAX];
	size_t count = join_points(text, len, cells);

	memset(display->face.cells, ' ', digits);
	display->face.points = 0;
	display->face.message = SIM_NO_MESSAGE;
	if (count > digits)
		sim_segments_message(&display->face, SIM_OVERFLOW);
	for (size_t i = 0; i < count && count <= digits; i++)
		sim_segments_put(display, (from_left ? digits : count) - 1 - i, cells[i]);
}

/* These three leave the brightness and the blinking as they are. */
void sim_segments_from_left(struct sim_display *display, const char *text, size_t len)
{
	show_text(display, text, len, true);
}

void sim_segments_from_right(struct sim_display *display, const char *text, size_t len)
{
	show_text(display, text, len, false);
}

void sim_segments_number(struct sim_display *display, bool negative, unsigned long long magnitude,
			 uint8_t decimals)
{
	char digits[UINT8_MAX + 2], text[sizeof(digits) + 2];
	int whole = snprintf(digits, sizeof(digits), "%0*llu", decimals + 1, magnitude) - decimals;

	show_text(display, text, sprintf(text, "%s%.*s%s%s", negative ? "-" : "", whole, digits,
					 decimals ? "." : "", digits + whole), false);
}

void sim_segments_message(struct sim_view *view, enum sim_message message)
{
	static const char dashes[] = {
		[SIM_UNDER] = '_', [SIM_OVER] = '^', [SIM_OUT_OF_RANGE] = '=',
		[SIM_OVERFLOW] = '#', [SIM_WATCHDOG] = '-',
	};

	view->message = message;
	view->points = 0;
	memset(view->cells, dashes[message], strlen(view->cells));
}

void sim_segments_view(struct sim_display *display, struct sim_view *view)
{
	unsigned int digits = display->option[OPT_DIGITS];
	bool has_fired = sim_silent_for(display, display->option[OPT_WATCHDOG]);
	char *text = view->text;

	*view = display->face;
	if (has_fired && display->option[OPT_ON_ERROR] == ON_ERROR_FLASH) {
		view->blink = true;
	} else if (has_fired) {
		sim_segments_message(view, SIM_WATCHDOG);
		if (display->model == &sim_ldn_precia && digits >= 4) {
			memset(view->cells, ' ', digits);
			memcpy(view->cells + digits - 4, "Er20", 4);
		}
	}

	for (unsigned int i = 0; i < digits; i++) {
		if (view->cells[i] != ' ' || text != view->text)
			*text++ = view->cells[i];
		if (view->points & BIT(digits - 1 - i))
			*text++ = '.';
	}
}

// SPDX-License-Identifier: GPL-2.0
/* The face of a 7-segment display: its cells, its points and the dashes that replace them. */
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
	char *text = view->text;

	*view = display->face;
	if (sim_silent_for(display, display->option[OPT_WATCHDOG])) {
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

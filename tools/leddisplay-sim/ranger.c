// SPDX-License-Identifier: GPL-2.0-or-later
/* A remote display on Rinstrum's Ranger D: STX, a sign, seven characters of weight, ETX. */
#include <string.h>

#include "display.h"

#define STX		0x02
#define ETX		0x03
#define WEIGHT_CHARS	7

static bool ranger_receive(struct sim_display *display, const uint8_t *data, size_t len)
{
	char text[1 + WEIGHT_CHARS];
	size_t start = 1;

	if (len != sizeof(text) || (*data != ' ' && *data != '-'))
		return false;

	/* The sign is lit next to the first character. */
	memcpy(text, data, len);
	while (start < len && text[start] == ' ')
		start++;
	if (*data == '-')
		text[--start] = '-';

	sim_segments_from_right(display, text + start, len - start);
	sim_accept(display, true);
	return true;
}

const struct sim_model sim_ranger_d = {
	.name = "ranger-d",
	.options = {
		[OPT_DIGITS] = { 6, 1, 8 },
		[OPT_START_MARKER] = { STX },
		[OPT_END_MARKER] = { ETX },
	},
	.power_on = sim_segments_clear,
	.receive = ranger_receive,
	.view = sim_segments_view,
};

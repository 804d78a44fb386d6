// SPDX-License-Identifier: GPL-2.0-or-later
/* One-way frames: found by their start and end markers, and checked by their checksum. */
#include <ctype.h>
#include <stdlib.h>

#include "display.h"

/* Two hexadecimal digits in either case, or -1. */
int sim_hex_byte(const uint8_t *digits)
{
	const char text[] = { digits[0], digits[1], '\0' };

	return isxdigit(digits[0]) && isxdigit(digits[1]) ? strtol(text, NULL, 16) : -1;
}

static uint8_t checksum(const struct sim_display *display, size_t len)
{
	unsigned int kind = display->option[OPT_CHECKSUM];
	unsigned int start = display->option[OPT_START_MARKER];
	uint8_t sum = start == MARKER_NONE || kind == CHECKSUM_XOR1 ? 0 : start;

	for (size_t i = 0; i < len; i++)
		sum = kind == CHECKSUM_LRC8 ? sum + display->input[i] : sum ^ display->input[i];

	return kind == CHECKSUM_LRC8 ? -sum : sum;
}

static bool deliver(struct sim_display *display, size_t len)
{
	if (display->option[OPT_CHECKSUM] != CHECKSUM_NONE) {
		if (len < 2 || sim_hex_byte(display->input + len - 2) != checksum(display, len - 2))
			return false;
		len -= 2;
	}
	return display->model->receive(display, display->input, len);
}

void sim_markers_byte(struct sim_display *display, uint8_t byte)
{
	unsigned int start = display->option[OPT_START_MARKER];
	unsigned int end = display->option[OPT_END_MARKER];
	size_t len = display->input_len;
	bool at_crlf = end == MARKER_CRLF && byte == '\n' && len && display->input[len - 1] == '\r';

	if (byte == start) {
		display->in_frame = true;
		display->input_len = 0;
	} else if (!display->in_frame && start != MARKER_NONE) {
		return;
	} else if (byte == end || at_crlf) {
		if (len == sizeof(display->input) || !deliver(display, len - at_crlf))
			display->counters.refused++;
		display->in_frame = false;
		display->input_len = 0;
	} else if (len < sizeof(display->input)) {
		display->input[display->input_len++] = byte;
	} else {
		/* Too long, and lost. Its last byte still counts, as it may be the CR. */
		display->input[len - 1] = byte;
	}
}

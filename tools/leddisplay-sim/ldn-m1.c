// SPDX-License-Identifier: GPL-2.0-or-later
/* LDN with firmware M1.14: the points, the configuration, then characters from the right. */
#include <string.h>

#include "display.h"

#define HEADER_REGISTERS	2
#define CONFIG_BLINK		BIT(0)
#define CONFIG_ALARM		BIT(3)

/* Any first register will do, but the count must be the one for this length of display. */
static int m1_write(struct sim_display *display, unsigned int first, unsigned int count,
		    const uint16_t *values)
{
	unsigned int digits = display->option[OPT_DIGITS];
	struct sim_view *face = &display->face;

	if (count != HEADER_REGISTERS + howmany(digits, 2))
		return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;

	memcpy(display->registers, values, count * sizeof(*values));
	sim_segments_clear(display);
	face->points = values[0] & (BIT(digits) - 1);
	face->brightness = values[1] >> 8 & 7;
	face->blink = values[1] & CONFIG_BLINK;
	face->alarm = values[1] & CONFIG_ALARM;

	for (unsigned int i = 0; i < digits; i++) {
		uint8_t code = values[HEADER_REGISTERS + i / 2] >> (i % 2 ? 0 : 8);

		/* Only A0h and above carry a point here. */
		sim_segments_put(display, i, (code & 0x7f) < ' ' ? ' ' : code);
	}
	return 0;
}

const struct sim_model sim_ldn_m1 = {
	.name = "ldn-m1",
	.options[OPT_DIGITS] = { 0, 1, 16 },
	.functions = BIT(MODBUS_FC_WRITE_MULTIPLE_REGISTERS),
	.power_on = sim_segments_clear,
	.write = m1_write,
	.view = sim_segments_view,
};

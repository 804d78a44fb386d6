// SPDX-License-Identifier: GPL-2.0-or-later
/* Fema's B series: a signed number of 16 or 32 bits, then its count of decimals. */
#include <stdlib.h>
#include <string.h>

#include "display.h"

#define MAX_DECIMALS	5

/* It drops half of a pair, and a count of decimals that it has not, and says nothing. */
static int fema_write(struct sim_display *display, unsigned int first, unsigned int count,
		      const uint16_t *values)
{
	unsigned int width = display->option[OPT_VALUE_TYPE] == TYPE_ILONG ? 2 : 1;
	uint16_t *registers = display->registers;
	long long value;

	if (first + count > 2 * width)
		return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;

	for (unsigned int reg = 0; reg < 2 * width; reg += width)
		if (touches(first, count, reg) && touches(first, count, reg + width - 1) &&
		    (!reg || values[reg - first] <= MAX_DECIMALS))
			memcpy(registers + reg, values + reg - first, width * sizeof(*values));

	value = width == 2 ? (int32_t)((uint32_t)registers[1] << 16 | registers[0]) :
			     (int16_t)registers[0];
	sim_segments_number(display, value < 0, llabs(value), registers[width]);
	return 0;
}

static void fema_power_on(struct sim_display *display)
{
	sim_segments_clear(display);
	memset(display->registers, 0, 4 * sizeof(*display->registers));
	sim_segments_number(display, false, 0, 0);
}

const struct sim_model sim_fema_b = {
	.name = "fema-b",
	.options = {
		[OPT_DIGITS] = { 0, 1, 6 },
		[OPT_VALUE_TYPE] = { TYPE_INT, TYPE_INT, TYPE_ILONG },
		[OPT_WATCHDOG] = { 10, 0, 120 },
		[OPT_ON_ERROR] = { ON_ERROR_FLASH, ON_ERROR_MESSAGE, ON_ERROR_FLASH },
	},
	.functions = BIT(MODBUS_FC_WRITE_SINGLE_REGISTER) | BIT(MODBUS_FC_WRITE_MULTIPLE_REGISTERS),
	.power_on = fema_power_on,
	.write = fema_write,
	.view = sim_segments_view,
};

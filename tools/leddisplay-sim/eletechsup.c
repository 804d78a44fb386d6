// SPDX-License-Identifier: GPL-2.0-or-later
/* Eletechsup's DM56A04 and DM36B06: a register for each digit, or two for a number. */
#include <string.h>

#include "display.h"

#define REG_NUMBER	6	/* sign, decimals and the top byte; then the low word */
#define REG_BLINK	8	/* a bit for each digit */
#define REG_BRIGHTNESS	9
#define REG_RESET	251
#define REG_LAST	255

#define BRIGHTEST	8

static int dm_write(struct sim_display *display, unsigned int first, unsigned int count,
		    const uint16_t *values)
{
	unsigned int digits = display->option[OPT_DIGITS];
	const uint16_t *number = display->registers + REG_NUMBER;
	uint16_t *registers = display->registers;

	if (first >= REG_RESET && first + count <= REG_LAST + 1) {
		display->counters.stored_writes += count;
		return 0;
	}
	if (first + count > REG_BRIGHTNESS + 1)
		return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;

	memcpy(registers + first, values, count * sizeof(*values));
	if (first < digits) {
		display->face.points = 0;
		for (unsigned int i = 0; i < digits; i++)
			sim_segments_put(display, digits - 1 - i, registers[i] & 0x7f);
	}
	if (touches(first, count, REG_NUMBER) || touches(first, count, REG_NUMBER + 1))
		sim_segments_number(display, number[0] >> 12, (number[0] & 0xff) << 16 | number[1],
				    number[0] >> 8 & 0xf);

	display->counters.stored_writes += touches(first, count, REG_BRIGHTNESS);
	display->face.brightness = registers[REG_BRIGHTNESS];
	display->face.blink = registers[REG_BLINK] == BIT(digits) - 1;
	return 0;
}

static int dm_read(struct sim_display *display, unsigned int first, unsigned int count)
{
	return first + count <= REG_BRIGHTNESS + 1 ? 0 : MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
}

static void dm_power_on(struct sim_display *display)
{
	sim_segments_clear(display);
	memset(display->registers, 0, REG_BRIGHTNESS * sizeof(*display->registers));
	display->face.brightness = display->registers[REG_BRIGHTNESS];
}

static void dm_factory(struct sim_display *display)
{
	display->registers[REG_BRIGHTNESS] = BRIGHTEST;
}

#define DM_MODEL(model)										\
	.name = (model), .max_read = 10,							\
	.functions = BIT(MODBUS_FC_READ_HOLDING_REGISTERS) |					\
		     BIT(MODBUS_FC_WRITE_SINGLE_REGISTER) |					\
		     BIT(MODBUS_FC_WRITE_MULTIPLE_REGISTERS),					\
	.factory = dm_factory, .power_on = dm_power_on, .read = dm_read, .write = dm_write,	\
	.view = sim_segments_view

const struct sim_model sim_dm56a04 = { DM_MODEL("dm56a04"), .options[OPT_DIGITS] = { 4, 4, 4 } };
const struct sim_model sim_dm36b06 = { DM_MODEL("dm36b06"), .options[OPT_DIGITS] = { 6, 6, 6 } };

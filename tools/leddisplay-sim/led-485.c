// SPDX-License-Identifier: GPL-2.0-or-later
/* LED-485 modules: text in registers or after a dollar sign, and on Armfly's own a number too. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"

#define REG_ADDRESS		0x02
#define REG_SPEED		0x03
#define REG_BRIGHTNESS		0x24
#define REG_TEXT		0x70
#define REG_SIGN_AND_POINT	0x90
#define REG_NUMBER		0x91

#define TEXT_REGISTERS		6
#define BRIGHTEST_CODE		7
#define ADDRESS_DIGITS		3

static void show_text(struct sim_display *display, const uint16_t *values, unsigned int count)
{
	char text[2 * TEXT_REGISTERS + 1] = "";

	for (unsigned int i = 0; i < 2 * count; i++)
		text[i] = values[i / 2] >> (i % 2 ? 0 : 8);
	sim_segments_from_left(display, text, strlen(text));
}

static int led_write(struct sim_display *display, unsigned int first, unsigned int count,
		     const uint16_t *values)
{
	if (first == REG_TEXT && count <= TEXT_REGISTERS) {
		show_text(display, values, count);
	} else if (first == REG_SIGN_AND_POINT && count == 2) {
		sim_segments_number(display, values[0] >> 8, values[1], values[0] & 0xff);
	} else if (first == REG_BRIGHTNESS && count == 1 && *values <= BRIGHTEST_CODE) {
		display->face.brightness = 1 + *values;
		display->counters.stored_writes++;
	} else if (first >= REG_ADDRESS && first + count <= REG_SPEED + 1) {
		display->counters.stored_writes += count;
	} else {
		return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
	}

	memcpy(display->registers + first, values, count * sizeof(*values));
	return 0;
}

/* "001,12.3" */
static bool led_receive(struct sim_display *display, const uint8_t *data, size_t len)
{
	unsigned int address = 0;

	if (len <= ADDRESS_DIGITS || data[ADDRESS_DIGITS] != ',')
		return false;
	for (int i = 0; i < ADDRESS_DIGITS; i++) {
		if (!isdigit(data[i]))
			return false;
		address = 10 * address + data[i] - '0';
	}

	/* Each of these would have ended a command that changes a stored setting. */
	if (memchr(data, '%', len) || memchr(data, '@', len) || memchr(data, '&', len)) {
		display->counters.stored_writes++;
		return false;
	}

	if (address == display->address) {
		sim_segments_from_left(display, (const char *)data + ADDRESS_DIGITS + 1,
				       len - ADDRESS_DIGITS - 1);
		sim_accept(display, true);
	}
	return true;
}

const struct sim_model sim_led_485 = {
	.name = "led-485",
	.options[OPT_DIGITS] = { 0, 1, 12 },
	.functions = BIT(MODBUS_FC_WRITE_SINGLE_REGISTER) | BIT(MODBUS_FC_WRITE_MULTIPLE_REGISTERS),
	.power_on = sim_segments_clear,
	.write = led_write,
	.view = sim_segments_view,
};

const struct sim_model sim_led_485_ascii = {
	.name = "led-485-ascii",
	.options = {
		[OPT_DIGITS] = { 0, 1, 12 },
		[OPT_START_MARKER] = { '$' },
		[OPT_END_MARKER] = { '#' },
	},
	.power_on = sim_segments_clear,
	.receive = led_receive,
	.view = sim_segments_view,
};

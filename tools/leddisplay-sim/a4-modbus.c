// SPDX-License-Identifier: GPL-2.0-or-later
/* The A4 firmware on Modbus: two configuration registers, then a value of one of 14 types. */
#include <stdio.h>
#include <string.h>

#include "display.h"

#define REG_VALUE	2
#define MAX_CHARS	32

enum { HIGH = 8, LOW = 0 };

/* str1 to str8: where a register's characters lie, and whether the last register comes first. */
static const struct string_layout {
	unsigned int per_register;
	unsigned int shift[2];
	bool backwards;
} layouts[] = {
	{ 1, { LOW } },
	{ 1, { LOW }, true },
	{ 1, { HIGH } },
	{ 1, { HIGH }, true },
	{ 2, { HIGH, LOW } },
	{ 2, { LOW, HIGH } },
	{ 2, { LOW, HIGH }, true },
	{ 2, { HIGH, LOW }, true },
};

static bool count_fits(unsigned int type, unsigned int count)
{
	if (type >= TYPE_STR1)
		return count * layouts[type - TYPE_STR1].per_register <= MAX_CHARS;
	return count == 2 || (count == 1 && type <= TYPE_UINT);
}

static size_t decode_string(const struct string_layout *layout, const uint16_t *value,
			    unsigned int count, char *text)
{
	size_t len = 0;

	for (unsigned int i = 0; i < count; i++) {
		uint16_t chars = value[layout->backwards ? count - 1 - i : i];

		for (unsigned int j = 0; j < layout->per_register; j++)
			text[len++] = chars >> layout->shift[j];
	}
	return len;
}

static long long decode_number(unsigned int type, const uint16_t *value)
{
	bool low_first = type == TYPE_ILONG || type == TYPE_IULONG;
	uint32_t both = (uint32_t)value[low_first] << 16 | value[!low_first];

	switch (type) {
	case TYPE_INT:
		return (int16_t)value[0];
	case TYPE_UINT:
		return value[0];
	case TYPE_LONG:
	case TYPE_ILONG:
		return (int32_t)both;
	default:
		return both;
	}
}

static int a4_write(struct sim_display *display, unsigned int first, unsigned int count,
		    const uint16_t *values)
{
	unsigned int type = display->option[OPT_VALUE_TYPE];
	uint16_t *registers = display->registers;
	unsigned int end = first + count;
	struct sim_a4_config config;
	char text[MAX_CHARS];
	size_t len;

	if (first > REG_VALUE || end <= REG_VALUE || !count_fits(type, end - REG_VALUE))
		return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;

	memset(registers, 0, (REG_VALUE + MAX_CHARS) * sizeof(*registers));
	memcpy(registers + first, values, count * sizeof(*values));
	config = (struct sim_a4_config) {
		.high = registers[0] >> 8,
		.low = registers[0],
		.points = registers[1] >> 8,
		.status = display->option[OPT_STATUS_BYTE] ? registers[1] : 0,
	};

	if (type >= TYPE_STR1)
		len = decode_string(&layouts[type - TYPE_STR1], registers + REG_VALUE,
				    end - REG_VALUE, text);
	else
		len = snprintf(text, sizeof(text), "%lld",
			       decode_number(type, registers + REG_VALUE));

	sim_a4_show(display, &config, (uint8_t *)text, len,
		    display->option[OPT_DP_MODE] == DP_IN_TEXT);
	return 0;
}

const struct sim_model sim_ldn_modbus = {
	.name = "ldn-modbus",
	.options = {
		SIM_LDN_OPTIONS,
		[OPT_DIGITS] = { 6, 1, SIM_DIGITS_MAX },
		[OPT_VALUE_TYPE] = { TYPE_INT, 0, TYPE_STR1 + 7 },
		[OPT_IGNORE_CONFIG] = { 0, 0, 1 },
		[OPT_DP_MODE] = { DP_IN_TEXT, 0, 8 },
		[OPT_STATUS_BYTE] = { 1 },
	},
	.functions = BIT(MODBUS_FC_WRITE_MULTIPLE_REGISTERS),
	.power_on = sim_segments_clear,
	.write = a4_write,
	.view = sim_segments_view,
};

const struct sim_model sim_dnc_modbus = {
	.name = "dnc-modbus",
	.options = {
		SIM_DNC_OPTIONS,
		[OPT_VALUE_TYPE] = { TYPE_STR1 + 4, 0, TYPE_STR1 + 7 },
		[OPT_IGNORE_CONFIG] = { 0, 0, 1 },
	},
	.functions = BIT(MODBUS_FC_WRITE_MULTIPLE_REGISTERS),
	.power_on = sim_segments_clear,
	.write = a4_write,
	.view = sim_segments_view,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* The traffic guidance sign: a text unit, a light band, a clock and their diagnostics. */
#include <stdlib.h>
#include <string.h>

#include "display.h"
#include "guidance-sign.h"
#include "text-sign.h"

#define MANUAL_MAX_WRITE	16
#define EFFECT_FLASH		2
#define ESC			0x1b
#define DOT_MODULES		256
#define DOT_REGISTERS		64	/* a module */

static const enum sim_dot_map dot_maps[] = {
	SIM_TEXT_FAULT_DOTS, SIM_BAND_FAULT_DOTS, SIM_TEXT_SHOWN_DOTS, SIM_BAND_SHOWN_DOTS,
};

/* Four to a register, the first in its top bits. */
static void set_nibble(uint16_t *registers, unsigned int index, unsigned int value)
{
	unsigned int shift = 12 - 4 * (index % 4);

	registers[index / 4] = (registers[index / 4] & ~(15 << shift)) | (value & 15) << shift;
}

static uint16_t *module_dots(struct sim_display *display, size_t map, unsigned int module)
{
	return display->dots + (map * DOT_MODULES + module % DOT_MODULES) * DOT_REGISTERS;
}

void sim_set_dot(struct sim_display *display, enum sim_dot_map map, unsigned int module,
		 unsigned int dot, uint8_t value)
{
	if (!display->dots)
		display->dots = calloc(ARRAY_SIZE(dot_maps) * DOT_MODULES * DOT_REGISTERS,
				       sizeof(*display->dots));

	for (size_t i = 0; display->dots && i < ARRAY_SIZE(dot_maps); i++)
		if (dot_maps[i] == map && dot < 4 * DOT_REGISTERS)
			set_nibble(module_dots(display, i, module), dot, value);
}

unsigned int sim_sign_segments(struct sim_display *display)
{
	unsigned int segments = display->registers[SIGN_SEGMENTS];

	return segments < SIGN_SEGMENTS_MAX ? segments : SIGN_SEGMENTS_MAX;
}

enum sim_color sim_sign_segment(struct sim_display *display, unsigned int segment)
{
	return display->registers[SIGN_BAND + segment / 4] >> (12 - 4 * (segment % 4)) & 3;
}

/* The sizes are those of the manual's example sign. */
static void sign_factory(struct sim_display *display)
{
	static const uint16_t geometry[] = { 0x0702, SIGN_TEXT_WORDS, 0x0702, 0, 176, 16, 0x1f40 };
	uint16_t *registers = display->registers;

	memcpy(registers + SIGN_TEST_MODULES, geometry, sizeof(geometry));
	registers[SIGN_WATCHDOG] = display->option[OPT_WATCHDOG];
	registers[SIGN_LEVEL] = 31;
	registers[SIGN_TEST_INTERVAL] = 0x0101;
	registers[SIGN_YEAR] = 0x2000;
	registers[SIGN_MONTH_DAY] = 0x0101;
	registers[SIGN_TEXT_UNITS] = 1;
	registers[SIGN_BAND_UNITS] = 1;
	registers[SIGN_TEMPERATURE] = 35;
	registers[SIGN_LAMP_THRESHOLD] = 8;
	registers[SIGN_CURRENTS] = 25 << 8 | 25;
	for (int i = SIGN_HOURLY; i <= SIGN_HOURLY_LAST; i++)
		registers[i] = 31 << 8 | 31;
}

static void switch_screen(uint16_t *registers, bool on)
{
	registers[SIGN_SCREEN] = on;
	registers[SIGN_TEXT_STATE] = (registers[SIGN_TEXT_STATE] & 0xff00) | on;
	registers[SIGN_BAND_STATE] = (registers[SIGN_BAND_STATE] & 0xff00) | on;
}

static void sign_power_on(struct sim_display *display)
{
	uint16_t *registers = display->registers;

	memset(registers + SIGN_TEXT_COMMAND, 0,
	       (SIM_TEXT_FAULT_DOTS - SIGN_TEXT_COMMAND) * sizeof(*registers));
	if (display->option[OPT_VOLATILE_SETTINGS]) {
		memset(registers + SIGN_WATCHDOG, 0,
		       (SIGN_TEXT_UNITS - SIGN_WATCHDOG) * sizeof(*registers));
		sign_factory(display);
	}
	registers[SIGN_VIRTUAL_LINK] = 0;
	registers[SIGN_EFFECT] = 1 << 8;
	registers[SIGN_FONT] = 1 << 8;
	registers[SIGN_TEXT_TEST + 1] = 1;
	registers[SIGN_BAND_TEST + 1] = 1;
	for (size_t i = 0; i < ARRAY_SIZE(dot_maps); i++) {
		registers[dot_maps[i]] = 1;
		registers[dot_maps[i] + 1] = 1;
	}
	switch_screen(registers, true);
}

static unsigned int high_bcd(uint16_t value)
{
	return sim_from_bcd(value >> 8);
}

static unsigned int low_bcd(uint16_t value)
{
	return sim_from_bcd(value & 0xff);
}

/* Not by timegm(): the sign's years outlast a 32-bit time_t. */
static void next_day(uint16_t *registers)
{
	unsigned int year = sim_from_bcd(registers[SIGN_YEAR]);
	unsigned int month = high_bcd(registers[SIGN_MONTH_DAY]);
	unsigned int day = low_bcd(registers[SIGN_MONTH_DAY]);
	bool leap = !(year % 4) && (year % 100 || !(year % 400));
	unsigned int days = month == 2 ? 28u + leap : 30 + (month + month / 8) % 2;

	if (++day > days) {
		day = 1;
		year += month >= 12;
		month = month % 12 + 1;
	}
	registers[SIGN_YEAR] = sim_to_bcd(year);
	registers[SIGN_MONTH_DAY] = sim_to_bcd(month * 100 + day);
}

static void sign_tick(struct sim_display *display)
{
	uint64_t seconds = (display->now_us - display->clock_us) / USEC_PER_SEC;
	uint16_t *registers = display->registers;

	if (!seconds)
		return;
	display->clock_us += seconds * USEC_PER_SEC;

	seconds += high_bcd(registers[SIGN_HOUR_MINUTE]) * 3600 +
		   low_bcd(registers[SIGN_HOUR_MINUTE]) * 60 + high_bcd(registers[SIGN_SECOND]);
	for (; seconds >= 24 * 3600; seconds -= 24 * 3600)
		next_day(registers);
	registers[SIGN_HOUR_MINUTE] = sim_to_bcd(seconds / 3600 * 100 + seconds / 60 % 60);
	registers[SIGN_SECOND] = sim_to_bcd(seconds % 60 * 100);
}

static bool has_virtual_link(const struct sim_display *display)
{
	return display->registers[SIGN_VIRTUAL_LINK] && !display->option[OPT_NO_VIRTUAL_LINK];
}

/* On a virtual link the sign serves only the register that ends it. */
static bool is_unlinked(const struct sim_display *display, unsigned int first, unsigned int count)
{
	return has_virtual_link(display) && !sim_covers(first, count, SIGN_VIRTUAL_LINK);
}

static bool has_byte(const uint16_t *words, unsigned int count, uint8_t byte)
{
	return memchr(words, byte, count * sizeof(*words));
}

static uint16_t sign_report(struct sim_display *display, unsigned int address)
{
	const uint16_t *text = display->registers + SIGN_TEXT;
	uint16_t value = display->registers[address];

	if (address >= SIGN_BAND && address <= SIGN_BAND_LAST &&
	    display->option[OPT_BAND_READ_BACK] == BAND_LOW_FIRST)
		return value << 12 | (value & 0xf0) << 4 | (value >> 4 & 0xf0) | value >> 12;
	if (address < SIGN_EFFECT || address >= SIGN_BAND_STATE)
		return value;

	switch (display->option[OPT_READ_BACK]) {
	case READ_BACK_SHOWN:
		return address > SIGN_TEXT && has_byte(text, address - SIGN_TEXT, 0) ? 0 : value;
	case READ_BACK_ZEROS:
		return 0;
	case READ_BACK_ONES:
		return 0xffff;
	default:
		return value;
	}
}

static int sign_read(struct sim_display *display, unsigned int first, unsigned int count)
{
	if (is_unlinked(display, first, count))
		return MODBUS_EXCEPTION_ILLEGAL_FUNCTION;
	for (unsigned int i = 0; i < count; i++)
		if (!sim_sign_can_read(display, first + i))
			return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;

	for (size_t i = 0; display->dots && i < ARRAY_SIZE(dot_maps); i++) {
		uint16_t *map = display->registers + dot_maps[i];

		memcpy(map + 2, module_dots(display, i, map[1]), DOT_REGISTERS * sizeof(*map));
	}
	return 0;
}

/* A sign set to take longer writes is of the kind that reads each as a whole message. */
static void write_text(struct sim_display *display, unsigned int first, unsigned int count)
{
	uint16_t *registers = display->registers;
	unsigned int end = first + count;

	if (first != SIGN_TEXT_COMMAND && display->option[OPT_PIECES] == PIECES_IGNORED)
		return;
	if (first == SIGN_TEXT_COMMAND && (display->option[OPT_PIECES] != PIECES_PATCH ||
					   display->option[OPT_MAX_WRITE] > MANUAL_MAX_WRITE))
		memset(registers + SIGN_TEXT, 0, SIGN_TEXT_WORDS * sizeof(*registers));

	for (unsigned int address = first + (first == SIGN_TEXT_COMMAND); address < end; address++)
		registers[SIGN_EFFECT + address - (SIGN_TEXT_COMMAND + 1)] = registers[address];
}

/* A block is the first segment, how many, and their colour. All act when the last has come. */
static int write_band(struct sim_display *display, unsigned int first, unsigned int count)
{
	uint16_t *registers = display->registers;
	unsigned int blocks = registers[SIGN_BAND_COMMAND + 1];
	const uint16_t *start = registers + SIGN_BAND_COMMAND + 2, *end = start + 3 * blocks;

	if (!blocks || !sim_covers(first, count, end - 1 - registers))
		return 0;
	if (blocks > registers[SIGN_MAX_BLOCKS])
		return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
	for (const uint16_t *block = start; block < end; block += 3)
		if (!block[1] || block[2] > SIM_YELLOW ||
		    (unsigned int)block[0] + block[1] > sim_sign_segments(display))
			return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;

	for (const uint16_t *block = start; block < end; block += 3)
		for (unsigned int i = 0; i < block[1]; i++)
			set_nibble(registers + SIGN_BAND, block[0] + i, block[2]);
	return 0;
}

static bool is_stored(unsigned int address)
{
	return (address <= SIGN_TEST_INTERVAL && address != SIGN_VIRTUAL_LINK &&
		address != SIGN_SCREEN) || address >= SIGN_LAMP_THRESHOLD;
}

static int check_text(const struct sim_display *display, unsigned int first, unsigned int count,
		      const uint16_t *values)
{
	unsigned int header = first < SIGN_COMMAND_TEXT ? SIGN_COMMAND_TEXT - first : 0;

	if (first != SIGN_TEXT_COMMAND && display->option[OPT_PIECES] == PIECES_REFUSED)
		return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
	if (display->option[OPT_NO_LINE_BREAK] && count > header &&
	    has_byte(values + header, count - header, ESC))
		return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
	return 0;
}

static int sign_write(struct sim_display *display, unsigned int first, unsigned int count,
		      const uint16_t *values)
{
	bool is_text = (first & 0xff00) == SIGN_TEXT_COMMAND;
	int code = is_text ? check_text(display, first, count, values) : 0;

	if (is_unlinked(display, first, count))
		return MODBUS_EXCEPTION_ILLEGAL_FUNCTION;
	if (count > display->option[OPT_MAX_WRITE])
		return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
	for (unsigned int i = 0; i < count && !code; i++)
		code = sim_sign_check_write(first + i, values[i]);
	if (code)
		return code;

	for (unsigned int i = 0; i < count; i++) {
		display->registers[first + i] = values[i];
		display->counters.stored_writes += is_stored(first + i);
	}

	if (sim_covers(first, count, SIGN_SCREEN))
		switch_screen(display->registers, display->registers[SIGN_SCREEN]);
	if (sim_covers(first, count, SIGN_SECOND))
		display->clock_us = display->now_us;
	if (is_text)
		write_text(display, first, count);
	return (first & 0xff00) == SIGN_BAND_COMMAND ? write_band(display, first, count) : 0;
}

static unsigned int current_level(const uint16_t *registers)
{
	unsigned int hour = high_bcd(registers[SIGN_HOUR_MINUTE]) % 24;

	if (registers[SIGN_MANUAL])
		return registers[SIGN_LEVEL];
	return registers[SIGN_HOURLY + hour / 2] >> (hour % 2 ? 0 : 8) & 0xff;
}

static bool watchdog_has_fired(const struct sim_display *display)
{
	unsigned int period = display->registers[SIGN_WATCHDOG];

	switch (display->option[OPT_WATCHDOG_UNIT]) {
	case WATCHDOG_SECONDS:
		return sim_silent_for(display, period);
	case WATCHDOG_TENTHS:
		return sim_silent_for(display, howmany(period, 10));
	default:
		return false;
	}
}

bool sim_sign_is_dark(struct sim_display *display)
{
	const uint16_t *registers = display->registers;

	return !registers[SIGN_SCREEN] || has_virtual_link(display) ||
	       !current_level(registers) || watchdog_has_fired(display);
}

static void decode_text(const uint16_t *words, struct sim_view *view)
{
	uint8_t bytes[2 * SIGN_TEXT_WORDS + 1] = {};

	for (int i = 0; i < 2 * SIGN_TEXT_WORDS; i++)
		bytes[i] = words[i / 2] >> (i % 2 ? 0 : 8);

	for (uint8_t *next = bytes; *next; next++) {
		if (next[0] == ESC && next[1] == '\n')
			sim_text_put(view, *++next);
		else if (next[0] >= 0x80 && next[1])
			sim_text_put_gb2312(view, next++);
		else
			sim_text_put(view, *next >= ' ' && *next < 0x7f ? *next : '?');
	}
}

static void sign_view(struct sim_display *display, struct sim_view *view)
{
	const uint16_t *registers = display->registers;

	view->brightness = current_level(registers);
	view->blink = registers[SIGN_EFFECT] >> 8 == EFFECT_FLASH;
	if (watchdog_has_fired(display))
		view->message = SIM_WATCHDOG;
	if (!sim_sign_is_dark(display))
		decode_text(registers + SIGN_TEXT, view);
}

const struct sim_model sim_guidance_sign = {
	.name = "guidance-sign",
	.options = {
		[OPT_MAX_WRITE] = { MANUAL_MAX_WRITE, 1, MODBUS_MAX_WRITE_REGISTERS },
		[OPT_WATCHDOG] = { 600, 0, 0xffff },
		SIM_SIGN_OPTIONS,
		[OPT_READ_BACK] = { 0, 0, READ_BACK_REFUSED },
		[OPT_PIECES] = { 0, 0, PIECES_IGNORED },
		[OPT_WATCHDOG_UNIT] = { 0, 0, WATCHDOG_NONE },
		[OPT_NO_LINE_BREAK] = { 0, 0, 1 },
		[OPT_NO_VIRTUAL_LINK] = { 0, 0, 1 },
		[OPT_BAND_READ_BACK] = { 0, 0, BAND_LOW_FIRST },
		[OPT_VOLATILE_SETTINGS] = { 0, 0, 1 },
	},
	.functions = BIT(MODBUS_FC_READ_HOLDING_REGISTERS) | BIT(MODBUS_FC_WRITE_SINGLE_REGISTER) |
		     BIT(MODBUS_FC_WRITE_MULTIPLE_REGISTERS) |
		     BIT(MODBUS_FC_WRITE_AND_READ_REGISTERS),
	.max_read = 120,
	.factory = sign_factory,
	.power_on = sign_power_on,
	.tick = sign_tick,
	.report = sign_report,
	.read = sign_read,
	.write = sign_write,
	.view = sign_view,
};

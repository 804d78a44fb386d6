// SPDX-License-Identifier: GPL-2.0-or-later
/* The Bidisp3 matrix: 16 text areas in holding registers. */
#include <string.h>

#include "bidisp3.h"
#include "display.h"

#define AREA_STRIDE	(BIDISP3_AREA(1) - BIDISP3_AREA(0))

static bool in_area(const struct sim_display *display, unsigned int address)
{
	return address >= BIDISP3_AREA(0) && address < BIDISP3_AREA(display->option[OPT_AREAS]) &&
	       address % AREA_STRIDE <= AREA_LAST;
}

static bool is_setting(unsigned int address)
{
	return address >= BIDISP3_BRIGHTNESS && address <= BIDISP3_LOCATE;
}

static void restore_area(struct sim_display *display, uint16_t *area, bool keep_text)
{
	memset(area, 0, (keep_text ? AREA_TEXT : AREA_LAST + 1) * sizeof(*area));
	area[AREA_SPACING] = 1;
	area[AREA_COLOR] = SIM_RED;
	if (area == display->registers + BIDISP3_AREA(0)) {
		area[AREA_WIDTH] = display->registers[BIDISP3_WIDTH];
		area[AREA_HEIGHT] = display->registers[BIDISP3_HEIGHT];
		area[AREA_SHOW] = 1;
	}
}

static void bidisp3_factory(struct sim_display *display)
{
	const uint16_t identity[] = { 1, 4, 2, 1, 0, display->option[OPT_WIDTH], 16, 234, 240 };

	memcpy(display->registers, identity, sizeof(identity));
	display->saved_brightness = 100;
}

static void bidisp3_reset(struct sim_display *display)
{
	display->registers[BIDISP3_BRIGHTNESS] = display->saved_brightness;
	display->registers[BIDISP3_LOCATE] = 0;
	for (int i = 0; i < BIDISP3_AREAS; i++)
		restore_area(display, display->registers + BIDISP3_AREA(i), false);
}

static void bidisp3_tick(struct sim_display *display)
{
	uint64_t lasts_us = (uint64_t)display->option[OPT_LOCATE_SECONDS] * USEC_PER_SEC;

	if (!display->registers[BIDISP3_LOCATE])
		display->clock_us = display->now_us;
	else if (lasts_us && display->now_us - display->clock_us >= lasts_us)
		display->registers[BIDISP3_LOCATE] = 0;
}

static int bidisp3_read(struct sim_display *display, unsigned int first, unsigned int count)
{
	for (unsigned int address = first; address < first + count; address++)
		if (address > BIDISP3_VOLTAGE && !is_setting(address) && !in_area(display, address))
			return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
	return 0;
}

static bool is_writable(const struct sim_display *display, unsigned int address)
{
	unsigned int offset = address % AREA_STRIDE;

	return is_setting(address) ||
	       (in_area(display, address) && (offset <= AREA_SHOW || offset >= AREA_TEXT));
}

static bool in_range(const struct sim_display *display, unsigned int address, unsigned int value)
{
	static const uint8_t max[] = {
		[AREA_FONT] = 2, [AREA_SPACING] = 8, [AREA_HALIGN] = 2, [AREA_VALIGN] = 2,
		[AREA_FIXED_WIDTH] = 1, [AREA_COLOR] = 3, [AREA_BACKGROUND] = 3, [AREA_ROTATE] = 3,
		[AREA_SCROLL] = 15, [AREA_FLASH] = 1, [AREA_RESTORE] = 1, [AREA_SHOW] = 1,
	};
	unsigned int first_char = display->option[OPT_DECIMAL_CHARS] ? 20 : 0x20;
	const uint16_t *size = display->registers + BIDISP3_WIDTH;
	unsigned int offset = address % AREA_STRIDE;

	if (is_setting(address))
		return value <= (address == BIDISP3_BRIGHTNESS ? 100 : 1);

	switch (offset) {
	case AREA_X ... AREA_Y:
		return value < size[offset - AREA_X];
	case AREA_WIDTH ... AREA_HEIGHT:
		return value && value <= size[offset - AREA_WIDTH];
	case AREA_FONT ... AREA_SHOW:
		return value <= max[offset];
	default:
		return !value || (offset != AREA_LAST && value >= first_char && value <= 0xff);
	}
}

static void write_setting(struct sim_display *display, unsigned int address, uint16_t value)
{
	if (address == BIDISP3_BRIGHTNESS || address == BIDISP3_LOCATE) {
		display->registers[address] = value;
	} else if (value && address == BIDISP3_SAVE) {
		display->saved_brightness = display->registers[BIDISP3_BRIGHTNESS];
		display->counters.stored_writes++;
	} else if (value) {
		bidisp3_reset(display);
	}
}

static void write_area(struct sim_display *display, unsigned int address, uint16_t value)
{
	unsigned int offset = address % AREA_STRIDE;
	uint16_t *area = display->registers + address - offset;

	if (offset == AREA_RESTORE) {
		if (value)
			restore_area(display, area, display->option[OPT_RESTORE_KEEPS_TEXT]);
		return;
	}
	if (offset == AREA_FONT)
		area[AREA_SPACING] = value ? 2 : 1;
	/* A character over a terminator pushes the terminator on. */
	if (offset >= AREA_TEXT && value && !area[offset])
		area[offset + 1] = 0;
	area[offset] = value;
}

static int bidisp3_write(struct sim_display *display, unsigned int first, unsigned int count,
			 const uint16_t *values)
{
	for (unsigned int i = 0; i < count; i++)
		if (!is_writable(display, first + i))
			return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
	for (unsigned int i = 0; i < count; i++)
		if (!in_range(display, first + i, values[i]))
			return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;

	for (unsigned int i = 0; i < count; i++) {
		if (is_setting(first))
			write_setting(display, first + i, values[i]);
		else
			write_area(display, first + i, values[i]);
	}
	return 0;
}

/* Not by iconv, whose tables a small root file system lacks. */
void sim_bidisp3_text(struct sim_display *display, unsigned int area, char text[SIM_TEXT_MAX])
{
	static const char *const unlike_latin1[0x100] = {
		[0xa4] = "€", [0xa6] = "Š", [0xa8] = "š", [0xb4] = "Ž",
		[0xb8] = "ž", [0xbc] = "Œ", [0xbd] = "œ", [0xbe] = "Ÿ",
	};
	const uint16_t *chars = display->registers + BIDISP3_AREA(area) + AREA_TEXT;

	for (int i = 0; i < BIDISP3_CHARS && chars[i]; i++) {
		uint8_t code = chars[i];

		if (unlike_latin1[code]) {
			text = stpcpy(text, unlike_latin1[code]);
		} else if (code >= 0xa0) {
			*text++ = 0xc0 | code >> 6;
			*text++ = 0x80 | (code & 0x3f);
		} else {
			*text++ = code >= ' ' && code < 0x7f ? code : '?';
		}
	}
	*text = '\0';
}

static void bidisp3_view(struct sim_display *display, struct sim_view *view)
{
	const uint16_t *area = display->registers + BIDISP3_AREA(0);

	view->brightness = display->registers[BIDISP3_BRIGHTNESS];
	view->color = area[AREA_COLOR] & 3;
	view->blink = area[AREA_FLASH];
	if (view->brightness && area[AREA_SHOW])
		sim_bidisp3_text(display, 0, view->text);
}

const struct sim_model sim_bidisp3 = {
	.name = "bidisp3",
	.options = {
		SIM_SIGN_OPTIONS,
		[OPT_WIDTH] = { 64, 64, 128 },
		[OPT_AREAS] = { BIDISP3_AREAS, 1, BIDISP3_AREAS },
		[OPT_DECIMAL_CHARS] = { 0, 0, 1 },
		[OPT_RESTORE_KEEPS_TEXT] = { 0, 0, 1 },
		[OPT_LOCATE_SECONDS] = { 0, 0, 3600 },
	},
	.functions = BIT(MODBUS_FC_READ_HOLDING_REGISTERS) |
		     BIT(MODBUS_FC_WRITE_MULTIPLE_REGISTERS),
	.max_read = MODBUS_MAX_READ_REGISTERS,
	.factory = bidisp3_factory,
	.power_on = bidisp3_reset,
	.tick = bidisp3_tick,
	.read = bidisp3_read,
	.write = bidisp3_write,
	.view = bidisp3_view,
};

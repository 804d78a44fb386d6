// SPDX-License-Identifier: GPL-2.0-or-later
/* Which of the guidance sign's registers can be read and written, and with what values. */
#include "display.h"
#include "guidance-sign.h"

#define MAX_BLOCKS	16

enum format { WORD, BYTES, BCD_WORD, BCD_BYTES };

/* A byte that the table leaves out is reserved, and must be 0. */
static const struct limits {
	uint16_t first, last;
	enum format format;
	struct {
		uint16_t min, max;
	} low, high;		/* a word goes by @low */
} writable[] = {
	{ SIGN_WATCHDOG, SIGN_WATCHDOG, WORD, { 0, 0xffff } },
	{ SIGN_VIRTUAL_LINK, SIGN_MANUAL, WORD, { 0, 1 } },
	{ SIGN_LEVEL, SIGN_LEVEL, WORD, { 0, 31 } },
	{ SIGN_SCREEN, SIGN_SCREEN, WORD, { 0, 1 } },
	{ SIGN_TEST_HOUR_MINUTE, SIGN_TEST_HOUR_MINUTE, BCD_BYTES, { 0, 59 }, { 0, 23 } },
	{ SIGN_TEST_SECOND, SIGN_TEST_SECOND, BCD_BYTES, { 0, 59 } },
	{ SIGN_TEST_INTERVAL, SIGN_TEST_INTERVAL, BYTES, { 0, 59 }, { 1, 3 } },
	{ SIGN_YEAR - 1, SIGN_YEAR - 1, WORD },
	{ SIGN_YEAR, SIGN_YEAR, BCD_WORD, { 2000, 9999 } },
	{ SIGN_MONTH_DAY, SIGN_MONTH_DAY, BCD_BYTES, { 1, 31 }, { 0, 12 } },
	{ SIGN_HOUR_MINUTE, SIGN_HOUR_MINUTE, BCD_BYTES, { 0, 59 }, { 0, 23 } },
	{ SIGN_SECOND, SIGN_SECOND, BCD_BYTES, { 0, 0 }, { 0, 59 } },
	{ SIGN_TEXT_TEST, SIGN_TEXT_TEST, WORD, { 0, 1 } },
	{ SIGN_TEXT_TEST + 1, SIGN_TEXT_TEST + 1, WORD, { 1, 2 } },
	{ SIGN_BAND_TEST, SIGN_BAND_TEST, WORD, { 0, 1 } },
	{ SIGN_BAND_TEST + 1, SIGN_BAND_TEST + 1, WORD, { 1, 2 } },
	{ SIGN_TEXT_COMMAND, SIGN_TEXT_COMMAND, WORD, { 1, 1 } },
	{ SIGN_TEXT_COMMAND + 1, SIGN_TEXT_COMMAND + 1, BYTES, { 0, 255 }, { 0, 15 } },
	{ SIGN_TEXT_COMMAND + 2, SIGN_TEXT_COMMAND + 2, BYTES, { 0, 5 }, { 1, 4 } },
	{ SIGN_TEXT_COMMAND + 3, SIGN_TEXT_COMMAND + 3 + SIGN_TEXT_WORDS, WORD, { 0, 0xffff } },
	{ SIGN_BAND_COMMAND, SIGN_BAND_COMMAND, WORD, { 1, 1 } },
	{ SIGN_BAND_COMMAND + 1, SIGN_BAND_COMMAND + 1, WORD, { 1, MAX_BLOCKS } },
	/* The blocks are checked whole, when the last has come. */
	{ SIGN_BAND_COMMAND + 2, SIGN_BAND_COMMAND + 1 + 3 * MAX_BLOCKS, WORD, { 0, 1024 } },
	{ SIM_TEXT_FAULT_DOTS, SIM_TEXT_FAULT_DOTS, WORD, { 1, 2 } },
	{ SIM_TEXT_FAULT_DOTS + 1, SIM_TEXT_FAULT_DOTS + 1, WORD, { 1, 200 } },
	{ SIM_BAND_FAULT_DOTS, SIM_BAND_FAULT_DOTS, WORD, { 1, 2 } },
	{ SIM_BAND_FAULT_DOTS + 1, SIM_BAND_FAULT_DOTS + 1, WORD, { 1, 255 } },
	{ SIM_TEXT_SHOWN_DOTS, SIM_TEXT_SHOWN_DOTS, WORD, { 1, 2 } },
	{ SIM_TEXT_SHOWN_DOTS + 1, SIM_TEXT_SHOWN_DOTS + 1, WORD, { 1, 200 } },
	{ SIM_BAND_SHOWN_DOTS, SIM_BAND_SHOWN_DOTS, WORD, { 1, 2 } },
	{ SIM_BAND_SHOWN_DOTS + 1, SIM_BAND_SHOWN_DOTS + 1, WORD, { 1, 255 } },
	{ SIGN_LAMP_THRESHOLD, SIGN_LAMP_THRESHOLD, WORD, { 0, 31 } },
	{ SIGN_CURRENTS, SIGN_CURRENTS, BYTES, { 0, 63 }, { 0, 63 } },
	{ SIGN_HOURLY, SIGN_HOURLY_LAST, BYTES, { 0, 31 }, { 0, 31 } },
};

static bool in_range(const struct limits *limits, uint16_t value)
{
	bool is_word = limits->format == WORD || limits->format == BCD_WORD;
	unsigned int low = is_word ? value : value & 0xff;
	unsigned int high = is_word ? 0 : value >> 8;

	if (limits->format == BCD_WORD || limits->format == BCD_BYTES) {
		if (sim_to_bcd(sim_from_bcd(value)) != value)
			return false;
		low = sim_from_bcd(low);
		high = sim_from_bcd(high);
	}
	return low >= limits->low.min && low <= limits->low.max &&
	       high >= limits->high.min && high <= limits->high.max;
}

int sim_sign_check_write(unsigned int address, uint16_t value)
{
	for (size_t i = 0; i < ARRAY_SIZE(writable); i++)
		if (address >= writable[i].first && address <= writable[i].last)
			return in_range(&writable[i], value) ? 0 :
			       MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;

	return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
}

/* The result areas are as long as the sizes that the sign reports. */
bool sim_sign_can_read(struct sim_display *display, unsigned int address)
{
	const uint16_t *registers = display->registers;
	uint16_t grid = registers[SIGN_TEST_MODULES];
	unsigned int modules = (grid >> 8) * (grid & 0xff);
	unsigned int offset = address & 0xff;

	switch (address - offset) {
	case SIGN_WATCHDOG:
		return address <= SIGN_FIXED_UNITS ||
		       (address >= SIGN_TEST_MODULES && address <= SIGN_BAND_MODULES);
	case SIGN_TEXT_TEST:
		return offset && offset < 3 + howmany(modules, 2);
	case SIGN_BAND_TEST:
		return offset && offset < 3 + howmany(sim_sign_segments(display), 16);
	case SIGN_TEXT_STATE:
		if (display->option[OPT_READ_BACK] == READ_BACK_REFUSED && address >= SIGN_EFFECT &&
		    address < SIGN_BAND_STATE)
			return false;
		if (display->option[OPT_BAND_READ_BACK] == BAND_WHOLE)
			return address < SIGN_BAND + howmany(sim_sign_segments(display), 4);
		return address <= SIGN_BAND_LAST;
	case SIM_TEXT_FAULT_DOTS:
	case SIM_BAND_FAULT_DOTS:
	case SIM_TEXT_SHOWN_DOTS:
	case SIM_BAND_SHOWN_DOTS:
		return offset < 2 + howmany(registers[SIGN_BAND_MODULES] & 0xffu, 4);
	case SIGN_TEMPERATURE - 1:
		return address <= SIGN_HOURLY_LAST;
	default:
		return false;
	}
}

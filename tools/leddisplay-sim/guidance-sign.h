/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The guidance sign's register map. Its dot maps are in sim.h. */
#ifndef LEDDISPLAY_SIM_GUIDANCE_SIGN_H
#define LEDDISPLAY_SIM_GUIDANCE_SIGN_H

#include "sim.h"

#define SIGN_TEXT_WORDS		72
#define SIGN_SEGMENTS_MAX	1024

enum {
	SIGN_WATCHDOG = 0x1000,
	SIGN_VIRTUAL_LINK,
	SIGN_MANUAL,
	SIGN_LEVEL,
	SIGN_SCREEN,
	SIGN_TEST_HOUR_MINUTE,
	SIGN_TEST_SECOND,
	SIGN_TEST_INTERVAL,
	SIGN_YEAR = 0x1009,
	SIGN_MONTH_DAY,
	SIGN_HOUR_MINUTE,
	SIGN_SECOND,
	SIGN_TEXT_UNITS,
	SIGN_BAND_UNITS,
	SIGN_FIXED_UNITS,

	SIGN_TEST_MODULES = 0x1080,
	SIGN_TEXT_SIZE,
	SIGN_DOT_MODULES,
	SIGN_FAULT_THRESHOLD,
	SIGN_SEGMENTS,
	SIGN_MAX_BLOCKS,
	SIGN_BAND_MODULES,

	SIGN_TEXT_TEST = 0x1100,	/* start, unit, fault rate, then each module's */
	SIGN_BAND_TEST = 0x1200,	/* start, unit, fault rate, then a bit a segment */

	SIGN_TEXT_COMMAND = 0x1500,	/* unit, then as from SIGN_EFFECT */
	SIGN_COMMAND_TEXT = 0x1504,
	SIGN_BAND_COMMAND = 0x1700,	/* unit, number of blocks, blocks */

	SIGN_TEXT_STATE = 0x1900,
	SIGN_TEXT_FAULTS,
	SIGN_EFFECT,
	SIGN_FONT,
	SIGN_PICTURE,
	SIGN_TEXT,
	SIGN_BAND_STATE = SIGN_TEXT + SIGN_TEXT_WORDS,
	SIGN_BAND_FAULTS,
	SIGN_BAND,			/* four segments a register */
	SIGN_BAND_LAST = 0x1978,	/* that can be read; later segments lie beyond */

	SIGN_TEMPERATURE = 0x4001,
	SIGN_LAMP_THRESHOLD,
	SIGN_CURRENTS,
	SIGN_HOURLY,
	SIGN_HOURLY_LAST = 0x400f,
};

unsigned int sim_sign_segments(struct sim_display *display);
enum sim_color sim_sign_segment(struct sim_display *display, unsigned int segment);
bool sim_sign_is_dark(struct sim_display *display);

/* For the model itself: whether a register exists, and an exception code or 0 for a write. */
bool sim_sign_can_read(struct sim_display *display, unsigned int address);
int sim_sign_check_write(unsigned int address, uint16_t value);

static inline unsigned int sim_from_bcd(unsigned int bcd)
{
	return (bcd >> 12) * 1000 + (bcd >> 8 & 15) * 100 + (bcd >> 4 & 15) * 10 + (bcd & 15);
}

static inline uint16_t sim_to_bcd(unsigned int n)
{
	return (n / 1000 % 10) << 12 | (n / 100 % 10) << 8 | (n / 10 % 10) << 4 | n % 10;
}

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What each of a unit's registers means. No I/O. */
#ifndef LEDDISPLAY_GATEWAY_REGISTER_MAP_H
#define LEDDISPLAY_GATEWAY_REGISTER_MAP_H

#include "gateway/config.h"
#include "modbus-frame.h"

enum {
	NUMBER_AT = 0, COLOR_AT = 2, BLINK_AT, MARKS_AT, LIFE_AT,
	BRIGHTNESS_AT = 10,
	TEXT_AT = 100, MESSAGE_AT = 300,
	HOLDING_SIZE = MESSAGE_AT + MAX_WRITE,
	/* The input registers, as holding ones. */
	INPUTS_AT = 1000,
};

enum { HEALTH_AT, EXCEPTION_AT, CONFIRMED_AT, UPTIME_AT, FIRST_PROBE_AT, SECOND_PROBE_AT, INPUTS };

/* What a write asks for. What it leaves alone is NULL, or negative. */
struct wish {
	const char *text;	/* a number or a text, for the unit's property */
	bool has_no_value;	/* its number stands for none */
	const char *message;
	const char *color, *blink, *marks;
	int percent;
	char room[4 * MAX_WRITE + 1], marks_room[sizeof("kg stable net")];
};

static inline bool covers(struct span span, unsigned int place)
{
	return place >= span.first && place - span.first < span.count;
}

bool can_be_read(struct span span, bool are_inputs);

/* Whether it has some of a number or a text, however wrongly. */
bool touches_value(struct span span);

/* With an exception it sets @reason. */
enum exception read_wish(const struct unit_setup *unit, struct span span, const uint16_t *words,
			 struct wish *wish, const char **reason);

/* 0 for a word that it does not know. */
unsigned int health_code(const char *health);

#endif

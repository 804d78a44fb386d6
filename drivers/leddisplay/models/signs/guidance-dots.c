// SPDX-License-Identifier: GPL-2.0-or-later
/* The guidance sign's dot maps. Function 23 selects a module and reads it in one step. */
#include <linux/kernel.h>

#include "link/modbus.h"
#include "models/signs/guidance.h"

#define DOTS_A_REGISTER		4
#define SELECT_REGISTERS	2
#define MAX_UNIT		2
#define MAX_BAND_MODULES	255

static const u16 map_addresses[] = {
	[0] = 0x2000,
	[LEDDISPLAY_DOTS_BAND] = 0x2100,
	[LEDDISPLAY_DOTS_FAULTS] = 0x1b00,
	[LEDDISPLAY_DOTS_FAULTS | LEDDISPLAY_DOTS_BAND] = 0x1c00,
};

static unsigned int module_count(const struct sign *sign, const struct leddisplay_dots *dots)
{
	const struct ledd_held *text = &sign->held[SIGN_TEXT_MODULES];
	const struct ledd_held *band = &sign->held[SIGN_BAND_MODULES];

	if (dots->flags & LEDDISPLAY_DOTS_BAND)
		return band->known ? band->value >> 8 : MAX_BAND_MODULES;

	return text->known ? min((text->value >> 8) * (text->value & LOW_BYTE), SIGN_MAX_MODULES) :
			     SIGN_MAX_MODULES;
}

/* The query's cursor counts the dots read. */
int ledd_sign_dots_next(struct sign *sign, struct ledd_query *query, struct ledd_request *request)
{
	struct leddisplay_dots *dots = query->dots;
	unsigned int registers;
	u16 address;

	if (dots->flags >= ARRAY_SIZE(map_addresses))
		return ledd_fail(query->access.why, -EINVAL, "there is no such dot map");
	if (!dots->unit || dots->unit > MAX_UNIT || !dots->module ||
	    dots->module > module_count(sign, dots) || dots->count > LEDDISPLAY_MAX_DOTS)
		return ledd_fail(query->access.why, -ERANGE,
				 "a dot map has units 1 to %d, modules 1 to %u and at most %d dots",
				 MAX_UNIT, module_count(sign, dots), LEDDISPLAY_MAX_DOTS);

	/* The sign states a module's size only for the band; the text unit's is taken to match. */
	if (!dots->count)
		dots->count = sign->held[SIGN_BAND_MODULES].value & LOW_BYTE;
	if (query->cursor >= dots->count)
		return 0;

	sign->frame = SIGN_FRAME_DOTS;
	sign->dots_query = query;
	address = map_addresses[dots->flags];
	registers = min(DIV_ROUND_UP(dots->count - query->cursor, DOTS_A_REGISTER),
			sign->image.max_read);
	ledd_modbus_write_and_read(request, sign->image.unit.address, address,
				   address + SELECT_REGISTERS + query->cursor / DOTS_A_REGISTER,
				   registers);
	ledd_modbus_append(request, dots->unit);
	ledd_modbus_append(request, dots->module);

	return 1;
}

void ledd_sign_dots_done(struct sign *sign, const struct ledd_reply *reply)
{
	struct ledd_query *query = sign->dots_query;
	struct leddisplay_dots *dots = query->dots;
	unsigned int count, i;

	count = min(dots->count - query->cursor, sign->image.max_read * DOTS_A_REGISTER);
	for (i = 0; i < count; i++) {
		u16 four = ledd_modbus_register(reply, i / DOTS_A_REGISTER);

		dots->dots[query->cursor++] = four >> (12 - 4 * (i % DOTS_A_REGISTER)) & 0xf;
	}
}

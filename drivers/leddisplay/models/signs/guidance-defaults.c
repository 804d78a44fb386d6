// SPDX-License-Identifier: GPL-2.0-or-later
/* What goes beside a user's half of a register, if the sign tells nothing that it would take. */
#include <linux/kernel.h>

#include "models/signs/guidance.h"

/* The limits hold byte by byte. The presets are the factory's, or else the plainest. */
static const struct shared_register {
	u16 index;
	u16 least;
	u16 most;
	u16 preset;
} registers[] = {
	{ SIGN_MANUAL,		0x0000, 0x0001, 0x0000 },
	{ SIGN_LEVEL,		0x0000, 0x001f, 0x001f },
	{ SIGN_SCREEN_ON,	0x0000, 0x0001, 0x0001 },
	{ SIGN_TEST_INTERVAL,	0x0100, 0x033b, 0x0101 },
	{ SIGN_TEXT_TEST_UNIT,	0x0001, 0x0002, 0x0001 },
	{ SIGN_BAND_TEST_UNIT,	0x0001, 0x0002, 0x0001 },
	{ SIGN_EFFECT,		0x0000, 0x0fff, 0x0100 },
	{ SIGN_FONT,		0x0100, 0x0405, 0x0100 },
	{ SIGN_PICTURE,		0x0000, 0xffff, 0x0000 },
	{ SIGN_LAMP_THRESHOLD,	0x0000, 0x001f, 0x0008 },
	{ SIGN_CURRENTS,	0x0000, 0x3f3f, 0x1919 },
};

static void fill_in_byte(struct sign *sign, const struct ledd_state *state,
			 const struct shared_register *shared, u16 byte, bool is_erased)
{
	struct ledd_held *held = &sign->held[shared->index];
	u16 theirs = byte & ~wanted_of(state)[shared->index].owned;
	u16 value = byte & ledd_image_merged(&sign->image, state, shared->index);

	if (is_erased || theirs & ~held->known ||
	    value < (shared->least & byte) || value > (shared->most & byte))
		held->value = (held->value & ~theirs) | (shared->preset & theirs);
}

/* Prepares the registers from @index to before @end for being written. */
void ledd_sign_fill_in(struct sign *sign, const struct ledd_state *state, unsigned int index,
		       unsigned int end)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(registers); i++) {
		/* All ones is how memory reads that was never written. */
		bool is_erased = sign->held[registers[i].index].value == U16_MAX;

		if (registers[i].index < index || registers[i].index >= end)
			continue;

		fill_in_byte(sign, state, &registers[i], HIGH_BYTE, is_erased);
		fill_in_byte(sign, state, &registers[i], LOW_BYTE, is_erased);
	}
}

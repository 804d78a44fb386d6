// SPDX-License-Identifier: GPL-2.0-or-later
/* Where each of the Bidisp3's registers lies: on the display, and among the parts of its state. */
#include <linux/kernel.h>

#include "models/signs/bidisp3.h"

#define GLOBALS_ADDRESS		100
#define AREA_ADDRESS_STEP	500
#define TEXT_ADDRESS_OFFSET	50

u16 ledd_bidisp3_address(unsigned int index)
{
	unsigned int area = (index - BIDISP_AREA0) / AREA_SIZE;
	unsigned int offset = (index - BIDISP_AREA0) % AREA_SIZE;

	if (index < BIDISP_BRIGHTNESS)
		return index;
	if (index < BIDISP_AREA0)
		return GLOBALS_ADDRESS + index - BIDISP_BRIGHTNESS;
	if (offset >= AREA_TEXT)
		offset += TEXT_ADDRESS_OFFSET - AREA_TEXT;

	return (area + 1) * AREA_ADDRESS_STEP + offset;
}

static_assert(PARTS <= LEDD_MAX_PARTS && BIDISP_AREAS <= LEDD_MAX_TEXTS);

unsigned int ledd_bidisp3_part_of(unsigned int index)
{
	unsigned int first = PART_AREA0 + (index - BIDISP_AREA0) / AREA_SIZE * AREA_PARTS;
	unsigned int offset = (index - BIDISP_AREA0) % AREA_SIZE;

	if (index < BIDISP_AREA0)
		return index == BIDISP_LOCATE ? PART_LOCATE : PART_BRIGHTNESS;
	if (offset == AREA_SHOW)
		return first + PART_SHOW;

	return first + (offset < AREA_TEXT ? PART_ATTRIBUTES + offset : PART_TEXT);
}

struct ledd_span ledd_bidisp3_span(unsigned int part)
{
	unsigned int index = bidisp_area(area_of(part));

	switch (place_of(part)) {
	case AREA_PARTS:
		index = part == PART_LOCATE ? BIDISP_LOCATE : BIDISP_BRIGHTNESS;
		return (struct ledd_span){ index, index + (part != PART_CHECK) };
	case PART_TEXT:
		return (struct ledd_span){ index + AREA_TEXT, index + AREA_SIZE };
	case PART_SHOW:
		index += AREA_SHOW;
		break;
	default:
		index += place_of(part) - PART_ATTRIBUTES;
	}

	return (struct ledd_span){ index, index + 1 };
}

struct ledd_role ledd_bidisp3_role(const struct ledd_unit *unit, unsigned int part)
{
	struct ledd_role role = {
		LEDD_SETTING, 0, ledd_bidisp3_address(ledd_bidisp3_span(part).index)
	};

	if (part == PART_CHECK)
		return (struct ledd_role){ LEDD_CHECK };
	if (place_of(part) == AREA_PARTS)
		return role;

	role.area = area_of(part);
	if (place_of(part) == PART_TEXT)
		return (struct ledd_role){ LEDD_CONTENTS, BIT(role.area), .area = role.area };
	if (place_of(part) == PART_ATTRIBUTES + AREA_BLINK)
		role.stand_ins = BIT(LEDD_BLINK);
	if (place_of(part) == PART_ATTRIBUTES + AREA_COLOR)
		role.stand_ins = BIT(LEDD_COLOR);
	if (place_of(part) == PART_ATTRIBUTES + AREA_BACKGROUND)
		role.stand_ins = BIT(LEDD_BACKDROP);

	return role;
}

void ledd_bidisp3_copy(const struct ledd_unit *unit, unsigned int part, struct ledd_state *to,
		       const struct ledd_state *from)
{
	ledd_image_copy(ledd_bidisp3_span(part), to, from);
}

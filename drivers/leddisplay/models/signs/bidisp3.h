/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Bidisp3's registers, as they lie in its image. */
#ifndef LEDD_BIDISP3_H
#define LEDD_BIDISP3_H

#include "models/signs/image.h"

#define BIDISP_AREAS		16
#define BIDISP_TEXT_CHARS	256
#define BIDISP_MAX_WIDTH	128
#define BIDISP_MAX_HEIGHT	16

enum bidisp_area_register {
	AREA_X,
	AREA_Y,
	AREA_WIDTH,
	AREA_HEIGHT,
	AREA_FONT,
	AREA_SPACING,
	AREA_HALIGN,
	AREA_VALIGN,
	AREA_FIXED_WIDTH,
	AREA_COLOR,
	AREA_BACKGROUND,
	AREA_ROTATE,
	AREA_SCROLL,
	AREA_BLINK,
	AREA_RESTORE,
	AREA_SHOW,
	AREA_TEXT,
	AREA_SIZE = AREA_TEXT + BIDISP_TEXT_CHARS
};

enum bidisp_register {
	BIDISP_FIRMWARE,
	BIDISP_LAYOUT = BIDISP_FIRMWARE + 3,
	BIDISP_WIDTH = BIDISP_LAYOUT + 2,
	BIDISP_HEIGHT,
	BIDISP_TEMPERATURE,
	BIDISP_VOLTAGE,
	BIDISP_BRIGHTNESS,
	BIDISP_SAVE_BRIGHTNESS,
	BIDISP_CLEAR,
	BIDISP_LOCATE,
	BIDISP_AREA0,
	BIDISP_REGISTERS = BIDISP_AREA0 + BIDISP_AREAS * AREA_SIZE
};

static inline unsigned int bidisp_area(unsigned int area)
{
	return BIDISP_AREA0 + area * AREA_SIZE;
}

/* An area's parts: whether it is shown, each other attribute, and its text. */
enum { PART_SHOW, PART_ATTRIBUTES, PART_TEXT = PART_ATTRIBUTES + AREA_RESTORE, AREA_PARTS };
enum { PART_CHECK, PART_BRIGHTNESS, PART_LOCATE, PART_AREA0 };

#define PARTS	(PART_AREA0 + BIDISP_AREAS * AREA_PARTS)

static inline unsigned int area_of(unsigned int part)
{
	return (part - PART_AREA0) / AREA_PARTS;
}

/* Which of its area's parts it is; AREA_PARTS if it is no area's. */
static inline unsigned int place_of(unsigned int part)
{
	return part < PART_AREA0 ? AREA_PARTS : (part - PART_AREA0) % AREA_PARTS;
}

struct bidisp {
	struct ledd_image image;
	struct ledd_held held[BIDISP_REGISTERS];
	u16 veiled;	/* the areas that were shown, and are hidden while their text changes */
	u16 touched;	/* the areas that may hold some of a text of ours */

	bool wants_witness;	/* before anything else is sent */
	bool is_checking;	/* a refresh has begun, and has yet to plan its reads */

	/* Cursors of the reads that are due. */
	unsigned int identify;
	unsigned int check_globals;
	unsigned int check_witness;
	unsigned int witness;
	unsigned int checker;	/* the part whose pass reads that */

	/* In which write each attribute and first character was last sent. */
	u64 writes;
	u64 written_in[BIDISP_AREAS][AREA_TEXT + 1];
};

#define to_bidisp(u)	container_of(u, struct bidisp, image.unit)

extern const struct ledd_folder ledd_bidisp3_folders[];

u16 ledd_bidisp3_address(unsigned int index);
unsigned int ledd_bidisp3_part_of(unsigned int index);
struct ledd_span ledd_bidisp3_span(unsigned int part);
struct ledd_role ledd_bidisp3_role(const struct ledd_unit *unit, unsigned int part);
void ledd_bidisp3_copy(const struct ledd_unit *unit, unsigned int part, struct ledd_state *to,
		       const struct ledd_state *from);

int ledd_bidisp3_check_fit(const struct bidisp *bidisp, const struct ledd_state *state,
			   unsigned int area, struct ledd_reason *why);
int ledd_bidisp3_may_be_cut(const struct ledd_access *access, struct ledd_value *value);

void ledd_bidisp3_put_text(const struct ledd_access *access, const u8 *text, unsigned int len);
int ledd_bidisp3_query(struct ledd_unit *unit, struct ledd_query *query,
		       struct ledd_request *request);

#endif

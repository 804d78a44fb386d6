/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What all 7-segment displays share: their files, fitting, scrolling and
 * dashes. A protocol only has to say what it can show, and to encode a panel.
 */
#ifndef LEDD_SEGMENTS_H
#define LEDD_SEGMENTS_H

#include <linux/container_of.h>

#include "models/model.h"
#include "models/segments/cells.h"

#define SEG_MAX_DIGITS	16

/* For a protocol's table of options. */
#define SEG_DIGITS(most)	"digits", .required = true, .min = 1, .max = (most)
#define SEG_ZERO_FILL		"zero-fill", .flag = true

/* A setting rides in the text's frame, or is a part of its own behind that one. */
#define SEG_TEXT_PART	0

/* From SEG_BLINK on in the order of enum ledd_stand_in. */
enum seg_setting_id { SEG_BRIGHTNESS, SEG_BLINK, SEG_COLOR, SEG_ALARM, SEG_SETTINGS };

/* A protocol's own unit and state start with these. */
struct seg_unit {
	struct ledd_unit unit;

	/* What the protocol's configure() says. */
	const char *fixed_by;	/* the setting that fixes the point; NULL if it is free */
	u8 decimals;		/* after a fixed point */
	u8 width;		/* how many digits a frame can reach */
	u8 max_brightness;
	u16 free_points;	/* those that the file dp can light */
	bool sends_numbers;	/* as numbers, and not as characters */
	bool numeric;		/* and nothing else */
	bool places_points;	/* the display does, and may fill up to them with zeros */
	bool fills_zeros;	/* the option zero-fill */
	u8 expiry_repeats;	/* if it may keep an expired text: how many frames it gets then */
	u8 part_of[SEG_SETTINGS];

	/* The passes' own. */
	bool frame_due;
	bool is_overwritten;	/* a frame has arrived, or may have */
	u8 expired_passes;	/* in a row, up to expiry_repeats */
	u8 told_marks;		/* what those passes have carried */
	u8 told[LEDD_STAND_INS];
	u16 text_crc;
	unsigned int position;	/* of that text, if it scrolls */
	ktime_t stepped;
};

struct seg_setting {
	u8 value;
	bool is_chosen;		/* a user has written it */
};

struct seg_state {
	struct ledd_state state;
	struct seg_setting settings[SEG_SETTINGS];

	/* The rest is the text's part, with all that a protocol adds behind it. */
	bool written;		/* anything at all; until then the display is left alone */
	bool auto_brightness;
	bool is_dark;		/* no display has a level for it, so it has to be blanks */

	/* From here on it is the text alone. */
	bool scrolls;
	struct ledd_slack dropped;	/* to make it fit */
	u16 points;
	u16 text_len;
	char text[LEDD_MAX_CELLS];
};

/* What one frame is to show. */
struct seg_panel {
	const struct seg_state *state;	/* for the settings */
	u8 width;
	u8 cell[SEG_MAX_DIGITS];	/* from the left */
	bool is_number;			/* to be sent as one, and not by its cells */
	struct ledd_number number;	/* of any quantity */
	bool is_plain_number;		/* with no unit or blank, however it is sent */
	u16 points;			/* to be sent; bit 0 is the rightmost digit */
	u8 marks;
};

/**
 * struct seg_protocol - the data of a 7-segment model
 * @configure: reads the options but for digits, and says what the unit can do
 * @encode: builds the frame, or says why the panel cannot be sent
 * @setting_address: the register of a setting that is a part of its own
 * @next_setting: builds the frame for such a setting, if it needs one
 * @setting_done: takes the reply to that
 * @forget_settings: the display may hold any settings
 */
struct seg_protocol {
	int (*configure)(struct seg_unit *seg, struct ledd_options *options,
			 struct ledd_reason *why);
	int (*encode)(const struct seg_unit *seg, const struct seg_panel *panel,
		      struct ledd_request *request, struct ledd_reason *why);
	u16 (*setting_address)(const struct seg_unit *seg, enum seg_setting_id id);
	bool (*next_setting)(struct seg_unit *seg, const struct seg_state *state,
			     enum seg_setting_id id, struct ledd_request *request);
	void (*setting_done)(struct seg_unit *seg, const struct seg_state *state,
			     enum seg_setting_id id, const struct ledd_reply *reply);
	void (*forget_settings)(struct seg_unit *seg);
};

#define to_seg_unit(u)	container_of(u, struct seg_unit, unit)
#define to_seg_state(s)	container_of(s, struct seg_state, state)

extern const struct ledd_model_ops ledd_seg_ops;
extern const struct ledd_property ledd_seg_properties[];
extern const struct ledd_folder ledd_seg_folders[];

/* The members of a struct ledd_model whose unit is of that type. */
#define SEG_MODEL(unit_type, protocol)						\
	.unit_size = sizeof(unit_type), .state_size = sizeof(struct seg_state),	\
	.folders = ledd_seg_folders, .ops = &ledd_seg_ops, .data = (protocol)

int ledd_seg_check(const struct seg_unit *seg, struct seg_state *state, struct ledd_reason *why);
int ledd_seg_frame(const struct seg_unit *seg, const struct seg_state *state,
		   struct ledd_request *request, struct ledd_reason *why);
int ledd_seg_spell_fitted(const struct seg_unit *seg, const struct seg_state *state,
			  struct ledd_value *value, struct ledd_reason *why);
unsigned int ledd_seg_used_cells(const struct seg_panel *panel);
unsigned int ledd_seg_spell(const struct seg_panel *panel, unsigned int cells, u8 *chars);
void ledd_seg_fill_zeros(const struct seg_unit *seg, const struct seg_panel *panel, u8 *chars,
			 unsigned int len);
int ledd_seg_refuse_width(unsigned int needed, unsigned int width, struct ledd_reason *why);

static inline const struct seg_protocol *seg_protocol(const struct seg_unit *seg)
{
	return seg->unit.model->data;
}

/* For a frame: blink, color or alarm, or what stands in for it. */
static inline u8 seg_setting(const struct seg_state *state, enum seg_setting_id id)
{
	return ledd_setting(&state->state, 0, id - SEG_BLINK, state->settings[id].value);
}

static inline u8 seg_level(const struct seg_state *state)
{
	return state->is_dark ? 0 : state->settings[SEG_BRIGHTNESS].value;
}

/* Lets the text, and the file dp, light the point of any digit. */
static inline void seg_free_all_points(struct seg_unit *seg)
{
	seg->free_points = BIT(seg->width) - 1;
}

/* The character at @digit, counted from 0 at the right, and whether its point is to be sent. */
static inline u8 seg_glyph(const struct seg_panel *panel, unsigned int digit)
{
	return panel->cell[panel->width - 1 - digit];
}

static inline bool seg_has_point(const struct seg_panel *panel, unsigned int digit)
{
	return panel->points & BIT(digit);
}

#endif

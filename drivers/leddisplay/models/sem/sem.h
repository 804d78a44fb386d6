/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What SEM's 7-segment displays share. Their whole state fits one frame, so a
 * protocol only has to say what it can show, and to encode a panel.
 */
#ifndef LEDD_SEM_H
#define LEDD_SEM_H

#include <linux/container_of.h>

#include "models/model.h"
#include "models/sem/cells.h"

#define SEM_MAX_DIGITS		16
#define SEM_LDN_DIGITS		6
#define SEM_DNC_DIGITS		2
#define SEM_DNC_MAX_DIGITS	8
#define SEM_A4_BRIGHTNESS	15

/* The values of dp-mode (Fn16). From 2 up, the point is fixed at that digit. */
#define SEM_DP_IN_TEXT		0
#define SEM_DP_IN_BYTE		1
#define SEM_DP_FIXED		2
#define SEM_DP_BYTE_DIGITS	8

/* How the one-way protocols wrap their data. */
struct sem_envelope {
	u16 start;		/* a byte, or LEDD_MARKER_WORD for none */
	u16 end;		/* a byte, or LEDD_MARKER_WORD for CR LF */
	u8 checksum;
};

struct sem_unit {
	struct ledd_unit unit;
	u8 width;		/* how many digits a frame can reach */
	u8 dp_mode;
	u8 max_brightness;
	bool numeric;		/* frames carry a number, not characters */
	bool no_points;
	bool frame_due;

	/* Each protocol uses some of these. */
	u8 value_type;
	struct sem_envelope envelope;
	u8 skip_chars;
	u8 data_chars;
	u8 trailing_chars;
};

struct sem_state {
	struct ledd_state state;
	bool written;		/* anything at all; until then the display is left alone */
	bool has_text;
	bool auto_brightness;
	bool blink;
	bool alarm;
	u8 brightness;
	u8 color;
	u16 points;
	struct ledd_number tare;
	u16 text_len;
	char text[LEDD_MAX_CELLS];
};

/* What one frame is to show. */
struct sem_panel {
	u8 cell[SEM_MAX_DIGITS];	/* unit->width of them, from the left */
	struct ledd_number number;	/* instead, on a numeric unit */
	struct ledd_number tare;
	u16 points;			/* to be sent; bit 0 is the rightmost digit */
	u8 config_high;
	u8 config_low;
	u8 marks;
};

/**
 * struct sem_protocol - the data of an SEM model
 * @digits: the default number of digits; 0 if it must be given
 * @max_digits: the most
 * @dp_mode: the factory's dp-mode
 * @max_dp_mode: the highest
 * @dnc_menu: its menu items are numbered as 1.6, and not as Fn16
 * @configure: reads the protocol's own options, and sets the unit's features
 * @encode: builds the frame, or says why the panel cannot be sent
 */
struct sem_protocol {
	u8 digits;
	u8 max_digits;
	u8 dp_mode;
	u8 max_dp_mode;
	bool dnc_menu;
	int (*configure)(struct sem_unit *sem, const struct ledd_options *options,
			 struct ledd_reason *why);
	int (*encode)(const struct sem_unit *sem, const struct sem_panel *panel,
		      struct ledd_request *request, struct ledd_reason *why);
};

#define SEM_LDN_PROTOCOL						\
	.digits = SEM_LDN_DIGITS, .max_digits = SEM_MAX_DIGITS,		\
	.dp_mode = SEM_DP_IN_TEXT, .max_dp_mode = SEM_DP_BYTE_DIGITS

#define SEM_DNC_PROTOCOL						\
	.digits = SEM_DNC_DIGITS, .max_digits = SEM_DNC_MAX_DIGITS,	\
	.dp_mode = SEM_DP_IN_BYTE, .max_dp_mode = SEM_DP_FIXED,	\
	.dnc_menu = true

#define to_sem_unit(u)	container_of(u, struct sem_unit, unit)
#define to_sem_state(s)	container_of(s, struct sem_state, state)

extern const struct ledd_model_ops ledd_sem_ops;
extern const struct ledd_property ledd_sem_properties[];
extern const struct ledd_folder ledd_sem_folders[];

#define SEM_MODEL				\
	.unit_size = sizeof(struct sem_unit),	\
	.state_size = sizeof(struct sem_state),	\
	.ops = &ledd_sem_ops

int ledd_sem_check(const struct ledd_unit *unit, struct ledd_state *state, struct ledd_reason *why);
int ledd_sem_frame(const struct sem_unit *sem, const struct sem_state *state,
		   struct ledd_request *request, struct ledd_reason *why);
unsigned int ledd_sem_used_cells(const struct sem_unit *sem, const struct sem_panel *panel);
int ledd_sem_refuse_width(unsigned int needed, unsigned int width, struct ledd_reason *why);

static inline const struct sem_protocol *sem_protocol(const struct sem_unit *sem)
{
	return sem->unit.model->data;
}

/* A menu item's name, as the display shows it. */
static inline const char *sem_menu_item(const struct sem_unit *sem, const char *on_ldn,
					const char *on_dnc)
{
	return sem_protocol(sem)->dnc_menu ? on_dnc : on_ldn;
}

/* The character at @digit, counted from 0 at the right, and whether its point is to be sent. */
static inline u8 sem_glyph(const struct sem_unit *sem, const struct sem_panel *panel,
			   unsigned int digit)
{
	return panel->cell[sem->width - 1 - digit];
}

static inline bool sem_has_point(const struct sem_panel *panel, unsigned int digit)
{
	return panel->points & BIT(digit);
}

/* Whether the point at @digit travels in CONFIGDP, and not with its character. */
static inline bool sem_point_in_byte(const struct sem_unit *sem, unsigned int digit)
{
	return sem->dp_mode == SEM_DP_IN_BYTE && digit < SEM_DP_BYTE_DIGITS;
}

#endif

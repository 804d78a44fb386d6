/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What SEM's LDN, LDW and DNC share: menu items, and the configuration bytes of their frames. */
#ifndef LEDD_SEM_H
#define LEDD_SEM_H

#include "models/segments/segments.h"

#define SEM_DNC_DIGITS		8
#define SEM_A4_BRIGHTNESS	15
#define SEM_A4_BAUDS		"300 600 1200 2400 4800 9600 19200 38400 57600"
#define SEM_A4_FORMATS		"8N1 8E1 8O1 8N2"
#define SEM_A4_ASCII_FORMATS	SEM_A4_FORMATS " 8E2 8O2"

/* The values of dp-mode (Fn16). From 2 up, the point is fixed at that digit. */
#define SEM_DP_IN_TEXT		0
#define SEM_DP_IN_BYTE		1
#define SEM_DP_FIXED		2
#define SEM_DP_BYTE_DIGITS	8

/* Rows for the tables of options. */
#define SEM_LDN_DIGITS_OPTION	{ SEG_DIGITS(SEG_MAX_DIGITS), .preset = "6" }
#define SEM_DNC_DIGITS_OPTION	{ SEG_DIGITS(SEM_DNC_DIGITS), .preset = "2" }
#define SEM_LDN_DP_OPTION	{ "sem,dp-mode", .preset = "0", .max = SEM_DP_BYTE_DIGITS }
#define SEM_DNC_DP_OPTION	{ "sem,dp-mode", .preset = "1", .max = SEM_DP_FIXED }
#define SEM_STATUS_BYTE_OPTION	{ "sem,status-byte", .preset = "off", .flag = true }

/* How the one-way protocols wrap their data. */
struct sem_envelope {
	u16 start;		/* a byte, or SEM_MARKER_WORD for none */
	u16 end;		/* a byte, or SEM_MARKER_WORD for CR LF */
	u8 checksum;
	char opening[4];	/* the start marker and the address, for its neighbours to avoid */
};

struct sem_unit {
	struct seg_unit seg;
	u8 dp_mode;

	/* Each protocol uses some of these. */
	u8 value_type;
	struct sem_envelope envelope;
	u8 skip_chars;
	u8 data_chars;
	u8 trailing_chars;
};

#define to_sem_unit(s)	container_of(s, struct sem_unit, seg)

/* A menu item's name, as the display shows it. */
static inline const char *sem_menu_item(const struct sem_unit *sem, const char *on_ldn,
					const char *on_dnc)
{
	return strncmp(ledd_model_name(sem->seg.unit.model), "dnc", 3) ? on_ldn : on_dnc;
}

/* Whether the point at @digit travels in CONFIGDP, and not with its character. */
static inline bool sem_point_in_byte(const struct sem_unit *sem, unsigned int digit)
{
	return sem->dp_mode == SEM_DP_IN_BYTE && digit < SEM_DP_BYTE_DIGITS;
}

/* Brightness 0 leaves the level to the menu. */
static inline u8 sem_config_high(const struct seg_state *state)
{
	return seg_setting(state, SEG_COLOR) << 4 | (state->auto_brightness ? 0 : seg_level(state));
}

static inline u8 sem_config_low(const struct seg_state *state)
{
	return seg_setting(state, SEG_ALARM) << 3 | seg_setting(state, SEG_BLINK);
}

/* Call it once the width is final, and it is known whether the unit is numeric. */
static inline int sem_read_dp_mode(struct sem_unit *sem, const struct ledd_options *options,
				   struct ledd_reason *why)
{
	struct seg_unit *seg = &sem->seg;

	sem->dp_mode = ledd_option(options, "dp-mode");
	if (sem->dp_mode > seg->width)
		return ledd_fail(why, -EINVAL, "dp-mode %u puts the point beyond the %u digits",
				 sem->dp_mode, seg->width);

	seg->places_points = sem->dp_mode != SEM_DP_IN_TEXT;
	if (sem->dp_mode >= SEM_DP_FIXED) {
		seg->fixed_by = sem_menu_item(sem, "dp-mode (menu item Fn16)",
					      "dp-mode (menu item 1.6)");
		seg->decimals = sem->dp_mode - 1;
		return 0;
	}

	seg_free_all_points(seg);
	if (seg->numeric)
		seg->free_points &= sem->dp_mode == SEM_DP_IN_BYTE ? U8_MAX : 0;

	return 0;
}

#endif

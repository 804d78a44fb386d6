/* SPDX-License-Identifier: GPL-2.0 */
/* How a display is set up: its device-tree properties, or the words of a new_display line. */
#ifndef LEDD_OPTIONS_H
#define LEDD_OPTIONS_H

#include <linux/bits.h>
#include <linux/types.h>

#include "common/reason.h"

struct ledd_model;

enum ledd_option {
	LEDD_OPT_LABEL,
	LEDD_OPT_REFRESH_MS,
	LEDD_OPT_EXPIRE_MS,
	LEDD_OPT_SCROLL_STEP_MS,
	LEDD_COMMON_OPTIONS,

	LEDD_OPT_DIGITS = LEDD_COMMON_OPTIONS,
	LEDD_OPT_VALUE_TYPE,
	LEDD_OPT_DP_MODE,
	LEDD_OPT_CONFIG_BYTES,
	LEDD_OPT_STATUS_BYTE,
	LEDD_OPT_START_MARKER,
	LEDD_OPT_END_MARKER,
	LEDD_OPT_CHECKSUM,
	LEDD_OPT_SKIP_CHARS,
	LEDD_OPT_DATA_CHARS,
	LEDD_OPT_MAX_WRITE_REGISTERS,
	LEDD_OPTIONS
};

#define LEDD_OPTION(name)	BIT(LEDD_OPT_##name)

enum ledd_value_type {
	LEDD_VALUE_INT,
	LEDD_VALUE_UINT,
	LEDD_VALUE_LONG,
	LEDD_VALUE_ULONG,
	LEDD_VALUE_ILONG,
	LEDD_VALUE_IULONG,
	LEDD_VALUE_STR1,
	LEDD_VALUE_STR5 = LEDD_VALUE_STR1 + 4,
};

enum ledd_checksum {
	LEDD_CHECKSUM_NONE,
	LEDD_CHECKSUM_XOR0,
	LEDD_CHECKSUM_LRC8,
	LEDD_CHECKSUM_XOR1,
};

/* A marker that is not one byte: "none" at the start, "crlf" at the end. */
#define LEDD_MARKER_WORD	0x100

enum ledd_option_kind {
	LEDD_OPTION_NUMBER,
	LEDD_OPTION_FLAG,
	LEDD_OPTION_STRING,
};

struct ledd_option_info {
	const char *property;		/* its name in a device tree */
	enum ledd_option_kind kind;
	const char *const *choices;
};

struct ledd_options {
	const struct ledd_model *model;
	u32 address;
	u32 given;			/* a bit for each option */
	u32 value[LEDD_OPTIONS];
	char label[LEDDISPLAY_LABEL_SIZE];
};

extern const struct ledd_option_info ledd_option_info[LEDD_OPTIONS];

const char *ledd_option_name(enum ledd_option option);
int ledd_options_begin(struct ledd_options *options, const char *model, struct ledd_reason *why);
int ledd_options_set(struct ledd_options *options, enum ledd_option option, const char *text,
		     struct ledd_reason *why);
int ledd_options_parse(struct ledd_options *options, char *line, struct ledd_reason *why);
int ledd_options_check_range(const struct ledd_options *options, enum ledd_option option,
			     u32 lowest, u32 highest, struct ledd_reason *why);

static inline bool ledd_option_is_given(const struct ledd_options *options, enum ledd_option option)
{
	return options->given & BIT(option);
}

static inline u32 ledd_option(const struct ledd_options *options, enum ledd_option option,
			      u32 fallback)
{
	return ledd_option_is_given(options, option) ? options->value[option] : fallback;
}

#endif

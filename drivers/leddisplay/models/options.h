/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How a display is set up: its device-tree properties, or the words of a
 * new_display line. Each model brings a table of the options that it takes.
 */
#ifndef LEDD_OPTIONS_H
#define LEDD_OPTIONS_H

#include <linux/build_bug.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>

#include "common/reason.h"

/* A model's own and those that all take, together. */
#define LEDD_MAX_OPTIONS	29
#define LEDD_COMMON_OPTIONS	9

/* For a model's member: a table whose size is known here, which must not be too long. */
#define LEDD_OPTIONS(table) \
	((table) + \
	 BUILD_BUG_ON_ZERO(ARRAY_SIZE(table) - 1 + LEDD_COMMON_OPTIONS > LEDD_MAX_OPTIONS))

/* For the table of a model that takes a unit's timeout_ms or gap_ms from its user. */
#define LEDD_TIMEOUT_OPTION	"timeout-ms", .min = 1, .max = 60000
#define LEDD_GAP_OPTION		"gap-ms", .max = 60000

/* Where a maker does not say how soon its sign answers. Owners' programs wait about so long. */
#define LEDD_ACK_TIMEOUT_MS	1000

struct ledd_model;

/**
 * struct ledd_option - one row of a table, which ends in an empty one
 * @property: its name in a device tree; what follows a comma is its name in a line
 * @preset: its default, as a user would write it; NULL if it has none
 * @required: it must be given, or preset by the model
 * @flag: it stands alone
 * @any_bytes: it is a string in which \xNN may stand for a byte
 * @min: the lowest number
 * @max: the highest number
 * @choices: instead of a number it is one of these words, which end in NULL
 * @syntax: instead it is a string like this, for the model to read
 */
struct ledd_option {
	const char *property;
	const char *preset;
	bool required;
	bool flag;
	bool any_bytes;
	u32 min;
	u32 max;
	const char *const *choices;
	const char *syntax;
};

struct ledd_option_value {
	bool is_set;
	u32 number;		/* also a flag, or the index of a choice */
	const char *string;	/* points into what was parsed */
};

struct ledd_options {
	const struct ledd_model *model;
	u32 address;
	struct ledd_option_value values[LEDD_MAX_OPTIONS];
};

/* A setting's values in their order, and then "keep". */
extern const char *const ledd_color_stand_ins[], *const ledd_switch_stand_ins[];

/* A device tree's name for a model or an option, without its vendor. */
static inline const char *ledd_short_name(const char *name)
{
	const char *comma = strchr(name, ',');

	return comma ? comma + 1 : name;
}

const struct ledd_option *ledd_model_option(const struct ledd_model *model, unsigned int index);
const char *ledd_model_preset(const struct ledd_model *model, const struct ledd_option *option);

int ledd_options_find(const struct ledd_options *options, const char *name);
int ledd_options_set(struct ledd_options *options, const char *name, const char *text,
		     struct ledd_reason *why);
int ledd_options_set_address(struct ledd_options *options, const char *text,
			     struct ledd_reason *why);
int ledd_options_complete(struct ledd_options *options, struct ledd_reason *why);
char *ledd_options_spell(const struct ledd_options *options);

/* For a model. An option that it does not take, or that is not set, gives 0 or NULL. */
bool ledd_option_is_set(const struct ledd_options *options, const char *name);
u32 ledd_option(const struct ledd_options *options, const char *name);
const char *ledd_option_string(const struct ledd_options *options, const char *name);
u32 ledd_option_or(struct ledd_options *options, const char *name, u32 otherwise);

#endif

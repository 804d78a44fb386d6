/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The two 7-segment models that users describe, as a base for the rows of named displays. */
#ifndef LEDD_GENERIC_H
#define LEDD_GENERIC_H

#include "models/generic/layout.h"
#include "models/generic/template.h"
#include "models/segments/segments.h"

struct generic_modbus {
	struct seg_unit seg;
	struct generic_layout layout;

	/* The registers of the settings that are written on their own. */
	u16 held[GENERIC_SETTINGS];
	u8 known;		/* a bit for each of those */
};

struct generic_ascii {
	struct seg_unit seg;
	struct ledd_template template;
	u8 field_bytes;		/* 0 if the text is padded to its digits instead */
	bool has_sign_column;
};

extern const struct seg_protocol ledd_generic_modbus_protocol, ledd_generic_ascii_protocol;
extern const struct ledd_option ledd_generic_modbus_options[], ledd_generic_ascii_options[];

#endif

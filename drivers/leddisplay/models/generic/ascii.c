// SPDX-License-Identifier: GPL-2.0-or-later
/* A described 7-segment display that takes its text in a template. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/generic/generic.h"

#define MAX_FIELD_BYTES	(2 * SEG_MAX_DIGITS)

static_assert((1 + MAX_FIELD_BYTES) * TEMPLATE_MAPPED_BYTES <= TEMPLATE_MAX_TEXT);

#define to_ascii(s)	container_of(s, struct generic_ascii, seg)

static int ascii_configure(struct seg_unit *seg, struct ledd_options *options,
			   struct ledd_reason *why)
{
	struct generic_ascii *ascii = to_ascii(seg);
	int err;

	err = ledd_template_configure(&ascii->template, &seg->unit, options, why);
	if (err)
		return err;

	ascii->field_bytes = ledd_option(options, "width");
	ascii->has_sign_column = ledd_option(options, "sign-column");
	seg->width = ledd_option_or(options, "digits",
				    min_t(u8, ascii->field_bytes, SEG_MAX_DIGITS));
	if (!seg->width)
		return ledd_fail(why, -EINVAL, "%s needs the option digits",
				 ledd_model_name(seg->unit.model));

	seg->width = min_not_zero(seg->width, ascii->field_bytes);
	seg_free_all_points(seg);

	return 0;
}

static int ascii_encode(const struct seg_unit *seg, const struct seg_panel *whole,
			struct ledd_request *request, struct ledd_reason *why)
{
	const struct generic_ascii *ascii = to_ascii(seg);
	bool moves_sign = ascii->has_sign_column && whole->number.negative;
	struct seg_panel panel = *whole;
	u8 chars[MAX_FIELD_BYTES], field[1 + MAX_FIELD_BYTES];
	struct template_filling filling = {
		.text = field,
		.color = seg_setting(panel.state, SEG_COLOR),
		.blink = seg_setting(panel.state, SEG_BLINK),
	};
	unsigned int len;
	int err;

	/* It keeps the digit that the display will want for it. */
	if (moves_sign)
		*(u8 *)memchr(panel.cell, '-', panel.width) = ' ';

	len = ledd_seg_spell(&panel, ascii->field_bytes ? ledd_seg_used_cells(&panel) : panel.width,
			     chars);
	err = ledd_template_check(&ascii->template, chars, len, why);
	if (err)
		return err;
	if (ascii->field_bytes && len > ascii->field_bytes)
		return ledd_fail(why, -ERANGE,
				 "text takes %u bytes with its points, and width is %u", len,
				 ascii->field_bytes);

	filling.len = ascii->has_sign_column + (ascii->field_bytes ?: len);
	memset(field, ' ', sizeof(field));
	if (moves_sign)
		*field = '-';
	memcpy(field + filling.len - len, chars, len);
	ledd_seg_fill_zeros(seg, &panel, field + ascii->has_sign_column,
			    filling.len - ascii->has_sign_column);
	ledd_template_fill(&ascii->template, &filling, request);

	return 0;
}

const struct seg_protocol ledd_generic_ascii_protocol = { ascii_configure, ascii_encode };

const struct ledd_option ledd_generic_ascii_options[] = {
	{ "digits", .min = 1, .max = SEG_MAX_DIGITS },
	{ TEMPLATE_TOKEN("prefix") },
	{ TEMPLATE_TOKEN("suffix") },
	{ TEMPLATE_TOKEN("reserved") },
	{ "width", .min = 1, .max = MAX_FIELD_BYTES },
	{ "sign-column", .preset = "off", .flag = true },
	{ SEG_ZERO_FILL },
	{ TEMPLATE_FRAME },
	{ TEMPLATE_CHECK },
	{ TEMPLATE_COLOR_CODES },
	{ TEMPLATE_BLINK_CODES },
	{ TEMPLATE_CHAR_MAP },
	{ TEMPLATE_TOKEN("ack") },
	{ TEMPLATE_TOKEN("nak") },
	{ LEDD_TIMEOUT_OPTION },
	{ LEDD_GAP_OPTION },
	{ }
};

static_assert(ARRAY_SIZE(ledd_generic_ascii_options) - 1 + LEDD_COMMON_OPTIONS <= LEDD_MAX_OPTIONS);

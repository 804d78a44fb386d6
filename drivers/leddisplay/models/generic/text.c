// SPDX-License-Identifier: GPL-2.0-or-later
/* A described text sign: ASCII as it was written, in a template. */
#include <linux/kernel.h>

#include "models/generic/template.h"
#include "models/table.h"
#include "models/text/text-sign.h"

struct generic_text {
	struct text_sign sign;
	struct ledd_template template;
};

#define to_generic(s)	container_of(s, struct generic_text, sign)

static_assert(TEXT_MAX_BYTES <= TEMPLATE_MAX_TEXT);

static int generic_configure(struct text_sign *sign, struct ledd_options *options,
			     struct ledd_reason *why)
{
	struct ledd_template *template = &to_generic(sign)->template;
	int err = ledd_template_configure(template, &sign->unit, options, why);

	if (err)
		return err;
	/* Or an empty text would have no frame, and leave the last one lit. */
	if (!template->len)
		return ledd_fail(why, -EINVAL,
				 "generic-text needs a frame, prefix or suffix with a fixed byte");

	sign->charset.listed = template->map.chars;
	sign->charset.listed_count = template->map.count;
	/* Nobody knows whether it would scroll a longer text, or cut it. */
	sign->unit.num_chars = sign->columns;
	sign->is_sparing = !ledd_option(options, "refresh-ms");

	return 0;
}

static int generic_check(const struct text_sign *sign, const u8 *text, unsigned int len,
			 struct ledd_reason *why)
{
	return ledd_template_check(&to_generic(sign)->template, text, len, why);
}

static void generic_encode(const struct text_sign *sign, const struct text_face *face,
			   struct ledd_request *request)
{
	const struct template_filling filling = { face->text, face->len, face->color, face->blink };

	ledd_template_fill(&to_generic(sign)->template, &filling, request);
}

static const struct text_protocol generic_protocol = {
	.configure = generic_configure,
	.check = generic_check,
	.encode = generic_encode,
};

static const struct ledd_option generic_options[] = {
	{ TEXT_COLUMNS_OPTION, .required = true },
	{ TEMPLATE_TOKEN("prefix") },
	{ TEMPLATE_TOKEN("suffix") },
	{ TEMPLATE_TOKEN("reserved") },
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

const struct ledd_model ledd_generic_text = {
	TEXT_MODEL(struct generic_text, &generic_protocol),
	.compatible = "generic-text",
	.summary = "any text sign that takes ASCII in a frame",
	.line = { 9600, { 8, 'N', 1 } },
	.framing = &ledd_one_way,
	.options = LEDD_OPTIONS(generic_options),
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* Every model, and the line that picks one and sets it up. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/table.h"

const struct ledd_model *const ledd_models[] = {
	&ledd_ldn_m1,
	&ledd_ldn_modbus,
	&ledd_ldn_ascii,
	&ledd_ldn_siwarex,
	&ledd_ldn_precia,
	&ledd_ldn_signboard,
	&ledd_ldn_service,
	&ledd_dnc_modbus,
	&ledd_dnc_ascii,
	&ledd_bidisp3,
	&ledd_guidance_sign,
	&ledd_alpha,
	&ledd_am03127,
	&ledd_onbon_bx,
	&ledd_generic_modbus,
	&ledd_generic_ascii,
	&ledd_generic_text,
	&ledd_led_485,
	&ledd_led_485_ascii,
	&ledd_dm56a04,
	&ledd_dm36b06,
	&ledd_fema_b,
	&ledd_ranger_d,
};

const unsigned int ledd_model_count = ARRAY_SIZE(ledd_models);

/* @model is a short name or a compatible string. */
int ledd_options_begin(struct ledd_options *options, const char *model, struct ledd_reason *why)
{
	struct ledd_quote quote;
	unsigned int i;

	ledd_explain(why, "there is no model %s; there are", ledd_quote(&quote, model));
	for (i = 0; i < ledd_model_count; i++) {
		const char *name = ledd_model_name(ledd_models[i]);

		if (!strcasecmp(model, name) || !strcasecmp(model, ledd_models[i]->compatible)) {
			*options = (struct ledd_options){ .model = ledd_models[i] };
			return 0;
		}
		ledd_explain_word(why, name);
	}

	return -EINVAL;
}

/*
 * Cuts the next word off @line and takes the double quotes out of it. The
 * kernel's next_arg() will not do: it splits UTF-8 at the byte 0xa0.
 */
static char *next_word(char **line)
{
	char *in = *line + strspn(*line, " \t\r\n");
	char *word = in, *out = in;
	bool quoted = false;

	if (!*in)
		return NULL;

	for (; *in && (quoted || !strchr(" \t\r\n", *in)); in++) {
		if (*in == '"')
			quoted = !quoted;
		else
			*out++ = *in;
	}
	*line = *in ? in + 1 : in;
	*out = '\0';

	return word;
}

/* Reads "MODEL ADDRESS [OPTION[=VALUE]]...", and cuts @line up in doing so. */
int ledd_options_parse(struct ledd_options *options, char *line, struct ledd_reason *why)
{
	const char *model, *address;
	bool quoted = false;
	char *word;
	int err;

	for (word = line; *word; word++)
		quoted ^= *word == '"';
	if (quoted)
		return ledd_fail(why, -EINVAL, "a quote is not closed");

	model = next_word(&line);
	address = next_word(&line);
	if (!model || !address)
		return ledd_fail(why, -EINVAL,
				 "a display is a model, an address and options, as in 'ldn-m1 1 digits=6'");

	err = ledd_options_begin(options, model, why) ?:
	      ledd_options_set_address(options, address, why);
	while (!err && (word = next_word(&line))) {
		char *name = strsep(&word, "=");

		strreplace(name, '_', '-');
		err = ledd_options_set(options, name, word, why);
	}

	return err;
}

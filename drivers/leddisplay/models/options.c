// SPDX-License-Identifier: GPL-2.0-or-later
/* Checks options against their model's table, and spells them out again. */
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "common/text.h"
#include "models/model.h"

const char *const ledd_color_stand_ins[] = { "default", "red", "green", "yellow", "keep", NULL };
const char *const ledd_switch_stand_ins[] = { "0", "1", "keep", NULL };

static const struct ledd_option common_options[] = {
	{ "label", .syntax = "NAME" },
	{ "refresh-ms", .preset = "1000", .max = S32_MAX },
	{ "expire-ms", .preset = "0", .max = S32_MAX },
	{ "expire-color", .choices = ledd_color_stand_ins },
	{ "expire-alarm", .choices = ledd_switch_stand_ins },
	{ "expire-blink", .choices = ledd_switch_stand_ins },
	{ "message-color", .choices = ledd_color_stand_ins },
	{ "message-blink", .choices = ledd_switch_stand_ins },
	{ "scroll-step-ms", .preset = "0", .max = S32_MAX },
	{ }
};

static_assert(ARRAY_SIZE(common_options) - 1 == LEDD_COMMON_OPTIONS);

/* Counts through the model's own options and then the common ones. NULL after the last. */
const struct ledd_option *ledd_model_option(const struct ledd_model *model, unsigned int index)
{
	const struct ledd_option *option;

	for (option = model->options; option && option->property; option++)
		if (!index--)
			return option;

	return index < ARRAY_SIZE(common_options) - 1 ? &common_options[index] : NULL;
}

const char *ledd_model_preset(const struct ledd_model *model, const struct ledd_option *option)
{
	const char *const *preset;

	for (preset = model->presets; preset && *preset; preset += 2)
		if (!strcmp(*preset, ledd_short_name(option->property)))
			return preset[1];

	return option->preset;
}

/* Returns the option's index, or -ENOENT. */
int ledd_options_find(const struct ledd_options *options, const char *name)
{
	const struct ledd_option *option;
	int i;

	for (i = 0; (option = ledd_model_option(options->model, i)); i++)
		if (!strcasecmp(ledd_short_name(name), ledd_short_name(option->property)))
			return i;

	return -ENOENT;
}

static int parse_number(const struct ledd_model *model, const char *name, const char *text,
			u32 lowest, u32 highest, u32 *value, struct ledd_reason *why)
{
	struct ledd_quote quote;
	s64 number;
	int err;

	err = ledd_text_integer(text, &number);
	if (err == -EINVAL)
		return ledd_fail(why, err, "%s takes a number, not %s", name,
				 ledd_quote(&quote, text));
	if (err || number < lowest || number > highest)
		return ledd_fail(why, -ERANGE, "%s of %s is %u to %u", name, ledd_model_name(model),
				 lowest, highest);

	*value = number;
	return 0;
}

int ledd_options_set_address(struct ledd_options *options, const char *text,
			     struct ledd_reason *why)
{
	return parse_number(options->model, "the address (reg)", text, 0,
			    ledd_model_max_address(options->model), &options->address, why);
}

static int parse_value(struct ledd_options *options, unsigned int index, const char *text,
		       struct ledd_reason *why)
{
	const struct ledd_option *option = ledd_model_option(options->model, index);
	struct ledd_option_value *value = &options->values[index];
	const char *name = ledd_short_name(option->property);
	bool on = true;
	int choice;

	value->is_set = true;
	if (option->flag) {
		if (text && kstrtobool(text, &on))
			return ledd_fail(why, -EINVAL, "%s stands alone, or is on or off", name);
		value->number = on;
		return 0;
	}
	if (!text)
		return ledd_fail(why, -EINVAL, "%s needs a value", name);
	if (option->syntax) {
		value->string = text;
		return 0;
	}
	if (!option->choices)
		return parse_number(options->model, name, text, option->min, option->max,
				    &value->number, why);

	choice = ledd_text_choose(name, option->choices, text, why);
	value->number = choice;

	return min(choice, 0);
}

/* @text is NULL for an option that stands alone, and must outlast @options. */
int ledd_options_set(struct ledd_options *options, const char *name, const char *text,
		     struct ledd_reason *why)
{
	int index = ledd_options_find(options, name);
	const struct ledd_option *option;
	struct ledd_quote quote;

	if (index >= 0 && options->values[index].is_set)
		return ledd_fail(why, -EINVAL, "%s is given twice", ledd_quote(&quote, name));
	if (index >= 0)
		return parse_value(options, index, text, why);

	ledd_explain(why, "%s has no option %s; it takes", ledd_model_name(options->model),
		     ledd_quote(&quote, name));
	for (index = 0; (option = ledd_model_option(options->model, index)); index++)
		ledd_explain_word(why, ledd_short_name(option->property));

	return -EINVAL;
}

/* Gives the options that nobody has set their defaults. */
int ledd_options_complete(struct ledd_options *options, struct ledd_reason *why)
{
	const struct ledd_option *option;
	int i, err = 0;

	for (i = 0; (option = ledd_model_option(options->model, i)); i++) {
		const char *preset = ledd_model_preset(options->model, option);

		if (err || options->values[i].is_set)
			continue;
		if (preset)
			err = parse_value(options, i, preset, why);
		else if (option->required)
			err = ledd_fail(why, -EINVAL, "%s needs the option %s",
					ledd_model_name(options->model),
					ledd_short_name(option->property));
	}

	return err;
}

/* A line that is being written, or with no @text only measured. */
struct spelling {
	char *text;
	size_t size;
	size_t len;
};

static __printf(2, 3) void put(struct spelling *line, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	line->len += line->text ? vscnprintf(line->text + line->len, line->size - line->len, format,
					     args) : vsnprintf(NULL, 0, format, args);
	va_end(args);
}

static void put_string(struct spelling *line, const struct ledd_option *option, const char *string)
{
	const char *quote = strchr(string, ' ') ? "\"" : "";
	const u8 *at;

	put(line, "=%s", quote);
	for (at = string; *at; at++)
		put(line, option->any_bytes && (*at < ' ' || *at > '~' || *at == '"') ?
			  "\\x%02x" : "%c", *at);
	put(line, "%s", quote);
}

static void spell(struct spelling *line, const struct ledd_options *options)
{
	const struct ledd_option *option;
	int i;

	put(line, "%s %u", ledd_model_name(options->model), options->address);
	for (i = 0; (option = ledd_model_option(options->model, i)); i++) {
		const struct ledd_option_value *value = &options->values[i];

		if (!value->is_set)
			continue;

		put(line, " %s", ledd_short_name(option->property));
		if (option->flag)
			put(line, "%s", value->number ? "" : "=off");
		else if (option->choices)
			put(line, "=%s", option->choices[value->number]);
		else if (option->syntax)
			put_string(line, option, value->string);
		else
			put(line, "=%u", value->number);
	}
}

/* The line that gives these options, for the caller to free; or NULL. */
char *ledd_options_spell(const struct ledd_options *options)
{
	struct spelling line = { };

	spell(&line, options);
	line = (struct spelling){ kmalloc(line.len + 1, GFP_KERNEL), line.len + 1 };
	if (line.text)
		spell(&line, options);

	return line.text;
}

static struct ledd_option_value value_of(const struct ledd_options *options, const char *name)
{
	int index = ledd_options_find(options, name);

	return index < 0 ? (struct ledd_option_value){ } : options->values[index];
}

bool ledd_option_is_set(const struct ledd_options *options, const char *name)
{
	return value_of(options, name).is_set;
}

u32 ledd_option(const struct ledd_options *options, const char *name)
{
	return value_of(options, name).number;
}

const char *ledd_option_string(const struct ledd_options *options, const char *name)
{
	return value_of(options, name).string;
}

/* For a number whose default follows from other options. It then counts as set. */
u32 ledd_option_or(struct ledd_options *options, const char *name, u32 otherwise)
{
	int index = ledd_options_find(options, name);

	if (index >= 0 && !options->values[index].is_set)
		options->values[index] = (struct ledd_option_value){ true, otherwise };

	return index < 0 ? otherwise : options->values[index].number;
}

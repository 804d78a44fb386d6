// SPDX-License-Identifier: GPL-2.0
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/text.h"
#include "models/model.h"

#define VENDOR_PREFIX	"sem,"

static const char *const value_types[] = {
	"int", "uint", "long", "ulong", "ilong", "iulong",
	"str1", "str2", "str3", "str4", "str5", "str6", "str7", "str8", NULL
};

static const char *const checksums[] = { "none", "xor0", "lrc8", "xor1", NULL };

const struct ledd_option_info ledd_option_info[LEDD_OPTIONS] = {
	[LEDD_OPT_LABEL] = { "label", LEDD_OPTION_STRING },
	[LEDD_OPT_REFRESH_MS] = { "refresh-ms" },
	[LEDD_OPT_EXPIRE_MS] = { "expire-ms" },
	[LEDD_OPT_SCROLL_STEP_MS] = { "scroll-step-ms" },
	[LEDD_OPT_DIGITS] = { "digits" },
	[LEDD_OPT_VALUE_TYPE] = { "sem,value-type", LEDD_OPTION_STRING, value_types },
	[LEDD_OPT_DP_MODE] = { "sem,dp-mode" },
	[LEDD_OPT_CONFIG_BYTES] = { "sem,config-bytes" },
	[LEDD_OPT_STATUS_BYTE] = { "sem,status-byte", LEDD_OPTION_FLAG },
	[LEDD_OPT_START_MARKER] = { "sem,start-marker", LEDD_OPTION_STRING },
	[LEDD_OPT_END_MARKER] = { "sem,end-marker", LEDD_OPTION_STRING },
	[LEDD_OPT_CHECKSUM] = { "sem,checksum", LEDD_OPTION_STRING, checksums },
	[LEDD_OPT_SKIP_CHARS] = { "sem,skip-chars" },
	[LEDD_OPT_DATA_CHARS] = { "sem,data-chars" },
	[LEDD_OPT_MAX_WRITE_REGISTERS] = { "max-write-registers" },
};

static const char *without_vendor(const char *name)
{
	size_t len = strlen(VENDOR_PREFIX);

	return strncasecmp(name, VENDOR_PREFIX, len) ? name : name + len;
}

const char *ledd_option_name(enum ledd_option option)
{
	return without_vendor(ledd_option_info[option].property);
}

static int parse_number(const char *name, const char *text, u32 *value, struct ledd_reason *why)
{
	struct ledd_quote quote;
	s64 number;
	int err;

	err = ledd_text_integer(text, &number);
	if (err == -EINVAL)
		return ledd_fail(why, err, "%s takes a number, not %s", name,
				 ledd_quote(&quote, text));
	if (err || number < 0 || number > U32_MAX)
		return ledd_fail(why, -ERANGE, "%s is out of range", name);

	*value = number;
	return 0;
}

/* A label becomes the name of a link, and a variable in a uevent. */
static int parse_label(char *label, const char *bytes, struct ledd_reason *why)
{
	struct ledd_text text = ledd_text(bytes, strlen(bytes));

	if (strscpy(label, bytes, LEDDISPLAY_LABEL_SIZE) < 0)
		return ledd_fail(why, -ERANGE, "label is longer than %d bytes",
				 LEDDISPLAY_LABEL_SIZE - 1);

	while (text.pos < text.end) {
		int c = ledd_text_next(&text, why);

		if (c < 0 || ledd_is_control(c) || c == '/' || c == '"')
			return ledd_fail(why, -EINVAL,
					 "label is UTF-8 with no slash, quote or control character");
	}
	if (*label == '.')
		return ledd_fail(why, -EINVAL, "label cannot start with a dot");

	return 0;
}

static int parse_marker(enum ledd_option option, const char *text, u32 *value,
			struct ledd_reason *why)
{
	const char *word = option == LEDD_OPT_START_MARKER ? "none" : "crlf";

	if (!strcasecmp(text, word)) {
		*value = LEDD_MARKER_WORD;
		return 0;
	}
	if (strlen(text) == 2 && isxdigit(text[0]) && !kstrtou32(text, 16, value))
		return 0;

	return ledd_fail(why, -EINVAL, "%s is two hex digits, or %s", ledd_option_name(option),
			 word);
}

static int parse_choice(enum ledd_option option, const char *text, u32 *value,
			struct ledd_reason *why)
{
	int choice = ledd_text_choose(ledd_option_name(option), ledd_option_info[option].choices,
				      text, why);

	if (choice < 0)
		return choice;

	*value = choice;
	return 0;
}

int ledd_options_begin(struct ledd_options *options, const char *model, struct ledd_reason *why)
{
	struct ledd_quote quote;

	*options = (struct ledd_options){ .model = ledd_model_find(model) };
	if (!options->model)
		return ledd_fail(why, -EINVAL, "there is no model %s", ledd_quote(&quote, model));

	return 0;
}

/* @text is NULL for an option that stands alone. */
int ledd_options_set(struct ledd_options *options, enum ledd_option option, const char *text,
		     struct ledd_reason *why)
{
	const struct ledd_option_info *info = &ledd_option_info[option];
	const char *name = ledd_option_name(option);
	u32 *value = &options->value[option];
	bool flag = true;

	if (option >= LEDD_COMMON_OPTIONS && !(options->model->options & BIT(option)))
		return ledd_fail(why, -EINVAL, "%s does not take the option %s",
				 ledd_model_name(options->model), name);
	if (ledd_option_is_given(options, option))
		return ledd_fail(why, -EINVAL, "%s is given twice", name);
	options->given |= BIT(option);

	if (info->kind == LEDD_OPTION_FLAG) {
		if (text && kstrtobool(text, &flag))
			return ledd_fail(why, -EINVAL, "%s stands alone, or is on or off", name);
		*value = flag;
		return 0;
	}

	if (!text)
		return ledd_fail(why, -EINVAL, "%s needs a value", name);
	if (info->kind == LEDD_OPTION_NUMBER)
		return parse_number(name, text, value, why);
	if (info->choices)
		return parse_choice(option, text, value, why);
	if (option == LEDD_OPT_LABEL)
		return parse_label(options->label, text, why);

	return parse_marker(option, text, value, why);
}

static int set_by_name(struct ledd_options *options, char *name, const char *text,
		       struct ledd_reason *why)
{
	enum ledd_option option;
	struct ledd_quote quote;

	strreplace(name, '_', '-');
	for (option = 0; option < LEDD_OPTIONS; option++)
		if (!strcasecmp(without_vendor(name), ledd_option_name(option)))
			return ledd_options_set(options, option, text, why);

	return ledd_fail(why, -EINVAL, "there is no option %s", ledd_quote(&quote, name));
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

	err = ledd_options_begin(options, model, why);
	if (!err)
		err = parse_number("the address (reg)", address, &options->address, why);

	while (!err && (word = next_word(&line))) {
		char *name = strsep(&word, "=");

		err = set_by_name(options, name, word, why);
	}

	return err;
}

int ledd_options_check_range(const struct ledd_options *options, enum ledd_option option,
			     u32 lowest, u32 highest, struct ledd_reason *why)
{
	u32 value = ledd_option(options, option, lowest);

	if (value >= lowest && value <= highest)
		return 0;

	return ledd_fail(why, -ERANGE, "%s of %s is %u to %u", ledd_option_name(option),
			 ledd_model_name(options->model), lowest, highest);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* From a spec, such as "ldn-ascii 1 digits=4 checksum=xor0", to a model and its menu. */
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"

#define SPEC_MAX	512
#define BLANKS		" \t\r\n"
#define WORDS(...)	((const char *const []){ __VA_ARGS__, NULL })

#define refuse(error, ...)	(snprintf(error, SIM_ERROR_MAX, __VA_ARGS__), false)

static const struct sim_model *const models[] = {
	&sim_ldn_m1, &sim_ldn_modbus, &sim_ldn_ascii, &sim_ldn_siwarex, &sim_ldn_precia,
	&sim_ldn_signboard, &sim_ldn_service, &sim_dnc_modbus, &sim_dnc_ascii, &sim_bidisp3,
	&sim_guidance_sign, &sim_led_485, &sim_led_485_ascii, &sim_dm56a04, &sim_dm36b06,
	&sim_fema_b, &sim_ranger_d, &sim_alpha, &sim_am03127, &sim_onbon_bx,
};

static const struct {
	const char *name;
	const char *const *words;	/* its values from 0 up, unless it is a number */
	bool is_flag;
} options[OPT_COUNT] = {
	[OPT_DIGITS] = { "digits" },
	[OPT_VALUE_TYPE] = { "value-type", WORDS("int", "uint", "long", "ulong", "ilong", "iulong",
						 "str1", "str2", "str3", "str4", "str5", "str6",
						 "str7", "str8") },
	[OPT_DP_MODE] = { "dp-mode" },
	[OPT_CONFIG_BYTES] = { "config-bytes" },
	[OPT_STATUS_BYTE] = { "status-byte", .is_flag = true },
	[OPT_START_MARKER] = { "start-marker" },
	[OPT_END_MARKER] = { "end-marker" },
	[OPT_CHECKSUM] = { "checksum", WORDS("none", "xor0", "lrc8", "xor1") },
	[OPT_SKIP_CHARS] = { "skip-chars" },
	[OPT_DATA_CHARS] = { "data-chars" },
	[OPT_COUNT_BLANKS] = { "count-blanks", .is_flag = true },
	[OPT_IGNORE_CONFIG] = { "ignore-config", .is_flag = true },
	[OPT_IGNORE_RANGE] = { "ignore-range", .is_flag = true },
	[OPT_MAX_WRITE] = { "max-write-registers" },
	[OPT_WATCHDOG] = { "watchdog-s" },
	[OPT_ON_ERROR] = { "on-error", WORDS("message", "flash") },
	[OPT_KEEP_ZEROS] = { "keep-zeros", .is_flag = true },
	[OPT_WEIGHT] = { "weight", WORDS("normal", "gross", "tare", "net") },
	[OPT_WIDTH] = { "width" },
	[OPT_REFUSE_FUNCTION] = { "refuse-function" },
	[OPT_REFUSE_READ] = { "refuse-read" },
	[OPT_REFUSE_WRITE] = { "refuse-write" },
	[OPT_IGNORE_WRITE] = { "ignore-write" },
	[OPT_AREAS] = { "areas" },
	[OPT_DECIMAL_CHARS] = { "chars-from-20", .is_flag = true },
	[OPT_RESTORE_KEEPS_TEXT] = { "restore-keeps-text", .is_flag = true },
	[OPT_LOCATE_SECONDS] = { "locate-s" },
	[OPT_READ_BACK] = { "read-back", WORDS("mirror", "shown", "zeros", "ones", "refused") },
	[OPT_PIECES] = { "pieces", WORDS("patch", "after-start", "refused", "ignored") },
	[OPT_WATCHDOG_UNIT] = { "watchdog-unit", WORDS("seconds", "tenths", "none") },
	[OPT_NO_LINE_BREAK] = { "no-line-break", .is_flag = true },
	[OPT_NO_VIRTUAL_LINK] = { "no-virtual-link", .is_flag = true },
	[OPT_BAND_READ_BACK] = { "band-read-back", WORDS("listed", "whole", "low-first") },
	[OPT_VOLATILE_SETTINGS] = { "volatile-settings", .is_flag = true },
	[OPT_SERIES] = { "series", WORDS("5k", "6k") },
	[OPT_CARD_TYPE] = { "card-type" },
	[OPT_PLAIN_PIXELS] = { "plain-pixels", .is_flag = true },
	[OPT_PROGRAMME] = { "programme", .is_flag = true },
	[OPT_GAP] = { "gap-ms" },
};

/* Where these mean nothing to a display they are passed over, so one line serves both ends. */
static const char *const driver_options[] = {
	"label", "refresh-ms", "expire-ms", "expire-color", "expire-alarm", "expire-blink",
	"message-color", "message-blink", "expire-ms-by-area", "expire-color-by-area",
	"expire-blink-by-area", "expire-background-by-area", "area-expire-picture",
	"band-expire-ms", "band-expire-color", "scroll-step-ms", "num-chars", "height", "erase",
	"ask-ms", "timeout-ms", "gap-ms", "font-size", "scroll-speed", NULL
};

/* Like strsep() on blanks, except between double quotes, which are dropped. */
static char *next_word(char **rest)
{
	char *word = *rest + strspn(*rest, BLANKS);
	char *from = word, *to = word;
	bool quoted = false;

	if (!*word)
		return NULL;
	for (; *from && (quoted || !strchr(BLANKS, *from)); from++) {
		if (*from == '"')
			quoted = !quoted;
		else
			*to++ = *from;
	}
	*rest = from + !!*from;
	*to = '\0';
	return word;
}

/* This and the next two return a negative number for text that they cannot read. */
static long find_word(const char *const *words, const char *text)
{
	for (long i = 0; words[i]; i++)
		if (!strcasecmp(words[i], text))
			return i;
	return -1;
}

static long parse_number(const char *text)
{
	char *end;
	long value;

	if (!isdigit((unsigned char)*text))
		return -1;
	errno = 0;
	value = strtol(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);
	return *end || errno || value > INT_MAX ? -1 : value;
}

static long parse_value(enum sim_option option, const char *text)
{
	if (!text)
		return options[option].is_flag ? 1 : -1;
	if (options[option].words)
		return find_word(options[option].words, text);
	if (option == OPT_START_MARKER && !strcasecmp(text, "none"))
		return MARKER_NONE;
	if (option == OPT_END_MARKER && !strcasecmp(text, "crlf"))
		return MARKER_CRLF;
	if (option == OPT_START_MARKER || option == OPT_END_MARKER)
		return strlen(text) == 2 ? sim_hex_byte((const uint8_t *)text) : -1;
	return parse_number(text);
}

static bool parse_option(struct sim_display *display, char *text, char *error)
{
	const char *name = strsep(&text, "=");
	const struct sim_range *range;
	enum sim_option option = 0;
	long value;

	while (option < OPT_COUNT && strcasecmp(options[option].name, name))
		option++;
	if (option == OPT_COUNT || !display->model->options[option].max)
		return find_word(driver_options, name) >= 0 ||
		       refuse(error, "%s has no option %s", display->model->name, name);

	range = &display->model->options[option];
	value = parse_value(option, text);
	if (value < 0)
		return refuse(error, "%s cannot be \"%s\"", name, text ?: "");
	if ((unsigned int)value < range->min || (unsigned int)value > range->max)
		return refuse(error, "%s must be %u to %u", name, range->min, range->max);

	display->option[option] = value;
	return true;
}

/* What the ranges alone cannot say. */
static bool check_options(const struct sim_display *display, char *error)
{
	const struct sim_model *model = display->model;
	const unsigned int *option = display->option;

	if (model->options[OPT_DIGITS].max && !option[OPT_DIGITS])
		return refuse(error, "%s needs digits", model->name);
	if (model->receive && option[OPT_START_MARKER] == option[OPT_END_MARKER])
		return refuse(error, "start-marker and end-marker must differ");
	if (model == &sim_ldn_siwarex && option[OPT_DP_MODE] == DP_IN_BYTE)
		return refuse(error, "dp-mode must be 0, or 2 to 6");
	if (model == &sim_bidisp3 && option[OPT_WIDTH] % 64)
		return refuse(error, "width must be 64 or 128");
	return true;
}

bool sim_parse_spec(struct sim_display *display, const char *spec, char *error)
{
	char line[SPEC_MAX], *rest = line, *word;
	long address, max_address;

	if (snprintf(line, sizeof(line), "%s", spec) >= SPEC_MAX)
		return refuse(error, "a display takes at most %d characters", SPEC_MAX - 1);

	word = next_word(&rest);
	for (size_t i = 0; word && i < ARRAY_SIZE(models); i++)
		if (!strcasecmp(word, models[i]->name))
			display->model = models[i];
	if (!display->model)
		return refuse(error, "there is no model \"%s\"", word ?: "");

	word = next_word(&rest);
	address = word ? parse_number(word) : -1;
	max_address = sim_is_modbus(display) ? 247 : 255;
	if (address < 0 || address > max_address)
		return refuse(error, "an address from 0 to %ld must follow the model", max_address);
	display->address = address;

	for (int i = 0; i < OPT_COUNT; i++)
		display->option[i] = display->model->options[i].preset;
	while ((word = next_word(&rest)))
		if (!parse_option(display, word, error))
			return false;

	return check_options(display, error);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* The keys and the form of their values. Ranges, models and options are the driver's to judge. */
#include <regex.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/charset.h"
#include "common/key-file.h"
#include "common/tcp.h"
#include "config/config.h"
#include "system/device.h"
#include "text/usage.h"

#define NUMBER	"[0-9]+|0x[0-9a-f]+"
#define ON_OFF	"on|yes|true|1|off|no|false|0"
#define WORD	"([^ \t\"]|\"[^\"]*\")+"

static const struct {
	const char *name;
	const char *alias;
	const char *pattern;
	const char *in_words;
} keys[] = {
	[KEY_PORT] = { "port", NULL, "/.+|tcp://.*",
		       "a full path, such as /dev/ttyUSB0, or tcp://HOST:PORT" },
	[KEY_RS485] = { "rs485", NULL, ON_OFF "|inverted", "on, off or inverted" },
	[KEY_LOW_LATENCY] = { "low_latency", NULL, ON_OFF, "on or off" },
	[KEY_BAUD] = { "baud", "current_speed", NUMBER, "a number, such as 19200" },
	[KEY_FORMAT] = { "word_format", "format", "[78][neo][12]",
			 "7 or 8, then N, E or O, then 1 or 2, as in 8E1" },
	[KEY_RTU_TIMING] = { "rtu_timing", NULL, "fixed|scaled", "fixed or scaled" },
	[KEY_FRAME_GAP] = { "frame_gap_us", NULL, NUMBER, "a number" },
	[KEY_RX_LATENCY] = { "rx_latency_us", NULL, NUMBER "|auto", "a number, or auto" },
	[KEY_RESPONSE_TIMEOUT] = { "response_timeout_ms", NULL, NUMBER, "a number" },
	[KEY_RETRIES] = { "retries", NULL, NUMBER, "a number" },
	[KEY_LOCAL_ECHO] = { "local_echo", NULL, "auto|on|off", "auto, on or off" },
	[KEY_DISPLAY] = { "display", "new_display",
			  "[^ \t]+[ \t]+(" NUMBER ")([ \t]([^\"]|\"[^\"]*\")*)?",
			  "a model, an address and options, as in 'ldn-m1 1 digits=6'" },
	[KEY_SET] = { "set", NULL, WORD "([ \t]+[^ \t\"=]+=(" WORD ")?)+",
		      "a display and NAME=VALUE pairs, as in 'scale brightness=50%'" },
};

const char *config_property(enum config_key key)
{
	return key == KEY_DISPLAY ? keys[key].alias : keys[key].name;
}

enum rs485_mode config_rs485(const struct config *config)
{
	const char *mode = config->settings[KEY_RS485].value ?: "off";

	if (means_off(mode))
		return RS485_OFF;

	return strcasecmp(mode, "inverted") ? RS485_ON : RS485_INVERTED;
}

bool config_low_latency(const struct config *config)
{
	return !means_off(config->settings[KEY_LOW_LATENCY].value ?: "on");
}

bool config_fail(struct config *config, const char *origin, const char *format, ...)
{
	char message[512];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	config->error = format_text("%s: %s", origin, message);

	return false;
}

static int find_key(const char *spelling)
{
	char name[LEDDISPLAY_NAME_SIZE];

	if (!property_name(name, spelling, strlen(spelling)))
		return -1;
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		if (!strcmp(name, keys[i].name) || (keys[i].alias && !strcmp(name, keys[i].alias)))
			return i;

	return -1;
}

static bool matches(const char *pattern, const char *value)
{
	char *anchored = format_text("^(%s)$", pattern);
	char *folded = allocated(strdup(value));
	regex_t regex;
	bool match;

	/* As ASCII, so that the result does not depend on the locale. */
	for (char *c = folded; *c; c++) {
		if (*c & 0x80)
			*c = '?';
		else if (*c >= 'A' && *c <= 'Z')
			*c += 'a' - 'A';
	}

	if (regcomp(&regex, anchored, REG_EXTENDED | REG_NOSUB))
		die(EXIT_FAILED, "cannot compile %s", anchored);
	match = !regexec(&regex, folded, 0, NULL, 0);
	regfree(&regex);
	free(folded);
	free(anchored);

	return match;
}

static void free_entry(struct config_entry *entry)
{
	free(entry->value);
	free(entry->origin);
}

static struct config_entry *new_display(struct config *config)
{
	config->displays = allocated(reallocarray(config->displays, config->num_displays + 1,
						  sizeof(*config->displays)));

	return memset(&config->displays[config->num_displays++], 0, sizeof(*config->displays));
}

static bool add_setting(struct config *config, struct config_change *change, const char *pair)
{
	size_t len = strcspn(pair, "=");
	char name[LEDDISPLAY_NAME_SIZE];

	if (change->count == LEDDISPLAY_MAX_VALUES)
		return config_fail(config, change->origin, "one set has at most %d values",
				   LEDDISPLAY_MAX_VALUES);
	if (!property_name(name, pair, len))
		return config_fail(config, change->origin, "there is no property '%.*s'", (int)len,
				   pair);

	change->names[change->count] = allocated(strdup(name));
	change->values[change->count++] = allocated(strdup(pair + len + 1));

	return true;
}

/* @line has the form of KEY_SET. */
static bool add_change(struct config *config, const char *origin, const char *line)
{
	char *words = dup_text(line), *rest = cut_word(words);
	struct config_change *change;
	bool good = true;

	config->changes = allocated(reallocarray(config->changes, config->num_changes + 1,
						 sizeof(*change)));
	change = &config->changes[config->num_changes++];
	*change = (struct config_change){ dup_text(origin), dup_text(words) };
	while (*rest && good) {
		char *pair = rest;

		rest = cut_word(pair);
		good = add_setting(config, change, pair);
	}
	free(words);

	return good;
}

static void free_change(struct config_change *change)
{
	for (size_t i = 0; i < change->count; i++) {
		free(change->names[i]);
		free(change->values[i]);
	}
	free(change->display);
	free(change->origin);
}

bool config_add(struct config *config, const char *origin, const char *key, const char *value,
		bool replace)
{
	int index = find_key(key);
	struct config_entry *entry;

	if (index < 0)
		return config_fail(config, origin, "there is no setting '%.64s'", key);
	if (strlen(value) >= LEDDISPLAY_TEXT_SIZE)
		return config_fail(config, origin, "%s is longer than %d bytes", key,
				   LEDDISPLAY_TEXT_SIZE - 1);
	if (!matches(keys[index].pattern, value))
		return config_fail(config, origin, "%s is %s, not '%.200s'", key,
				   keys[index].in_words, value);

	if (index == KEY_SET)
		return add_change(config, origin, value);

	entry = index == KEY_DISPLAY ? new_display(config) : &config->settings[index];
	if (entry->value && !replace)
		return config_fail(config, origin, "%s is already set, at %s", key, entry->origin);

	free_entry(entry);
	entry->value = allocated(strdup(value));
	entry->origin = allocated(strdup(origin));

	return true;
}

static char *take_key(void *context, const char *origin, const char *key, const char *value)
{
	struct config *config = context;

	return config_add(config, origin, key, value, false) ? NULL : config->error;
}

bool config_read(struct config *config, const char *path)
{
	config->path = path;
	config->error = key_file_read(path, take_key, config);

	return !config->error;
}

bool config_parse(struct config *config, const char *path, char *text)
{
	config->error = key_file_parse(path, text, take_key, config);

	return !config->error;
}

void config_add_flag(struct config *config, const char *flag, const char *key, const char *value)
{
	char *utf8 = from_locale(value);

	if (!utf8)
		usage_error("%s: its value is not in the locale's encoding", flag);
	if (!config_add(config, flag, key, utf8, true))
		usage_error("%s", config->error);
	free(utf8);
}

/* A path is bytes, and here it may be relative. */
void config_set_port(struct config *config, const char *path)
{
	struct config_entry *port = &config->settings[KEY_PORT];

	free_entry(port);
	*port = (struct config_entry){ .value = allocated(strdup(path)) };
}

bool config_finish(struct config *config)
{
	/* A converter gathers bytes before it sends them, and a LAN adds its own delays. */
	static const char *const for_a_lan[KEY_DISPLAY] = {
		[KEY_RX_LATENCY] = "100000", [KEY_RESPONSE_TIMEOUT] = "500",
	};
	const struct config_entry *port = &config->settings[KEY_PORT];

	if (!is_tcp(port->value))
		return true;
	if (!tcp_is_well_formed(port->value))
		return config_fail(config, port->origin ?: port->value, "a converter is " TCP_FORM);
	if (config_rs485(config))
		return config_fail(config, config->settings[KEY_RS485].origin,
				   "a converter switches the direction by itself");

	for (enum config_key key = 0; key < KEY_DISPLAY; key++)
		if (for_a_lan[key] && !config->settings[key].value)
			config_add(config, port->value, keys[key].name, for_a_lan[key], false);

	return true;
}

void config_free(struct config *config)
{
	for (size_t i = 0; i < ARRAY_SIZE(config->settings); i++)
		free_entry(&config->settings[i]);
	for (size_t i = 0; i < config->num_displays; i++)
		free_entry(&config->displays[i]);
	for (size_t i = 0; i < config->num_changes; i++)
		free_change(&config->changes[i]);
	free(config->displays);
	free(config->changes);
	free(config->error);
}

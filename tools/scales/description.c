// SPDX-License-Identifier: GPL-2.0-or-later
/* From the keys and values of a description to a kind of scale. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/line-settings.h"
#include "common/memory.h"
#include "scales/finders.h"

#define MIN_POLL_MS	20
#define MAX_POLL_MS	60000

enum key {
	KEY_FRAME, KEY_DECIMALS, KEY_UNIT, KEY_POLL, KEY_POLL_MS, KEY_BAUD, KEY_FORMAT,
	KEY_FIXED_LENGTH, KEY_THOUSANDS, NUM_KEYS
};

static const char *const key_names[NUM_KEYS] = {
	[KEY_FRAME] = "frame", [KEY_DECIMALS] = "decimals", [KEY_UNIT] = "unit",
	[KEY_POLL] = "poll", [KEY_POLL_MS] = "poll-ms", [KEY_BAUD] = "baud",
	[KEY_FORMAT] = "format", [KEY_FIXED_LENGTH] = "fixed-length", [KEY_THOUSANDS] = "thousands",
};

__printf(2, 3)
static bool fail(struct description *description, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(description->fault, sizeof(description->fault), format, args);
	va_end(args);

	return false;
}

static enum key find_key(const char *spelling)
{
	char name[16];
	enum key key = 0;

	snprintf(name, sizeof(name), "%s", spelling);
	for (char *underscore = name; (underscore = strchr(underscore, '_'));)
		*underscore = '-';
	while (key < NUM_KEYS && !is_word(field_of(name), key_names[key]))
		key++;

	return key;
}

static bool set_number(struct description *description, enum key key, const char *value,
		       unsigned int min, unsigned int max, unsigned int *number)
{
	char *end;
	unsigned long parsed = strtoul(value, &end, 10);

	if (!is_digit(*value) || *end || parsed < min || parsed > max)
		return fail(description, "%s is a number from %u to %u, not '%.40s'",
			    key_names[key], min, max, value);
	*number = parsed;

	return true;
}

static bool set_switch(struct description *description, enum key key, const char *value, bool *on)
{
	static const char *const words[] = { "off", "on", "no", "yes", "false", "true", "0", "1" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		*on = i % 2;
		if (is_word(field_of(value), words[i]))
			return true;
	}

	return fail(description, "%s is on or off, not '%.40s'", key_names[key], value);
}

static bool add_picture(struct description *description, const char *text)
{
	struct scale_kind *kind = description->kind;
	struct picture *picture = &kind->pictures[kind->num_pictures];
	char fault[PICTURE_FAULT_SIZE];

	if (kind->num_pictures == MAX_PICTURES)
		return fail(description, "a description has at most %d frames", MAX_PICTURES);
	if (!picture_parse(picture, text, fault))
		return fail(description, "frame: %s", fault);

	kind->num_pictures++;
	if (picture->longest > kind->longest)
		kind->longest = picture->longest;

	return true;
}

static bool set_value(struct description *description, enum key key, const char *value)
{
	struct scale_kind *kind = description->kind;
	char fault[PICTURE_FAULT_SIZE];

	switch (key) {
	case KEY_FRAME:
		return add_picture(description, value);
	case KEY_DECIMALS:
		return set_number(description, key, value, 0, MAX_FRAME_DECIMALS,
				  &kind->defaults.decimals);
	case KEY_THOUSANDS:
		return (picture_parse_bytes(value, &kind->defaults.thousands, 1, fault) &&
			kind->defaults.thousands && strchr(THOUSANDS, kind->defaults.thousands)) ||
		       fail(description, "thousands is , or . or ' or \\x20, not '%.40s'", value);
	case KEY_UNIT:
		kind->defaults.unit = find_unit(field_of(value));
		return kind->defaults.unit ||
		       fail(description, "unit is g, kg, t, lb or the like, not '%.40s'", value);
	case KEY_POLL:
		kind->request_len = picture_parse_bytes(value, kind->request, MAX_REQUEST_LEN,
							fault);
		kind->poll_ms = kind->poll_ms ?: DEFAULT_POLL_MS;
		return kind->request_len || fail(description, "poll: %s", fault);
	case KEY_POLL_MS:
		return set_number(description, key, value, MIN_POLL_MS, MAX_POLL_MS,
				  &kind->poll_ms);
	case KEY_BAUD:
		return set_number(description, key, value, MIN_INPUT_BAUD, MAX_INPUT_BAUD,
				  &kind->baud);
	case KEY_FORMAT:
		if (!is_word_format(value))
			return fail(description, "format is " WORD_FORMATS ", not '%.40s'", value);
		memcpy(kind->format, value, sizeof(kind->format));
		return true;
	default:
		return set_switch(description, key, value, &kind->has_fixed_length);
	}
}

bool description_add(struct description *description, const char *name, const char *value)
{
	enum key key = find_key(name);

	if (key == NUM_KEYS)
		return fail(description, "expected frame, decimals, thousands, %s, not '%.40s'",
			    "unit, poll, poll-ms, baud, format or fixed-length", name);
	if (key != KEY_FRAME && (description->keys_given & 1 << key))
		return fail(description, "%s is already set", key_names[key]);
	description->keys_given |= 1 << key;

	return set_value(description, key, value);
}

bool description_finish(struct description *description)
{
	struct scale_kind *kind = description->kind;

	kind->finder = &picture_finder;
	if (kind->poll_ms && !kind->request_len)
		return fail(description, "poll-ms needs a line 'poll = BYTES'");

	for (size_t i = 0; kind->poll_ms && i < kind->num_pictures; i++)
		if (!kind->pictures[i].has_landmark && kind->poll_ms <= PAUSE_MS)
			return fail(description, "%s: expected poll-ms above %d, such as %d",
				    "only a pause ends a frame of bare columns", PAUSE_MS,
				    UNHURRIED_POLL_MS);

	for (size_t i = 0; i < kind->num_pictures; i++)
		if (kind->pictures[i].uses[PIECE_WEIGHT])
			return true;

	return fail(description, "expected a line 'frame = PICTURE' with a {weight:N} in it");
}

bool description_parse(struct description *description, const char *text)
{
	char line[MAX_PICTURE_TEXT + 32], *equals;

	for (size_t len; *text; text += len + !!text[len]) {
		len = strcspn(text, "\n");
		if (*text == '#')
			continue;
		snprintf(line, sizeof(line), "%.*s", (int)len, text);
		equals = strstr(line, " = ");
		if (!equals)
			return fail(description, "expected 'key = value'");
		*equals = '\0';
		if (!description_add(description, line, equals + strlen(" = ")))
			return false;
	}

	return description_finish(description);
}

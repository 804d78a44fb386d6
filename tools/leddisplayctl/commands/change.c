// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a change, from the arguments or from a line of JSON. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands/change.h"
#include "common/charset.h"
#include "common/json.h"
#include "libleddisplay/internal.h"
#include "text/usage.h"

static int add_value(struct leddisplay_values *values, const char *name, size_t name_len,
		     const char *text)
{
	if (!append_value(values, name, name_len, text))
		return 0;
	snprintf(values->error, sizeof(values->error), "%s", leddisplay_reason());

	return -errno;
}

char *argument_in_utf8(const char *argument)
{
	char *text = from_locale(argument);

	if (!text)
		die(EXIT_REFUSED, "an argument is not in the locale's encoding; check LANG");

	return text;
}

int change_from_arguments(struct leddisplay_values *values, char **assignments)
{
	int err = 0;

	for (; *assignments && !err; assignments++) {
		const char *equals = strchr(*assignments, '=');
		char *text;

		if (!equals || equals == *assignments)
			usage_error("'%s' is not NAME=VALUE, such as text=123.4", *assignments);
		text = argument_in_utf8(equals + 1);
		err = add_value(values, *assignments, equals - *assignments, text);
		free(text);
	}

	return -err;
}

int change_from_json(struct leddisplay_values *values, const char *line, unsigned long number)
{
	struct json_object *object = parse_strict_json(line, JSON_TOKENER_DEFAULT_DEPTH);
	int err = 0;

	if (!json_object_is_type(object, json_type_object))
		die(EXIT_USAGE, "line %lu is no JSON object, such as {\"text\":\"123.4\"}", number);

	json_object_object_foreach(object, name, member) {
		const char *text = json_object_get_string(member);

		if (!json_object_is_type(member, json_type_string) ||
		    strlen(text) != (size_t)json_object_get_string_len(member))
			die(EXIT_USAGE, "line %lu: a value is a string with no NUL", number);
		err = err ?: add_value(values, name, strlen(name), text);
	}
	json_object_put(object);

	return -err;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* What we ask of json-c. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/json.h"
#include "common/memory.h"

static struct json_object *parse_with(const char *text, int depth, int flags)
{
	struct json_tokener *tokener = allocated(json_tokener_new_ex(depth));
	struct json_object *document;

	json_tokener_set_flags(tokener, flags);
	document = json_tokener_parse_ex(tokener, text, strlen(text) + 1);
	json_tokener_free(tokener);

	return document;
}

/*
 * Where char is signed, the strict mode of json-c 0.18 takes any byte beyond ASCII for a control
 * character. So it judges a copy that has none.
 */
struct json_object *parse_strict_json(const char *text, int depth)
{
	struct json_object *verdict;
	char *ascii = dup_text(text);

	for (char *at = ascii; *at; at++)
		if (*at & 0x80)
			*at = '?';
	verdict = parse_with(ascii, depth, JSON_TOKENER_STRICT);
	free(ascii);
	if (!verdict)
		return NULL;
	json_object_put(verdict);

	return parse_with(text, depth, 0);
}

static struct json_object *put(struct json_object *parent, const char *key,
			       struct json_object *value)
{
	if (parent && (key ? json_object_object_add(parent, key, value) :
			     json_object_array_add(parent, value)))
		allocated(NULL);

	return value;
}

struct json_object *put_object(struct json_object *parent, const char *key)
{
	return put(parent, key, allocated(json_object_new_object()));
}

struct json_object *put_array(struct json_object *parent, const char *key)
{
	return put(parent, key, allocated(json_object_new_array()));
}

void put_number(struct json_object *parent, const char *key, long long number)
{
	put(parent, key, allocated(json_object_new_int64(number)));
}

void put_bool(struct json_object *parent, const char *key, bool value)
{
	put(parent, key, allocated(json_object_new_boolean(value)));
}

void put_text(struct json_object *parent, const char *key, const char *utf8)
{
	put(parent, key, utf8 ? allocated(json_object_new_string(utf8)) : NULL);
}

void put_words(struct json_object *parent, const char *key, const char *words)
{
	struct json_object *array = put_array(parent, key);

	for (words += strspn(words, " "); *words; words += strspn(words, " ")) {
		size_t len = strcspn(words, " ");

		put(array, NULL, allocated(json_object_new_string_len(words, len)));
		words += len;
	}
}

/* Scripts have seen a newline as \u000a, and may look for that. json-c would write \n. */
static char *number_controls(const char *json)
{
	static const char letters[] = "btnfr", controls[] = "\b\t\n\f\r";
	char *text = new_zeroed(3 * strlen(json) + 1), *end = text;

	for (; *json; json++) {
		const char *letter;

		*end++ = *json;
		if (*json != '\\')
			continue;
		letter = strchr(letters, *++json);
		if (letter)
			end += sprintf(end, "u%04x", controls[letter - letters]);
		else
			*end++ = *json;
	}

	return text;
}

char *finish_json(struct json_object *document)
{
	const char *json = json_object_to_json_string_ext(document, JSON_C_TO_STRING_NOSLASHESCAPE);
	char *text = number_controls(allocated((char *)json));

	json_object_put(document);

	return text;
}

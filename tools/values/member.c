// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading JSON, by json-c. */
#include <stdlib.h>
#include <string.h>

#include "common/decimal.h"
#include "common/json.h"
#include "common/memory.h"
#include "common/words.h"
#include "values/member.h"

static struct json_object *step(struct json_object *node, const char *name)
{
	if (json_object_is_type(node, json_type_object))
		return json_object_object_get(node, name);
	if (json_object_is_type(node, json_type_array) && *name &&
	    !name[strspn(name, "0123456789")])
		return json_object_array_get_idx(node, strtoul(name, NULL, 10));

	return NULL;
}

static const char *judge(struct json_object *node)
{
	switch (json_object_get_type(node)) {
	case json_type_null:
		return "the member is missing or null";
	case json_type_int:
		/* json-c keeps the digits of a fraction, but clips a whole number. */
		return json_object_get_int64(node) == INT64_MIN ||
		       json_object_get_uint64(node) == UINT64_MAX ? "it is too large" : NULL;
	case json_type_double:
		return is_decimal(json_object_get_string(node)) ? NULL : "the member is no number";
	case json_type_string:
		return memchr(json_object_get_string(node), 0, json_object_get_string_len(node)) ?
		       "the member has a NUL in it" : NULL;
	case json_type_boolean:
		return NULL;
	default:
		return "the member is an object or an array";
	}
}

char *read_member(const char *line, const char *path, const char **fault)
{
	struct json_object *document = parse_strict_json(after_mark(line),
							 JSON_TOKENER_DEFAULT_DEPTH);
	struct json_object *node = document;
	char *names = allocated(strdup(path)), *rest = names, *value;

	while (rest && node)
		node = step(node, strsep(&rest, "."));
	*fault = document ? judge(node) : "it is not JSON on one line";
	value = *fault ? NULL : allocated(strdup(json_object_get_string(node)));
	json_object_put(document);
	free(names);

	return value;
}

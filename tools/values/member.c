// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading JSON, by json-c. */
#include <stdlib.h>
#include <string.h>

#include "common/decimal.h"
#include "common/json.h"
#include "common/memory.h"
#include "values/member.h"

/* Moves @node to its member, which json-c gives as NULL if it is null. False if there is none. */
static bool step(struct json_object **node, const char *name)
{
	unsigned long place = strtoul(name, NULL, 10);

	if (json_object_is_type(*node, json_type_object))
		return json_object_object_get_ex(*node, name, node);
	if (!json_object_is_type(*node, json_type_array) || !*name ||
	    name[strspn(name, "0123456789")] || place >= json_object_array_length(*node))
		return false;
	*node = json_object_array_get_idx(*node, place);

	return true;
}

/* In a JSON Pointer, ~0 is '~' and ~1 is '/'. */
static char *unescape(char *name)
{
	char *to = name;

	for (const char *from = name; *from; from++) {
		if (*from == '~' && (from[1] == '0' || from[1] == '1'))
			*to++ = *++from == '0' ? '~' : '/';
		else
			*to++ = *from;
	}
	*to = '\0';

	return name;
}

/* Not json_pointer_get(), for which a member of null is absent: null must take a value off. */
static bool walk(struct json_object **node, const char *path, bool is_pointer)
{
	char *names = dup_text(path + is_pointer), *rest = names;
	bool is_there = true;

	while (rest && *node && is_there)
		is_there = step(node, is_pointer ? unescape(strsep(&rest, "/")) :
						   strsep(&rest, "."));
	free(names);

	return is_there;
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

char *read_member(struct json_object *document, const char *path, const char **fault,
		  bool *is_absent)
{
	struct json_object *node = document;

	*is_absent = !walk(&node, path, false);
	if (*is_absent && *path == '/') {
		node = document;
		*is_absent = !walk(&node, path, true);
	}
	*fault = document ? judge(*is_absent ? NULL : node) : "it is not JSON on one line";

	return *fault ? NULL : dup_text(json_object_get_string(node));
}

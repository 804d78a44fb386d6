/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading one JSON document, for leddisplayctl and for the bridge. */
#ifndef TOOLS_STRICT_JSON_H
#define TOOLS_STRICT_JSON_H

#include <json-c/json.h>
#include <stdlib.h>
#include <string.h>

static inline struct json_object *parse_json_with(const char *text, int depth, int flags)
{
	struct json_tokener *tokener = json_tokener_new_ex(depth);
	struct json_object *document;

	if (!tokener)
		return NULL;
	json_tokener_set_flags(tokener, flags);
	document = json_tokener_parse_ex(tokener, text, strlen(text) + 1);
	json_tokener_free(tokener);

	return document;
}

/*
 * NULL unless all of @text is one document. Where char is signed, the strict mode of json-c 0.18
 * takes any byte beyond ASCII for a control character. So it judges a copy that has none.
 */
static inline struct json_object *parse_strict_json(const char *text, int depth)
{
	struct json_object *verdict;
	char *ascii = strdup(text);

	if (!ascii)
		return NULL;
	for (char *at = ascii; *at; at++)
		if (*at & 0x80)
			*at = '?';
	verdict = parse_json_with(ascii, depth, JSON_TOKENER_STRICT);
	free(ascii);
	if (!verdict)
		return NULL;
	json_object_put(verdict);

	return parse_json_with(text, depth, 0);
}

#endif

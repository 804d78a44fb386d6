/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading and writing JSON, by json-c. */
#ifndef COMMON_JSON_H
#define COMMON_JSON_H

#include <json-c/json.h>
#include <stdbool.h>

/* NULL unless all of @text is one document. */
struct json_object *parse_strict_json(const char *text, int depth);

/*
 * Each adds to @parent, which owns what it is given. In an array, @key is NULL. With no @parent,
 * the first two begin a document.
 */
struct json_object *put_object(struct json_object *parent, const char *key);
struct json_object *put_array(struct json_object *parent, const char *key);
void put_number(struct json_object *parent, const char *key, long long number);
void put_bool(struct json_object *parent, const char *key, bool value);
/* NULL is null. */
void put_text(struct json_object *parent, const char *key, const char *utf8);
/* An array of the strings that blanks separate in @words. */
void put_words(struct json_object *parent, const char *key, const char *words);

/* Frees @document, and gives it as a new string on one line, with no line end. */
char *finish_json(struct json_object *document);

#endif

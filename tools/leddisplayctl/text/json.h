/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes JSON to standard output, a document on each line. */
#ifndef LEDDISPLAYCTL_JSON_H
#define LEDDISPLAYCTL_JSON_H

#include <stdbool.h>
#include <stdio.h>

/* To @stream instead, until it is called with NULL. */
void json_divert(FILE *stream);

/* @key is NULL within an array, and for the document itself. */
void json_open_object(const char *key);
void json_close_object(void);
void json_open_array(const char *key);
void json_close_array(void);
void json_string(const char *key, const char *utf8);
void json_string_or_null(const char *key, const char *utf8);
void json_number(const char *key, long long number);
void json_bool(const char *key, bool value);

/* An array of the strings that blanks separate in @words. */
void json_words(const char *key, const char *words);

#endif

// SPDX-License-Identifier: GPL-2.0-or-later
/* Writing JSON. */
#include <stdio.h>
#include <string.h>

#include "text/json.h"

static unsigned int depth;
static bool needs_comma;
static FILE *diversion;

void json_divert(FILE *stream)
{
	diversion = stream;
}

static FILE *out(void)
{
	return diversion ?: stdout;
}

static void print_string(const char *utf8, size_t len)
{
	putc('"', out());
	for (size_t i = 0; i < len; i++) {
		unsigned char c = utf8[i];

		if (c == '"' || c == '\\')
			fprintf(out(), "\\%c", c);
		else if (c < ' ')
			fprintf(out(), "\\u%04x", c);
		else
			putc(c, out());
	}
	putc('"', out());
}

static void begin_value(const char *key)
{
	if (needs_comma)
		putc(',', out());
	needs_comma = true;

	if (key) {
		print_string(key, strlen(key));
		putc(':', out());
	}
}

static void open_bracket(const char *key, char bracket)
{
	begin_value(key);
	putc(bracket, out());
	needs_comma = false;
	depth++;
}

static void close_bracket(char bracket)
{
	putc(bracket, out());
	needs_comma = --depth;
	if (!depth)
		putc('\n', out());
}

void json_open_object(const char *key)
{
	open_bracket(key, '{');
}

void json_close_object(void)
{
	close_bracket('}');
}

void json_open_array(const char *key)
{
	open_bracket(key, '[');
}

void json_close_array(void)
{
	close_bracket(']');
}

void json_string(const char *key, const char *utf8)
{
	begin_value(key);
	print_string(utf8, strlen(utf8));
}

void json_string_or_null(const char *key, const char *utf8)
{
	if (utf8) {
		json_string(key, utf8);
	} else {
		begin_value(key);
		fputs("null", out());
	}
}

void json_number(const char *key, long long number)
{
	begin_value(key);
	fprintf(out(), "%lld", number);
}

void json_bool(const char *key, bool value)
{
	begin_value(key);
	fputs(value ? "true" : "false", out());
}

void json_words(const char *key, const char *words)
{
	json_open_array(key);
	for (words += strspn(words, " "); *words; words += strspn(words, " ")) {
		size_t len = strcspn(words, " ");

		begin_value(NULL);
		print_string(words, len);
		words += len;
	}
	json_close_array();
}

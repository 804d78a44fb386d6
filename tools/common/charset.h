/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The driver speaks UTF-8, and the user speaks the locale's encoding. */
#ifndef COMMON_CHARSET_H
#define COMMON_CHARSET_H

#include <stdbool.h>
#include <stdio.h>

/*
 * Converts @len bytes into a new string, and leaves its length in @len. Where the bytes are
 * not valid in @from, it holds what came before the fault, and @valid is false. So it is for an
 * encoding that the C library lacks.
 */
char *recode(const char *to, const char *from, const char *bytes, size_t *len, bool *valid);

bool is_utf8(const char *text);

/* A new string, or NULL if @text is not in the locale's encoding. */
char *from_locale(const char *text);

void print_text(FILE *stream, const char *utf8);

/* On one line and harmless to a terminal: with \\, \n and \xHH. */
void print_escaped(FILE *stream, const char *utf8);

/* How many columns of a terminal it takes. */
int text_width(const char *utf8);

#endif

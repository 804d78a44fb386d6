/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Taking texts apart. */
#ifndef COMMON_WORDS_H
#define COMMON_WORDS_H

#include <stdbool.h>

#define BLANKS	" \t"

/* What follows @prefix in @text, or NULL if it does not start so. */
const char *after_prefix(const char *text, const char *prefix);

/* @text from behind its byte-order mark, if it has one. */
char *after_mark(const char *text);

/* Whether @word is among those that blanks separate in @words, such as a status. */
bool has_word(const char *words, const char *word);

/* In any of the spellings that our files take. */
bool means_on(const char *word);
bool means_off(const char *word);

/*
 * Ends the word at @word and takes its double quotes out. Gives the next word, or NULL if a quote
 * is not closed.
 */
char *cut_word(char *word);

/* Decimal, or hexadecimal after 0x. Gives NULL, or as a new string what is wrong with @what. */
char *read_number(const char *what, const char *text, long min, long max, long *number);

#endif

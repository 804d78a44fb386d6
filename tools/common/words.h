/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Taking texts apart. */
#ifndef COMMON_WORDS_H
#define COMMON_WORDS_H

#include <stdbool.h>
#include <stddef.h>

#define BLANKS	" \t"
#define NUMERALS	"0123456789"

/* What follows @prefix in @text, or NULL if it does not start so. */
const char *after_prefix(const char *text, const char *prefix);

/* @text from behind its byte-order mark, if it has one. */
char *after_mark(const char *text);

/* Whether @word is among those that blanks separate in @words, such as a status. */
bool has_word(const char *words, const char *word);

/* Whether the @len bytes at @text are @word, in any letter case. */
bool spells_word(const char *word, const char *text, size_t len);

/* Whether they differ in no more than letter case and the blanks around them. */
bool is_same_text(const char *first, const char *second);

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

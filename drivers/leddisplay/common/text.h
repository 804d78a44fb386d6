/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading what users type, in whichever spelling. */
#ifndef LEDD_TEXT_H
#define LEDD_TEXT_H

#include <linux/types.h>

#include "common/reason.h"

/* UTF-8 that has not been checked yet. It may hold a NUL. */
struct ledd_text {
	const char *pos;
	const char *end;
};

static inline struct ledd_text ledd_text(const char *bytes, size_t len)
{
	return (struct ledd_text){ bytes, bytes + len };
}

static inline bool ledd_is_control(int c)
{
	return c < 0x20 || (c >= 0x7f && c < 0xa0);
}

char *ledd_text_unwrap(char *bytes, size_t *len);
int ledd_text_next(struct ledd_text *text, struct ledd_reason *why);
int ledd_text_narrow(int c);
int ledd_text_refuse(int c, struct ledd_reason *why);
char *ledd_text_keywords(char *bytes, size_t len);
char *ledd_text_word(char **words);
int ledd_text_choice(const char *const *choices, const char *word);
void ledd_text_join(char *buf, size_t size, const char *const *choices);
int ledd_text_choose(const char *name, const char *const *choices, const char *word,
		     struct ledd_reason *why);
int ledd_text_integer(const char *word, s64 *number);

#endif

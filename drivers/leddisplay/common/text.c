// SPDX-License-Identifier: GPL-2.0-or-later
/* Characters, keywords and numbers out of UTF-8. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/nls.h>
#include <linux/string.h>

#include "common/text.h"

#define BYTE_ORDER_MARK		"\xef\xbb\xbf"
#define NO_BREAK_SPACE		0x00a0
#define FIGURE_SPACE		0x2007
#define THIN_SPACE		0x2009
#define NARROW_NO_BREAK_SPACE	0x202f
#define MINUS_SIGN		0x2212
#define IDEOGRAPHIC_SPACE	0x3000
#define FULL_WIDTH_FIRST	0xff01
#define FULL_WIDTH_LAST		0xff5e

/*
 * Removes what an editor or echo wraps around a value: a byte-order mark and
 * one line end. @bytes has room for a NUL after its @len bytes.
 */
char *ledd_text_unwrap(char *bytes, size_t *len)
{
	size_t mark = strlen(BYTE_ORDER_MARK);

	if (*len >= mark && !memcmp(bytes, BYTE_ORDER_MARK, mark)) {
		bytes += mark;
		*len -= mark;
	}
	if (*len && bytes[*len - 1] == '\n')
		*len -= *len > 1 && bytes[*len - 2] == '\r' ? 2 : 1;
	bytes[*len] = '\0';

	return bytes;
}

/* Returns the next character, with the variants of minus and space folded, or -EILSEQ. */
int ledd_text_next(struct ledd_text *text, struct ledd_reason *why)
{
	unicode_t c;
	int len;

	len = utf8_to_utf32((const u8 *)text->pos, text->end - text->pos, &c);
	if (len <= 0)
		return ledd_fail(why, -EILSEQ, "text is not valid UTF-8 at byte 0x%02x",
				 (u8)*text->pos);
	text->pos += len;

	switch (c) {
	case NO_BREAK_SPACE:
	case FIGURE_SPACE:
	case THIN_SPACE:
	case NARROW_NO_BREAK_SPACE:
		return ' ';
	case MINUS_SIGN:
		return '-';
	default:
		return c;
	}
}

/* Turns full-width ASCII into ASCII. */
int ledd_text_narrow(int c)
{
	if (c >= FULL_WIDTH_FIRST && c <= FULL_WIDTH_LAST)
		return c - FULL_WIDTH_FIRST + '!';

	return c == IDEOGRAPHIC_SPACE ? ' ' : c;
}

int ledd_text_refuse(int c, struct ledd_reason *why)
{
	if (c == '\n' || c == '\r')
		return ledd_fail(why, -EILSEQ,
				 "text has several lines, and one write is one value; send a stream to 'leddisplayctl feed'");
	if (ledd_is_control(c))
		return ledd_fail(why, -EILSEQ, "text holds the control character U+%04X", c);

	return ledd_fail(why, -EILSEQ, "the display has no character U+%04X", c);
}

/*
 * Rewrites keywords and numbers in place as lower-case ASCII with no blanks
 * around them. Returns NULL if they hold anything else.
 */
char *ledd_text_keywords(char *bytes, size_t len)
{
	struct ledd_text text = ledd_text(bytes, len);
	struct ledd_reason unused;
	char *out = bytes;

	while (text.pos < text.end) {
		int c = ledd_text_narrow(ledd_text_next(&text, &unused));

		if (c < 0 || c > '~' || (c < ' ' && !isspace(c)))
			return NULL;
		*out++ = isspace(c) ? ' ' : tolower(c);
	}
	*out = '\0';

	return strim(bytes);
}

/* Cuts the next word off the result of ledd_text_keywords(); NULL after the last. */
char *ledd_text_word(char **words)
{
	char *word;

	do {
		word = strsep(words, " ");
	} while (word && !*word);

	return word;
}

/* @choices ends in NULL. Returns the index of @word, or -EINVAL. */
int ledd_text_choice(const char *const *choices, const char *word)
{
	bool on;
	int i;

	for (i = 0; choices[i]; i++)
		if (!strcasecmp(choices[i], word))
			return i;

	/* Words that start with 0 and 1 are a switch, which has other spellings. */
	return !strcmp(choices[0], "0") && isalpha(*word) && !kstrtobool(word, &on) ? on : -EINVAL;
}

void ledd_text_join(char *buf, size_t size, const char *const *choices)
{
	size_t len = 0;

	for (*buf = '\0'; *choices; choices++)
		len += scnprintf(buf + len, size - len, len ? " %s" : "%s", *choices);
}

/* Like ledd_text_choice(), and lists what @name can be if @word is none of that. */
int ledd_text_choose(const char *name, const char *const *choices, const char *word,
		     struct ledd_reason *why)
{
	int choice = ledd_text_choice(choices, word);

	if (choice >= 0)
		return choice;

	for (ledd_explain(why, "%s is one of:", name); *choices; choices++)
		ledd_explain_word(why, *choices);

	return -EINVAL;
}

/* Decimal, or hexadecimal after 0x. A leading zero does not mean octal: 010 is ten. */
int ledd_text_integer(const char *word, s64 *number)
{
	return kstrtos64(word, strncasecmp(word, "0x", 2) ? 10 : 16, number);
}

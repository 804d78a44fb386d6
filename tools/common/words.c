// SPDX-License-Identifier: GPL-2.0-or-later
/* Prefixes, words and whole numbers. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/bytes.h"
#include "common/memory.h"
#include "common/names.h"
#include "common/words.h"

const char *after_prefix(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? NULL : text + strlen(prefix);
}

char *after_mark(const char *text)
{
	return (char *)(after_prefix(text, BYTE_ORDER_MARK) ?: text);
}

bool has_word(const char *words, const char *word)
{
	while (*words) {
		size_t len = strcspn(words, "\n ");

		if (len == strlen(word) && !strncmp(words, word, len))
			return true;
		words += len + !!words[len];
	}

	return false;
}

/* Not tolower(), for which a Turkish I is no i. */
static char lower(char c)
{
	return c >= 'A' && c <= 'Z' ? c + 'a' - 'A' : c;
}

static bool start_alike(const char *first, const char *second, size_t len)
{
	for (size_t i = 0; i < len; i++)
		if (lower(first[i]) != lower(second[i]))
			return false;

	return true;
}

bool spells_word(const char *word, const char *text, size_t len)
{
	return strlen(word) == len && start_alike(word, text, len);
}

static size_t len_without_end(const char *text)
{
	size_t len = strlen(text);

	while (len && strchr(BLANKS, text[len - 1]))
		len--;

	return len;
}

bool is_same_text(const char *first, const char *second)
{
	first += strspn(first, BLANKS);
	second += strspn(second, BLANKS);

	return len_without_end(first) == len_without_end(second) &&
	       start_alike(first, second, len_without_end(first));
}

bool means_on(const char *word)
{
	return is_same_name(word, "on") || is_same_name(word, "yes") ||
	       is_same_name(word, "true") || !strcmp(word, "1");
}

bool means_off(const char *word)
{
	return is_same_name(word, "off") || is_same_name(word, "no") ||
	       is_same_name(word, "false") || !strcmp(word, "0");
}

char *cut_word(char *word)
{
	bool quoted = false;
	char *next;

	for (next = word; *next && (quoted || !strchr(BLANKS, *next)); next++) {
		if (*next == '"')
			quoted = !quoted;
		else
			*word++ = *next;
	}
	next += strspn(next, BLANKS);
	*word = '\0';

	return quoted ? NULL : next;
}

char *read_number(const char *what, const char *text, long min, long max, long *number)
{
	char *end;

	/* A leading zero, as in a manual's register 0100, does not mean octal. */
	errno = 0;
	*number = strtol(text, &end, strcasestr(text, "0x") ? 16 : 10);
	if (errno || end == text || end[strspn(end, " \t\r\n")] || *number < min || *number > max)
		return format_text("%s is a number from %ld to %ld, not '%s'", what, min, max,
				   text);

	return NULL;
}

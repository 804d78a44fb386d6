// SPDX-License-Identifier: GPL-2.0-or-later
/* Putting a failure into words. */
#include <linux/kernel.h>
#include <linux/stdarg.h>
#include <linux/string.h>

#include "common/reason.h"

void ledd_explain(struct ledd_reason *why, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vscnprintf(why->text, sizeof(why->text), format, args);
	va_end(args);
}

/* Adds a blank and @word to the sentence. */
void ledd_explain_word(struct ledd_reason *why, const char *word)
{
	size_t len = strlen(why->text);

	scnprintf(why->text + len, sizeof(why->text) - len, " %s", word);
}

const char *ledd_quote(struct ledd_quote *quote, const char *word)
{
	char *out = quote->text;

	*out++ = '\'';
	for (; *word && out < quote->text + sizeof(quote->text) - 2; word++)
		*out++ = *word >= ' ' && *word <= '~' ? *word : '?';
	*out++ = '\'';
	*out = '\0';

	return quote->text;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* The quotes and backslashes of systemd.exec(5), "EnvironmentFile=". */
#include <stdbool.h>
#include <string.h>

#include "common/environment-file.h"
#include "common/words.h"

#define LINE_ENDS	"\r\n"

/* Copies what is within the quote at @in to *@out, and gives what follows it. */
static char *copy_quoted(char *in, char **out)
{
	char quote = *in++;

	for (; *in && *in != quote; in++) {
		if (quote == '"' && *in == '\\' && in[1] && strchr("\"\\`$\n", in[1]) &&
		    *++in == '\n')
			continue;
		*(*out)++ = *in;
	}

	return in + !!*in;
}

/* A quote counts only at the start of a value, or after another. Gives the next line. */
static char *cut_value(char *in)
{
	char *out = in, *end, *next;

	for (in += strspn(in, BLANKS); *in == '"' || *in == '\''; in += strspn(in, BLANKS))
		in = copy_quoted(in, &out);

	for (end = out; !strchr(LINE_ENDS, *in); in++) {
		bool is_escaped = *in == '\\' && in[1];

		if (is_escaped && strchr(LINE_ENDS, *++in)) {
			in += !strncmp(in, "\r\n", 2);
			continue;
		}
		*out++ = *in;
		if (is_escaped || !strchr(BLANKS, *in))
			end = out;
	}
	next = in + !!*in;
	*end = '\0';

	return next;
}

char *next_variable(char **text, char **value)
{
	for (;;) {
		char *name = *text + strspn(*text, BLANKS LINE_ENDS);
		char *equals = name + strcspn(name, "=" LINE_ENDS);

		if (!*name)
			return NULL;
		if (*equals != '=' || strchr("#;", *name)) {
			*text = name + strcspn(name, LINE_ENDS);
			continue;
		}

		*value = equals + 1;
		*text = cut_value(*value);
		while (equals > name && strchr(BLANKS, equals[-1]))
			equals--;
		*equals = '\0';

		return name;
	}
}

char *next_word(char **text)
{
	char *word = *text + strspn(*text, BLANKS LINE_ENDS), *in = word, *out = word;
	char quote = '\0';

	if (!*word)
		return NULL;

	for (; *in && (quote || !strchr(BLANKS LINE_ENDS, *in)); in++) {
		if (*in == '\\' && in[1])
			*out++ = *++in;
		else if (*in == quote || (!quote && strchr("\"'", *in)))
			quote ^= *in;
		else
			*out++ = *in;
	}
	*text = in + !!*in;
	*out = '\0';

	return word;
}

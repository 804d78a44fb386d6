// SPDX-License-Identifier: GPL-2.0-or-later
/* Converting text to and from the locale's encoding. */
#include <iconv.h>
#include <langinfo.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "common/charset.h"
#include "common/memory.h"

/* Services and cron jobs run in the C locale, and their text is UTF-8 all the same. */
static const char *locale_charset(void)
{
	const char *name = nl_langinfo(CODESET);

	return strcmp(name, "ANSI_X3.4-1968") && strcmp(name, "ASCII") ? name : "UTF-8";
}

char *recode(const char *to, const char *from, const char *bytes, size_t *len, bool *valid)
{
	iconv_t converter = iconv_open(to, from);
	/* No encoding takes more than four bytes for a character. */
	size_t room = 4 * *len, left = *len;
	char *result = allocated(calloc(room + sizeof(wchar_t), 1));
	char *in = (char *)bytes, *out = result;

	if (converter == (iconv_t)-1) {
		*valid = false;
		*len = 0;
		return result;
	}

	*valid = iconv(converter, &in, &left, &out, &room) != (size_t)-1;
	*len = out - result;
	iconv_close(converter);

	return result;
}

static char *convert(const char *to, const char *from, const char *text)
{
	size_t len = strlen(text);
	bool valid;
	char *result = recode(to, from, text, &len, &valid);

	if (valid)
		return result;
	free(result);

	return NULL;
}

bool is_utf8(const char *text)
{
	char *copy = convert("UTF-8", "UTF-8", text);
	bool valid = copy;

	free(copy);

	return valid;
}

char *from_locale(const char *text)
{
	return convert("UTF-8", locale_charset(), text);
}

/* A message may quote an argument, which is not UTF-8 and needs no conversion. */
void print_text(FILE *stream, const char *utf8)
{
	char *charset, *local;

	/* musl has no other locale, and no //TRANSLIT. */
	if (!strcmp(locale_charset(), "UTF-8")) {
		fputs(utf8, stream);
		return;
	}

	charset = format_text("%s//TRANSLIT", locale_charset());
	local = convert(charset, "UTF-8", utf8);
	fputs(local ?: utf8, stream);
	free(local);
	free(charset);
}

void print_escaped(FILE *stream, const char *utf8)
{
	char *escaped = allocated(calloc(strlen(utf8) + 1, strlen("\\xHH")));
	char *end = escaped;

	for (const unsigned char *c = (const unsigned char *)utf8; *c; c++) {
		if (*c == '\\' || *c == '\n')
			end += sprintf(end, "\\%c", *c == '\n' ? 'n' : *c);
		else if (*c < ' ' || *c == 0x7f)
			end += sprintf(end, "\\x%02x", *c);
		else
			*end++ = *c;
	}
	print_text(stream, escaped);
	free(escaped);
}

int text_width(const char *utf8)
{
	wchar_t *wide = (wchar_t *)convert("WCHAR_T", "UTF-8", utf8);
	int width = 0;

	for (const wchar_t *c = wide; c && *c; c++)
		width += abs(wcwidth(*c));
	free(wide);

	return width;
}

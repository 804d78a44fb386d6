// SPDX-License-Identifier: GPL-2.0-or-later
/* Building the view of a sign that shows text, a character at a time. */
#include <iconv.h>
#include <string.h>

#include "text-sign.h"

#define UTF8_MAX	3

static char *end_with_room(struct sim_view *view)
{
	size_t len = strlen(view->text);

	return len + UTF8_MAX < sizeof(view->text) ? view->text + len : NULL;
}

/* @character is a code point below 10000h. */
void sim_text_put(struct sim_view *view, unsigned int character)
{
	char *end = end_with_room(view);

	if (!end)
		return;

	if (character >= 0x800) {
		*end++ = 0xe0 | character >> 12;
		*end++ = 0x80 | (character >> 6 & 0x3f);
	} else if (character >= 0x80) {
		*end++ = 0xc0 | character >> 6;
	}
	*end = character >= 0x80 ? 0x80 | (character & 0x3f) : character;
}

/* A '?' stands for what iconv cannot convert, or has no table for. */
void sim_text_put_gb2312(struct sim_view *view, const uint8_t *pair)
{
	iconv_t converter = iconv_open("UTF-8", "GB2312");
	char *in = (char *)pair, *end = end_with_room(view);
	size_t in_left = 2, out_left = end ? UTF8_MAX : 0;

	if (converter != (iconv_t)-1) {
		iconv(converter, &in, &in_left, &end, &out_left);
		iconv_close(converter);
	}
	if (in_left)
		sim_text_put(view, '?');
}

/* Blanks alone are a dark sign. */
void sim_text_finish(struct sim_view *view)
{
	if (!view->text[strspn(view->text, " ")])
		memset(view->text, 0, sizeof(view->text));
}

/* Whether sim_refuse_next() has asked for this frame to be refused. */
bool sim_text_refuses(struct sim_display *display)
{
	if (!display->refusals)
		return false;

	display->refusals--;
	return true;
}

// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>

#include "common/embed.h"
#include "common/memory.h"
#include "page.h"

#define FOLDER	"tools/leddisplay-gateway/page/"
#define SCRIPT	"text/javascript; charset=utf-8"

EMBED(page_index, FOLDER "index.html");
EMBED(page_style, FOLDER "style.css");
EMBED(page_icon, FOLDER "icon.svg");
EMBED(page_card, FOLDER "card.js");
EMBED(page_controls, FOLDER "controls.js");
EMBED(page_dom, FOLDER "dom.js");
EMBED(page_draw, FOLDER "draw.js");
EMBED(page_main, FOLDER "main.js");
EMBED(page_segments, FOLDER "segments.js");
EMBED(page_site, FOLDER "site.js");
EMBED(page_stream, FOLDER "stream.js");
EMBED(page_words, FOLDER "words.js");

static const struct page_file files[] = {
	{ "/", "text/html; charset=utf-8", page_index },
	{ "/style.css", "text/css; charset=utf-8", page_style },
	{ "/icon.svg", "image/svg+xml", page_icon },
	{ "/card.js", SCRIPT, page_card },
	{ "/controls.js", SCRIPT, page_controls },
	{ "/dom.js", SCRIPT, page_dom },
	{ "/draw.js", SCRIPT, page_draw },
	{ "/main.js", SCRIPT, page_main },
	{ "/segments.js", SCRIPT, page_segments },
	{ "/site.js", SCRIPT, page_site },
	{ "/stream.js", SCRIPT, page_stream },
	{ "/words.js", SCRIPT, page_words },
};

const struct page_file *find_page_file(const char *path)
{
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		if (!strcmp(path, files[i].path))
			return &files[i];

	return NULL;
}

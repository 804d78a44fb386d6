// SPDX-License-Identifier: GPL-2.0-or-later
/* The assembler takes the files in, so that a build needs no other tool. */
#include <string.h>

#include "common/memory.h"
#include "page.h"

#define FOLDER	"tools/leddisplay-gateway/page/"
#define EMBED(name, file) \
	asm(".pushsection .rodata; " #name ": .incbin \"" FOLDER file "\"; .byte 0; .popsection"); \
	extern const char name[] __attribute((visibility("hidden")))

#define SCRIPT	"text/javascript; charset=utf-8"

EMBED(page_index, "index.html");
EMBED(page_style, "style.css");
EMBED(page_icon, "icon.svg");
EMBED(page_card, "card.js");
EMBED(page_controls, "controls.js");
EMBED(page_dom, "dom.js");
EMBED(page_draw, "draw.js");
EMBED(page_main, "main.js");
EMBED(page_segments, "segments.js");
EMBED(page_site, "site.js");
EMBED(page_stream, "stream.js");
EMBED(page_words, "words.js");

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

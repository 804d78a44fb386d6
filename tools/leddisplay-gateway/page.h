/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The files of the page, which are built into the program. */
#ifndef LEDDISPLAY_GATEWAY_PAGE_H
#define LEDDISPLAY_GATEWAY_PAGE_H

struct page_file {
	const char *path, *type;
	const char *text;
};

/* NULL if there is none at that path. */
const struct page_file *find_page_file(const char *path);

#endif

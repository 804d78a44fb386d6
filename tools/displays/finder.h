/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Finding the displays that a program wants: at once, and again at each event. One search serves
 * all names, and runs beside the loop.
 */
#ifndef DISPLAYS_FINDER_H
#define DISPLAYS_FINDER_H

#include "displays/display.h"

enum finder_mode {
	FIND_NAMED_ONCE,
	FIND_NAMED,
	FIND_ALL_BUT_NAMED,	/* whose names are their paths in /dev */
};

struct finding {
	char *name;		/* as it was given, or a path */
	void *tag;
	struct display *display; /* take it by setting this to NULL, or it is freed */
	int err;		/* with none: the errno and the reason of leddisplay_open() */
	char *reason;
};

struct search;

/* Neither may free the finder. */
struct finder_listener {
	/* As a search begins. It calls search_name(). */
	void (*name)(void *owner, struct search *search);
	void (*find)(void *owner, struct finding *findings, size_t count);
};

/* By number, label or path, in the locale's encoding. */
void search_name(struct search *search, const char *name, void *tag);

/* NULL, with a complaint, if it cannot listen for events. */
struct finder *finder_new(struct loop *loop, enum finder_mode mode,
			  const struct finder_listener *listener, void *owner);
/* It takes NULL. */
void finder_free(struct finder *finder);

/* After a display has gone, since its return can have been announced before that was seen. */
void finder_look(struct finder *finder);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a value to the change that a display gets. Nothing here does I/O or reads a clock. */
#ifndef VIEWS_VIEW_H
#define VIEWS_VIEW_H

#include "views/rules.h"
#include "views/template.h"

struct view {
	char property[LEDDISPLAY_NAME_SIZE];	/* takes the text */
	bool takes_pairs;			/* the text is NAME=VALUE... instead */
	struct adjustment adjustment;
	struct rules rules;
	const struct template *template;	/* NULL for the value as it is */
	struct pool pool;			/* which has that */
};

/* It does not alter once it is made, and several displays may hold it. */
struct change {
	struct pairs pairs;	/* none for a line of no pairs, or a value with no text */
	struct value value;	/* with strings of its own; the text may be cut up into @pairs */
	char rounded[ROUNDED_SIZE];
	char *filled;		/* its template, if it has one */
	unsigned int holders;
};

/* Gives NULL, or as a new string what is wrong with @text and where. */
char *view_show(struct view *view, const char *text, bool is_scale);
void view_free(struct view *view);

/* Gives a change that is held once, and that @view must outlast; or NULL, and then sets @fault. */
struct change *view_change(const struct view *view, const struct value *value, const char **fault);

/* Both take NULL. */
struct change *change_hold(struct change *change);
void change_drop(struct change *change);

#endif

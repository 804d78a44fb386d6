/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a value to the change that a display gets. Nothing here does I/O or reads a clock. */
#ifndef VIEWS_VIEW_H
#define VIEWS_VIEW_H

#include "common/decimal.h"
#include "values/value.h"
#include "views/rules.h"

struct view {
	char property[LEDDISPLAY_NAME_SIZE];	/* takes the text */
	bool takes_pairs;			/* the text is NAME=VALUE... instead */
	int decimals;				/* to which a number is rounded, unless negative */
	struct rules rules;
};

/* It does not alter once it is made, and several displays may hold it. */
struct change {
	struct pairs pairs;	/* none for a line of no pairs, or a value with no text */
	struct value value;	/* with strings of its own; the text may be cut up into @pairs */
	char rounded[ROUNDED_SIZE];
	unsigned int holders;
};

/* Gives a change that is held once, and that @view must outlast; or NULL, and then sets @fault. */
struct change *view_change(const struct view *view, const struct value *value, const char **fault);

/* Both take NULL. */
struct change *change_hold(struct change *change);
void change_drop(struct change *change);

#endif

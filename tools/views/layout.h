/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One display of a board: from the outcomes of its sections to what it is to hold. */
#ifndef VIEWS_LAYOUT_H
#define VIEWS_LAYOUT_H

#include "views/section.h"

struct layout {
	const char *display;		/* as the file names it */
	const struct section **sections;	/* in the file's order */
	size_t num_sections;
	/* What they can set, and the texts that go with that. */
	struct properties properties;
};

/* By the places in a layout's properties. One with no value that is not off is left alone. */
struct contents {
	const char *values[LEDDISPLAY_MAX_VALUES];	/* they are the outcomes' own */
	bool is_off[LEDDISPLAY_MAX_VALUES];
};

/* Whose turn it is among the pages. A new one is all zeros. */
struct turn {
	const struct section *page;	/* NULL while none applies */
	int64_t ends_ms;
};

/* In each of these, @outcomes has one for each of the board's sections, by their numbers. */
void turn_pages(const struct layout *layout, const struct outcome *outcomes, struct turn *turn,
		int64_t now_ms);
void compose(const struct layout *layout, const struct outcome *outcomes,
	     const struct section *page, struct contents *contents);

/* The first section that sets a setting which at other times nothing sets; or NULL. */
const struct section *find_loose_setting(const struct layout *layout,
					 const struct property **setting);

/* Whether it has pages or a clock, and so changes with no new value. */
bool is_restless(const struct layout *layout);

#define WEARS_OUT	"pages or a clock write to it all day, and each write may wear its flash"

#endif

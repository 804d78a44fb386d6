/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a board sets, and the part that each thing has in its rules. */
#ifndef VIEWS_PROPERTY_H
#define VIEWS_PROPERTY_H

#include <linux/leddisplay.h>
#include <stdbool.h>

#include "common/memory.h"

/* A board has one for each name, so that two are the same if their addresses are. */
struct property {
	char name[LEDDISPLAY_NAME_SIZE];	/* in the driver's spelling, and with no area0/ */
	enum role {
		TEXT,		/* it can come off */
		MARKS,		/* they go with @text */
		SIGNAL,		/* a colour or the like: @text is not lit without it */
		SETTING,
	} role;
	struct property *text;			/* a text's is itself, and a setting has none */
	char expired[LEDDISPLAY_NAME_SIZE];	/* of a text: the file that takes it off */
	const char *spelling;			/* as the file first has it */
	struct property *next;
};

/* As many as one change can have. */
struct properties {
	const struct property *list[LEDDISPLAY_MAX_VALUES];
	size_t count;
};

/* @name is in the driver's spelling, and some model has it. It is added to @all if it is new. */
struct property *find_property(struct property **all, struct pool *pool, const char *name);

/* Its place, or else the count. */
size_t place_of(const struct properties *properties, const struct property *property);

/* Unless it is there. False if there is no room. */
bool add_property(struct properties *properties, const struct property *property);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Properties and their values, which a display gets as one change. */
#ifndef COMMON_PAIRS_H
#define COMMON_PAIRS_H

#include <linux/leddisplay.h>
#include <stddef.h>

struct pairs {
	const char *names[LEDDISPLAY_MAX_VALUES];
	const char *values[LEDDISPLAY_MAX_VALUES];
	size_t count;
};

static inline void add_pair(struct pairs *pairs, const char *name, const char *value)
{
	pairs->names[pairs->count] = name;
	pairs->values[pairs->count++] = value;
}

/* A copy in one block, which free() ends. */
struct pairs *dup_pairs(const struct pairs *pairs);

/* The place of @name, in any spelling of it, or else the count. */
size_t find_pair(const struct pairs *pairs, const char *name);

/* Cuts @line up, so that @pairs point into it. Gives NULL, or what is wrong with it. */
const char *split_pairs(char *line, struct pairs *pairs);

#endif

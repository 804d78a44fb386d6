/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A value that has a name: what it is now, and since when. */
#ifndef VALUES_VARIABLE_H
#define VALUES_VARIABLE_H

#include <stddef.h>

#include "values/amount.h"
#include "values/value.h"

#define MAX_NAME	47

/* NAME itself, and for a scale NAME.status and so on. */
enum aspect { ITSELF, STATUS, UNIT, STABLE, NET, NUM_ASPECTS };

struct variable {
	const char *name;
	bool is_scale, is_file;

	char *texts[NUM_ASPECTS];	/* NULL while missing */
	int64_t held_until_ms;
	char *last;			/* the last text that it had, kept while it is missing */
	int64_t changed_ms;		/* 0 until it has */
	int64_t modified_us;		/* of its file, if it is from one */
};

/* For what follows the point. ITSELF if there is none of that name. */
enum aspect find_aspect(const char *word, size_t len);

/* The place of the one with that name, in any letter case, or else @count. */
size_t find_variable(const struct variable *variables, size_t count, const char *name, size_t len);

/* Gives NULL, or why @value leaves it missing. */
const char *variable_set(struct variable *variable, const struct adjustment *adjustment,
			 const struct value *value);
void variable_miss(struct variable *variable);
void variable_free(struct variable *variable);

#endif

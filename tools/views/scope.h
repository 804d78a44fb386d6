/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that a sum, a test or a template may look at. */
#ifndef VIEWS_SCOPE_H
#define VIEWS_SCOPE_H

#include <linux/leddisplay.h>
#include <time.h>

#include "common/memory.h"
#include "values/variable.h"

struct moment {
	int64_t now_ms;
	bool is_clock_set;	/* without it, the next two mean nothing */
	int64_t wall_us;
	struct tm local;
};

/* By the time zone as it is now. */
void set_wall_time(struct moment *moment, int64_t wall_us);

struct scope {
	const struct variable *variables;
	struct moment moment;

	int64_t due_ms;		/* is lowered to when what has been worked out may change */
	/* Why the last thing is missing. It is empty if that is simply a missing value. */
	char lack[LEDDISPLAY_ERROR_SIZE];
};

/* Gives false, for the caller to return. */
__printf(2, 3)
bool scope_lacks(struct scope *scope, const char *format, ...);

/* NULL if it is missing. */
const char *scope_text(struct scope *scope, size_t variable, enum aspect aspect);
const struct tm *scope_clock(struct scope *scope);

/* False if it is missing. */
bool scope_since(struct scope *scope, size_t variable, long *seconds);
bool scope_days(struct scope *scope, size_t variable, long *days);

void scope_is_due(struct scope *scope, int64_t at_ms);

#endif

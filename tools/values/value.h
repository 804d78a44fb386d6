/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a source has said. Its strings are the source's, and last for the call that hands it on. */
#ifndef VALUES_VALUE_H
#define VALUES_VALUE_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

struct value {
	const char *text;	/* UTF-8; NULL for a scale that is over or under its range */
	const char *what;	/* for a message, as in "line 3" */
	const char *marks;	/* of a scale's reading, as in "kg stable" or "over"; else NULL */
	bool is_stable;
	const char *unit;	/* of a weight, also one that has no mark; else NULL */
	int64_t modified_us;	/* of a file, by the wall clock; else 0 */
	int64_t came_ms;
	int64_t held_until_ms;	/* 0 unless it is to be repeated, and then to come off */
};

/* For a weight that a factor has turned into another unit. The unit's mark is the first word. */
static inline const char *marks_without_unit(const struct value *value)
{
	return value->marks && value->text ? value->marks + strcspn(value->marks, " ") :
					     value->marks;
}

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keys are compared as the names of properties are. */
#ifndef COMMON_NAMES_H
#define COMMON_NAMES_H

#include "libleddisplay/names.h"

static inline bool is_same_name(const char *first, const char *second)
{
	for (; name_letter(*first) == name_letter(*second); first++, second++)
		if (!*first)
			return true;

	return false;
}

#endif

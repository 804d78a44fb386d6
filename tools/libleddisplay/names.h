/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The names of properties and keys are the same in any letter case, and with '-' for '_'. */
#ifndef LIBLEDDISPLAY_NAMES_H
#define LIBLEDDISPLAY_NAMES_H

#include <linux/leddisplay.h>
#include <stdbool.h>
#include <stddef.h>

/* Not tolower(), for which a Turkish I is no i. */
static inline char name_letter(char c)
{
	if (c >= 'A' && c <= 'Z')
		return c + 'a' - 'A';

	return c == '-' ? '_' : c;
}

/* The driver's spelling of a name. False if it is too long. */
static inline bool property_name(char name[LEDDISPLAY_NAME_SIZE], const char *spelling, size_t len)
{
	if (len >= LEDDISPLAY_NAME_SIZE)
		return false;

	for (size_t i = 0; i < len; i++)
		name[i] = name_letter(spelling[i]);
	name[len] = '\0';

	return true;
}

#endif

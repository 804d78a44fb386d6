/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What can be known of a property with no display at hand. Names are in any spelling. */
#ifndef DRIVER_PROPERTIES_H
#define DRIVER_PROPERTIES_H

#include <linux/leddisplay.h>
#include <stdbool.h>

/* With any number of an area. */
bool any_model_has(const char *spelling);

/*
 * Whether some model holds @value there, as opposed to acting on it once; or with NULL, some
 * value. If not, @reason says why.
 */
bool any_model_holds(const char *spelling, const char *value, char reason[LEDDISPLAY_ERROR_SIZE]);

/* Whether each new text may wear it out. */
bool model_wears(const char *model);

#endif

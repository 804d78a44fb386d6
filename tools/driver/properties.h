/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What can be known of a property's name with no display at hand. */
#ifndef DRIVER_PROPERTIES_H
#define DRIVER_PROPERTIES_H

#include <stdbool.h>

/* In any spelling, and with any number of an area. */
bool any_model_has(const char *spelling);

#endif

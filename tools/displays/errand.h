/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The two things for which the driver makes its caller wait. A display has one at a time. */
#ifndef DISPLAYS_ERRAND_H
#define DISPLAYS_ERRAND_H

#include "displays/display.h"

/* A command, such as "clear". A display_set() may wait for it, so hold those back meanwhile. */
void display_command(struct display *display, const char *name, const char *value);

/*
 * One snapshot of those properties, in which a value that cannot be had is NULL. It is the driver's
 * copy, and @read gets it within this call. But now and then a sign is asked first, since it has
 * settings that nobody has written, and then it comes later.
 */
void display_read(struct display *display, const char *const *names, size_t count);

#endif

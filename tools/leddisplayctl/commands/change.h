/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading a change. What is malformed ends the program. */
#ifndef LEDDISPLAYCTL_CHANGE_H
#define LEDDISPLAYCTL_CHANGE_H

#include <linux/leddisplay.h>

/* A new string. */
char *argument_in_utf8(const char *argument);

/*
 * @values has room for the most that a change takes. These give 0; or, for what no ioctl can
 * carry, an errno with its sentence in @values. @number is the line's, for messages.
 */
int change_from_arguments(struct leddisplay_values *values, char **assignments);
int change_from_json(struct leddisplay_values *values, const char *line, unsigned long number);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Mistakes in what the user has typed. */
#ifndef LEDDISPLAYCTL_USAGE_H
#define LEDDISPLAYCTL_USAGE_H

#include "text/report.h"

/* The command whose help a mistake points to; NULL for the program's own. */
extern const char *usage_topic;

__printf(1, 2)
noreturn void usage_error(const char *format, ...);

/* Exits if there is an @error. */
void refuse_usage(const char *error);

/* As read_number(), but a mistake exits. */
long parse_number(const char *what, const char *text, long min, long max);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Messages and exit codes. */
#ifndef LEDDISPLAYCTL_REPORT_H
#define LEDDISPLAYCTL_REPORT_H

#include <stddef.h>
#include <stdnoreturn.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define __printf(text, first)	__attribute((format(printf, text, first)))

/* Scripts depend on these numbers. */
enum exit_code {
	EXIT_OK = 0,
	EXIT_FAILED = 1,
	EXIT_USAGE = 2,
	EXIT_REFUSED = 3,
	EXIT_SILENT = 4,
	EXIT_MISSING = 5,
};

/* Each prints one line on standard error. */
__printf(1, 2)
void complain(const char *format, ...);
__printf(2, 3)
noreturn void die(enum exit_code code, const char *format, ...);

/* Gives the driver's @reason, or @err's own words if it is empty, and then what to try. */
enum exit_code report_error(const char *subject, int err, const char *reason);

/* These two exit when memory runs out. */
void *allocated(void *memory);
__printf(1, 2)
char *format_text(const char *format, ...);

#endif

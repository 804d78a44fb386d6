/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How a room tells of trouble. Only the program knows where that goes, and only it exits. */
#ifndef COMMON_LOG_H
#define COMMON_LOG_H

#include "common/memory.h"

/* Scripts depend on these numbers. */
enum exit_code {
	EXIT_OK = 0,
	EXIT_FAILED = 1,
	EXIT_USAGE = 2,
	EXIT_REFUSED = 3,
	EXIT_SILENT = 4,
	EXIT_MISSING = 5,
};

/* The first call of main(). @write gets each message, which has no line end. */
void log_to(void (*write)(const char *message));

__printf(1, 2)
void complain(const char *format, ...);

#endif

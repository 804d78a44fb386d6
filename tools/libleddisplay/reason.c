// SPDX-License-Identifier: LGPL-2.1-or-later
/* The sentence that goes with errno, and like it belongs to a thread. */
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

#include "internal.h"

/* It may quote a path. */
static __thread char reason[PATH_MAX + LEDDISPLAY_ERROR_SIZE];

const char *leddisplay_reason(void)
{
	return reason;
}

int fail_with(int err, const char *format, ...)
{
	va_list args;

	/* For %m, which unlike strerror() is safe among threads. */
	errno = err;
	va_start(args, format);
	vsnprintf(reason, sizeof(reason), format, args);
	va_end(args);
	errno = err;

	return -1;
}

int fail_with_errno(void)
{
	return fail_with(errno, "%m");
}

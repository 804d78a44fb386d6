// SPDX-License-Identifier: GPL-2.0-or-later
/* Reporting bad usage, and reading a number that may be such. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text/usage.h"

const char *usage_topic;

void usage_error(const char *format, ...)
{
	char message[512];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);

	complain("%s", message);
	if (usage_topic)
		die(EXIT_USAGE, "see 'leddisplayctl %s --help'", usage_topic);
	die(EXIT_USAGE, "see 'leddisplayctl --help'");
}

char *read_number(const char *what, const char *text, long min, long max, long *number)
{
	char *end;

	/* A leading zero, as in a manual's register 0100, does not mean octal. */
	errno = 0;
	*number = strtol(text, &end, strcasestr(text, "0x") ? 16 : 10);
	if (errno || end == text || end[strspn(end, " \t\r\n")] || *number < min || *number > max)
		return format_text("%s is a number from %ld to %ld, not '%s'", what, min, max,
				   text);

	return NULL;
}

long parse_number(const char *what, const char *text, long min, long max)
{
	long number;
	char *error = read_number(what, text, min, max, &number);

	if (error)
		usage_error("%s", error);

	return number;
}

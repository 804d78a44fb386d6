// SPDX-License-Identifier: GPL-2.0-or-later
/* Reporting bad usage, and reading a number that may be such. */
#include <stdarg.h>
#include <stdio.h>

#include "common/words.h"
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

void refuse_usage(const char *error)
{
	if (error)
		usage_error("%s", error);
}

long parse_number(const char *what, const char *text, long min, long max)
{
	long number;

	refuse_usage(read_number(what, text, min, max, &number));

	return number;
}

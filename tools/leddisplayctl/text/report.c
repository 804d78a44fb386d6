// SPDX-License-Identifier: GPL-2.0-or-later
/* Messages and JSON, on their streams. */
#include <stdio.h>
#include <stdlib.h>

#include "common/charset.h"
#include "text/report.h"

void print_complaint(const char *message)
{
	fflush(stdout);
	fputs("leddisplayctl: ", stderr);
	print_escaped(stderr, message);
	fputc('\n', stderr);
}

void die(enum exit_code code, const char *format, ...)
{
	va_list args;
	char *message;

	va_start(args, format);
	message = format_list(format, args);
	va_end(args);
	print_complaint(message);
	free(message);
	exit(code);
}

void print_json(struct json_object *document)
{
	char *line = finish_json(document);

	puts(line);
	free(line);
}

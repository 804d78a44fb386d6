// SPDX-License-Identifier: GPL-2.0-or-later
/* Messages, and the exit code and advice for each errno. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text/charset.h"
#include "text/report.h"

#define CHECK_THE_WIRE \
	"check power, wiring, address, baud rate and format, or run 'leddisplayctl doctor'"
#define SEE_PROPERTIES \
	"'leddisplayctl get --describe DEVICE' lists its properties and their ranges"

static const struct {
	int err;
	enum exit_code code;
	const char *advice;
} errors[] = {
	{ EINVAL, EXIT_REFUSED },
	{ ERANGE, EXIT_REFUSED },
	{ EILSEQ, EXIT_REFUSED },
	{ EBUSY, EXIT_REFUSED },
	{ EOPNOTSUPP, EXIT_REFUSED },
	{ ENOENT, EXIT_REFUSED, SEE_PROPERTIES },
	{ EACCES, EXIT_REFUSED, SEE_PROPERTIES },
	{ EREMOTEIO, EXIT_REFUSED, "compare the model and its options with the display's menu" },
	{ ETIMEDOUT, EXIT_SILENT, CHECK_THE_WIRE },
	{ EHOSTDOWN, EXIT_SILENT, CHECK_THE_WIRE },
	{ EBADMSG, EXIT_SILENT, "check the termination, and that no two devices share an address" },
	{ ENODEV, EXIT_MISSING, "'leddisplayctl list' shows what is there" },
};

__printf(1, 0)
static char *format_list(const char *format, va_list args)
{
	char *text;

	return allocated(vasprintf(&text, format, args) < 0 ? NULL : text);
}

__printf(1, 0)
static void complain_list(const char *format, va_list args)
{
	char *message = format_list(format, args);

	fflush(stdout);
	fputs("leddisplayctl: ", stderr);
	print_escaped(stderr, message);
	fputc('\n', stderr);
	free(message);
}

void complain(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	complain_list(format, args);
	va_end(args);
}

void die(enum exit_code code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	complain_list(format, args);
	va_end(args);
	exit(code);
}

enum exit_code report_error(const char *subject, int err, const char *reason)
{
	complain("%s: %s", subject, *reason ? reason : strerror(err));

	for (size_t i = 0; i < ARRAY_SIZE(errors); i++) {
		if (errors[i].err != err)
			continue;
		if (errors[i].advice)
			complain("%s", errors[i].advice);
		return errors[i].code;
	}

	return EXIT_FAILED;
}

void *allocated(void *memory)
{
	if (!memory) {
		fputs("leddisplayctl: out of memory\n", stderr);
		exit(EXIT_FAILED);
	}

	return memory;
}

char *format_text(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = format_list(format, args);
	va_end(args);

	return text;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Handing a message to the program. */
#include <stdlib.h>

#include "common/log.h"

static void (*write_message)(const char *message);

void log_to(void (*write)(const char *message))
{
	write_message = write;
}

void complain(const char *format, ...)
{
	va_list args;
	char *message;

	va_start(args, format);
	message = format_list(format, args);
	va_end(args);
	write_message(message);
	free(message);
}

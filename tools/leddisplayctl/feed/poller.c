// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a register again and again, and printing what it holds. */
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#include "feed/poller.h"
#include "system/clock.h"
#include "text/report.h"

void run_poller(const void *context)
{
	const struct poller *poller = context;
	struct register_source source = poller->source;
	const char *reason = register_open(&source);

	while (!reason) {
		int64_t due_ms = now_ms() + poller->every_ms, left_ms;
		char text[ROUNDED_SIZE];
		uint16_t words[2];

		reason = register_read(&source, poller->type->registers, words);
		if (source.is_gone)
			break;
		if (!reason && !spell_registers(poller->type, words, poller->point, text))
			reason = "the registers hold no number";
		if (reason)
			printf("%s: %s\n", source.port.path, reason);
		else
			puts(text);
		if (fflush(stdout))
			exit(EXIT_FAILED);

		reason = NULL;
		left_ms = due_ms - now_ms();
		poll(NULL, 0, left_ms > 0 ? left_ms : 0);
	}

	printf("%s: %s\n", source.port.path, reason);
	exit(EXIT_MISSING);
}

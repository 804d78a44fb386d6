/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The source of --register: a process of its own, since a Modbus exchange blocks. */
#ifndef LEDDISPLAYCTL_POLLER_H
#define LEDDISPLAYCTL_POLLER_H

#include "readings/registers.h"
#include "sources/register.h"

struct poller {
	struct register_source source;
	const struct value_type *type;
	int point;
	int every_ms;
};

/*
 * The work of a child, for a struct poller. Prints a line for each poll: the number, or else why
 * there is none. It ends only if the bus or the tty is not there.
 */
void run_poller(const void *context);

#endif

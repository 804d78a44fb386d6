/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The frames on the wire, from the driver's tracepoints. */
#ifndef LEDDISPLAYCTL_TRACE_H
#define LEDDISPLAYCTL_TRACE_H

#include <stdbool.h>
#include <stdint.h>

#include "common/clock.h"

struct traced_frame {
	int64_t time_us;	/* since the epoch */
	unsigned int bus;
	char kind[8];		/* "tx", "rx" or "drop" */
	const char *bytes;	/* in hex; lasts until the next frame is read */
};

/* Gives a descriptor to poll. Tracing ends with the process. Exits on failure. */
int trace_start(void);

/* False when no frame is waiting. */
bool trace_next(struct traced_frame *frame);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One change to a display, and what becomes of just that one. */
#ifndef LEDDISPLAY_GATEWAY_DELIVERY_H
#define LEDDISPLAY_GATEWAY_DELIVERY_H

#include "stations.h"

/* A value that may have waited for so long is not lit. */
#define MAX_AGE_MS	1000

enum fate {
	SHOWN,
	BAD_VALUE,	/* by the driver's checks */
	REFUSED,	/* by the display */
	SILENT,		/* the driver keeps it */
	ABSENT,
	TOO_OLD,	/* or too many are under way. It has not been set. */
};

struct delivery {
	/* Its maker sets these two. One that goes first sets @owner to NULL, and is not called. */
	void (*done)(void *owner, enum fate fate, const char *reason);
	void *owner;

	struct station *station;	/* NULL once its fate is known */
	struct pairs *pairs;
	int64_t since_ms;
	struct attempt attempt;
	int fd;
	struct wake result, end;
	enum fate fate;
	char reason[LEDDISPLAY_ERROR_SIZE];
	struct delivery *next;
};

/*
 * @pairs came no earlier than @since_ms, which is NEVER for what cannot be too old. It frees
 * itself, after a @done that is never called within this call.
 */
struct delivery *deliver(struct station *station, const struct pairs *pairs, int64_t since_ms);

/* Of a station that is going. */
void end_deliveries(struct station *station);

#endif

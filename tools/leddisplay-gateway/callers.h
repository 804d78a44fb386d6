/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Who may connect, how many may, and the log of refusals. Both protocols have these. */
#ifndef LEDDISPLAY_GATEWAY_CALLERS_H
#define LEDDISPLAY_GATEWAY_CALLERS_H

#include <stdint.h>

#include "gateway/config.h"

/* One connection. Each protocol's own struct begins with it. */
struct caller {
	struct in6_addr peer;
	int64_t active_ms;
	struct caller *next;
};

struct callers {
	const struct door *door;
	size_t most;
	/* Closes it, and calls remove_caller(). */
	void (*drop)(struct caller *caller);
	struct caller *first;
};

/* Gives a listening socket that does not block; or -1, with a complaint. */
int open_door(const struct door *door);

/* Adds it, if its peer is allowed. If there are too many then, another one is dropped. */
bool admit_caller(struct callers *callers, struct caller *caller, int fd);
/* It need not have been admitted. */
void remove_caller(struct callers *callers, struct caller *caller);

/* At a limited rate, and with no control character. */
__printf(2, 3)
void log_refusal(const struct in6_addr *peer, const char *format, ...);

#endif

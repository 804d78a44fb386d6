/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All the displays of a feed. Each gets every change, and none waits for another. */
#ifndef LEDDISPLAYCTL_DISPLAYS_H
#define LEDDISPLAYCTL_DISPLAYS_H

#include "readings/rules.h"
#include "sinks/output.h"

#define MAX_DISPLAYS	64

struct displays {
	const struct rules *rules;
	int decimals;		/* to which a number is rounded, unless negative */
	bool may_lack_names;	/* a name that a display lacks does not end the feed */

	struct output *outputs;
	size_t count;
};

/* A value, before it is rounded and the rules have added to it. */
struct change {
	struct pairs pairs;
	const char *what;	/* for a message, as in "line 3" */
	const char *marks;	/* of a scale's reading; else NULL */
	bool is_stable;
};

/* To one display, or to all. Whether any has taken it or, being away, may take it later. */
bool display_show(struct displays *displays, struct output *output, const struct change *change);
bool displays_show(struct displays *displays, const struct change *change);

/* As their namesakes in output.h. */
void displays_take_off(struct displays *displays, const char *marks);
void displays_check(struct displays *displays);

/* The shortest of those that are there, or 0. */
long long displays_expire_ms(struct displays *displays);

#endif

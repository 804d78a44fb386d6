/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A feed's options, from flags or from a file. The command scale shares those for the input. */
#ifndef FEED_OPTIONS_H
#define FEED_OPTIONS_H

#include "common/options.h"
#include "feed/setup.h"
#include "feed/value-options.h"

/* For the help of --scale. Completion takes the kinds from there. */
#define KINDS_HELP \
	"condec, plain, ranger-a, ranger-d, sics, st-gs, toledo,\n" \
	"toledo-8217, toledo-brasil, yaohua, yaohua-forward,\n" \
	"yaohua-reversed,\n" \
	"or a description: /etc/leddisplay/KIND.scale, or a path"

/* 'b' is --baud, 'f' --format, 'i' --input and 's' --scale. */
extern const struct option_row feed_options[];

/* What a setup is before any option. From the first option on, it must not move. */
#define NO_OPTIONS	((struct feed_setup){ NO_SOURCE, { .adjustment = NO_ADJUSTMENT } })

/* Of one command line or one file. A later one may override it. */
struct given_options {
	const char *values[128];	/* by an option's letter */
};

/* Gives the value that @option had before, or NULL if it had none or is one that adds up. */
const char *replace_given(struct given_options *given, int option, const char *value);
/* Where the last counts, as on a command line: a value that is thus lost is an oversight. */
void note_given(struct feed_setup *setup, struct given_options *given, int option,
		const char *value);
__printf(2, 3)
void note_oversight(struct feed_setup *setup, const char *format, ...);

/* These give NULL, or as a new string what is wrong. A value must last as long as @setup. */
char *take_feed_option(struct feed_setup *setup, int option, const char *value);
char *add_feed_display(struct feed_setup *setup, const char *name);
/* After the last option. */
char *finish_feed_options(struct feed_setup *setup);

/* Of rules that set the first area, while the value goes to another. */
void warn_of_other_area(const struct feed_setup *setup);

#endif

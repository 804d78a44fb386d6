/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One display of a feed: giving it changes, and reporting what goes wrong with it, once. */
#ifndef FEED_OUTPUT_H
#define FEED_OUTPUT_H

#include "displays/display.h"
#include "feed/setup.h"

/* More than any display has. */
#define MAX_TEXTS	64

enum output_stage {
	FEEDING,
	AWAITING,	/* the result of the last value */
	CLEARING,	/* the value before it, since that one has failed */
	FINISHED,
	BROKEN,		/* no value could ever be shown, so the feed is to end */
};

struct output {
	const struct feed_setup *setup;
	const char *name;		/* as the user gave it */
	struct feed *feed;

	struct display *display;	/* NULL while it is away */
	bool told_of_silence;
	bool any_refused;
	int64_t set_ms;			/* of the value that it has from us; 0 if it has none */
	/* The texts that it has been given, which are ours to take off. */
	char texts[MAX_TEXTS][LEDDISPLAY_NAME_SIZE];
	size_t num_texts;
	char last_complaint[LEDDISPLAY_ERROR_SIZE];
	char last_refusal[LEDDISPLAY_ERROR_SIZE];

	/* A command that is under way, and then what waits for it. NULL is a taking off. */
	struct change **queue;
	size_t queued;

	enum output_stage stage;
	enum exit_code verdict;		/* in the last three stages */

	/* For repeat.c. */
	bool has_missed_latest;
	bool has_dropped_latest;	/* it came off there, and stays off */
	long long expire_ms;		/* the last but 0 that it was seen to have */
};

/* Frees its display. */
void output_close(struct output *output);

/* Whether it has taken @change or, being away or busy, may take it later. */
bool output_show(struct output *output, struct change *change);

/* Each text that it has been given, as its expiry would. */
void output_take_off(struct output *output);

/* Whether @change acts once instead of holding a value. */
bool output_is_command(const struct output *output, const struct change *change);

/* Says that @what, such as "line 3", is not shown, unless the one before had the same reason. */
void output_refuse(struct output *output, const char *what, const char *reason);

/* Of the property that is fed, as it is now. 0 is never, and so it is while the display is away. */
long long output_expire_ms(struct output *output);

/* What its display tells. */
void output_take_result(struct output *output, int err, const char *reason);
void output_end_command(struct output *output, int err, const char *reason);

/* No more changes will come. Call it after each event, until it has FINISHED. */
void output_finish(struct output *output);

#endif

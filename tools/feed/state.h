/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A running feed: what its side toward the source and its side toward the displays share. */
#ifndef FEED_STATE_H
#define FEED_STATE_H

#include "displays/finder.h"
#include "feed/feed.h"
#include "feed/output.h"

struct feed {
	const struct feed_setup *setup;
	struct loop *loop;
	void (*end)(void *owner, enum exit_code code);
	void *owner;

	/* Each is NULL until it is needed. The source is made after the first search. */
	struct finder *finder;
	struct source *source;
	struct publisher *publisher;
	struct copy *copy;

	struct output *outputs;	/* they end in one with no name */

	enum {
		SEARCHING,
		STARTING,	/* no display is touched: the port and they may be another feed's */
		RUNNING,
		FINISHING,	/* the source has ended, and the last value is awaited */
		OVER,
	} phase;
	enum exit_code verdict;	/* the source's, and once it is over the feed's */
	struct wake found;	/* the first search is over */
	struct wake tick, ending;

	struct change *latest;	/* of lines: for a display that comes back, and for --hold */
	int64_t reading_ms;	/* of a scale's last; 0 once its end has been published */
	bool any_refused;
	char last_complaint[LEDDISPLAY_ERROR_SIZE];
};

/* outputs.c, the side toward the displays. */
extern const struct finder_listener feed_finder_listener;

/* With @is_doubtful, what is lit there may be anybody's old value. */
void feed_start_output(struct feed *feed, struct output *output, bool is_doubtful);

/* After each event: ends the feed if it is time. */
void feed_review(struct feed *feed);
void feed_end(struct feed *feed, enum exit_code code);

#endif

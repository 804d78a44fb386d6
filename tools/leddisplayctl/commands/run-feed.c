// SPDX-License-Identifier: GPL-2.0-or-later
/* A loop with one feed on it. */
#include <signal.h>

#include "commands/run-feed.h"
#include "feed/feed.h"

struct outcome {
	struct loop *loop;
	enum exit_code code;
};

static void end_feed(void *owner, enum exit_code code)
{
	struct outcome *outcome = owner;

	outcome->code = code;
	loop_stop(outcome->loop);
}

enum exit_code run_feed(const struct feed_setup *setup)
{
	struct outcome outcome = { loop_new(), EXIT_FAILED };
	struct feed *feed;
	int caught;

	if (!outcome.loop)
		return EXIT_FAILED;

	loop_catch_signals(outcome.loop);
	feed = feed_new(outcome.loop, setup, end_feed, &outcome);
	loop_run(outcome.loop);
	feed_free(feed);

	caught = loop_free(outcome.loop);
	if (caught)
		raise(caught);

	return outcome.code;
}

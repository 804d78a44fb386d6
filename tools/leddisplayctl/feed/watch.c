// SPDX-License-Identifier: GPL-2.0-or-later
/* The loop of a feed with no display. It listens as any other, so it shows what one would. */
#include "feed/listen.h"
#include "feed/watch.h"

enum exit_code watch_run(const struct feed_setup *setup)
{
	struct feed feed = {
		.setup = setup, .reader = &frame_reader, .input = setup->input,
	};

	input_must_open(&feed.input);
	listen_start(&feed);
	do {
		input_wait(&feed.input, timers_wait_ms(&feed.timers));
	} while (listen_now(&feed));

	if (feed.input.path) {
		feed.reader->disown(&feed);
		die(EXIT_MISSING, "%s has gone", feed.input.path);
	}

	return feed.any_refused ? EXIT_REFUSED : EXIT_OK;
}

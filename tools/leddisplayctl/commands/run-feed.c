// SPDX-License-Identifier: GPL-2.0-or-later
/* A loop with one feed or one board on it. */
#include <signal.h>
#include <stdlib.h>

#include "board/board.h"
#include "commands/run-feed.h"
#include "feed/feed.h"

struct ending {
	struct loop *loop;
	enum exit_code code;
};

static void end_feed(void *owner, enum exit_code code)
{
	struct ending *ending = owner;

	ending->code = code;
	loop_stop(ending->loop);
}

static struct ending begin_loop(void)
{
	struct ending ending = { loop_new(), EXIT_FAILED };

	if (!ending.loop)
		exit(EXIT_FAILED);
	loop_catch_signals(ending.loop);

	return ending;
}

static enum exit_code finish_loop(const struct ending *ending)
{
	int caught = loop_free(ending->loop);

	if (caught)
		raise(caught);

	return ending->code;
}

enum exit_code run_feed(const struct feed_setup *setup)
{
	struct ending ending = begin_loop();
	struct feed *feed = feed_new(ending.loop, setup, end_feed, &ending);

	loop_run(ending.loop);
	feed_free(feed);

	return finish_loop(&ending);
}

enum exit_code run_board(const struct board_setup *setup)
{
	struct ending ending = begin_loop();
	struct board *board = board_new(ending.loop, setup, end_feed, &ending);

	loop_run(ending.loop);
	board_free(board);

	return finish_loop(&ending);
}

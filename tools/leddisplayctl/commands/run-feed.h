/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Running one feed or board to its end, for the commands feed and scale. */
#ifndef LEDDISPLAYCTL_RUN_FEED_H
#define LEDDISPLAYCTL_RUN_FEED_H

#include "board/setup.h"
#include "feed/setup.h"

/* A signal ends the program, once the feed's port, socket and link have been tidied up. */
enum exit_code run_feed(const struct feed_setup *setup);
enum exit_code run_board(const struct board_setup *setup);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A feed with no display, whose readings go only to its @publish. */
#ifndef LEDDISPLAYCTL_WATCH_H
#define LEDDISPLAYCTL_WATCH_H

#include "feed/feed.h"

/* Until the input ends. */
enum exit_code watch_run(const struct feed_setup *setup);

#endif

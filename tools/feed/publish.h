/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The socket of --publish. */
#ifndef FEED_PUBLISH_H
#define FEED_PUBLISH_H

#include "common/loop.h"
#include "scales/reading.h"

#define MAX_SOCKET_PATH	107

/* NULL, with a complaint, if it cannot be made. */
struct publisher *publisher_new(struct loop *loop, const char *path);
/* It takes NULL. */
void publisher_free(struct publisher *publisher);

/* Never waits. A client that has no room for it is disconnected. */
void publish_reading(struct publisher *publisher, enum scale_result result,
		     const struct reading *reading);

#endif

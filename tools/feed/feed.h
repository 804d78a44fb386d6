/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A feed on a loop. A process may have any number. */
#ifndef FEED_FEED_H
#define FEED_FEED_H

#include "feed/setup.h"

/* @setup must outlast it. When it is over, the loop calls @end, which may free it. */
struct feed *feed_new(struct loop *loop, const struct feed_setup *setup,
		      void (*end)(void *owner, enum exit_code code), void *owner);

/* At any moment. What is lit stays until it expires. */
void feed_free(struct feed *feed);

#endif

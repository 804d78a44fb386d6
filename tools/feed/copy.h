/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pty of --copy-to. */
#ifndef FEED_COPY_H
#define FEED_COPY_H

#include <stddef.h>

#include "common/loop.h"

/* Makes @link, which must outlast it. NULL, with a complaint, if it cannot. */
struct copy *copy_new(struct loop *loop, const char *link);
/* It takes NULL. */
void copy_free(struct copy *copy);

/* Never waits. A @len of 0 says that the input has gone, and drops what is unread. */
void copy_bytes(struct copy *copy, const char *bytes, size_t len);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pty of --copy-to. A process has one at most; before it is opened, these do nothing. */
#ifndef LEDDISPLAYCTL_COPY_H
#define LEDDISPLAYCTL_COPY_H

#include <stddef.h>

/* Makes @link, which lasts until any end. Exits on failure. */
void copy_open(const char *link);

/* Never waits. */
void copy_bytes(const char *bytes, size_t len);

/* A few times a second: drops what nobody has read, and what the reader has written. */
void copy_tidy(void);

/* The input has gone, and nobody will tidy until it is back. */
void copy_drop(void);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The socket of --publish. A process has one at most; before it is opened, these do nothing. */
#ifndef LEDDISPLAYCTL_PUBLISH_H
#define LEDDISPLAYCTL_PUBLISH_H

#include "scales/reading.h"

#define MAX_SOCKET_PATH	107

/* It lasts until any end. Exits on failure. */
void publish_open(const char *path);

/* Readable when a client is to be accepted; -1 if there is no socket. */
int publish_fd(void);
void publish_accept(void);

/* Never waits. A client that has no room for it is disconnected. */
void publish_reading(enum scale_result result, const struct reading *reading);

#endif

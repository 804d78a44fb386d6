/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Ending in good order on a signal, for commands that have something to undo. */
#ifndef LEDDISPLAYCTL_STOP_H
#define LEDDISPLAYCTL_STOP_H

#include <poll.h>
#include <stdbool.h>

/* From now on a signal to end does not kill, but makes this descriptor readable. */
int stop_fd(void);
bool stop_requested(void);

/* Undoes stop_fd(), once at_any_end() can do all that is left. */
void stop_at_once(void);

/* Runs @undo at exit, or in the handler of a signal that ends us. */
void at_any_end(void (*undo)(void));

/* poll() with no timeout, which exits on failure. */
void wait_for(struct pollfd *fds, nfds_t count);

#endif

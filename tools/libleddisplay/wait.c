// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The outcome of changes that did not wait. The driver can be polled for it, but only on the
 * display's own descriptor, and leddisplay_wait_begin() promises a new one. So a thread calls
 * fsync(). It has descriptors of its own and answers through a socket, so nobody has to join it.
 */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "internal.h"

struct waiter {
	int device;
	int socket;
};

struct outcome {
	int err;
	char reason[LEDDISPLAY_ERROR_SIZE];
};

static int await_changes(int fd)
{
	char *reason;
	int err;

	if (!fsync(fd))
		return 0;

	err = errno;
	if (err == EINTR)
		return fail_with(err, "interrupted by a signal; the value is kept");
	if (err == ENODEV)
		return fail_with(err, "the device is gone");

	reason = get_text(fd, "last_error", 0);
	if (reason && *reason)
		fail_with(err, "%s", reason);
	else
		fail_with(err, "%m");
	free(reason);

	return -1;
}

int leddisplay_wait(struct leddisplay *display)
{
	return await_changes(leddisplay_fd(display));
}

static void *await_and_tell(void *context)
{
	struct waiter *waiter = context;
	struct outcome outcome = { };

	if (await_changes(waiter->device)) {
		outcome.err = errno;
		snprintf(outcome.reason, sizeof(outcome.reason), "%s", leddisplay_reason());
	}
	close(waiter->device);
	send(waiter->socket, &outcome, sizeof(outcome), MSG_NOSIGNAL);
	close(waiter->socket);
	free(waiter);

	return NULL;
}

/* Gives 0 or an errno. The thread inherits the mask, and so takes none of the program's signals. */
static int start_waiter(struct waiter *waiter)
{
	sigset_t all, before;
	pthread_t thread;
	int err;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	err = pthread_create(&thread, NULL, await_and_tell, waiter);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (!err)
		pthread_detach(thread);

	return err;
}

int leddisplay_wait_begin(struct leddisplay *display)
{
	struct waiter *waiter = malloc(sizeof(*waiter));
	int ends[2], err;

	if (!waiter || socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends)) {
		free(waiter);
		return fail_with_errno();
	}

	waiter->socket = ends[1];
	waiter->device = fcntl(leddisplay_fd(display), F_DUPFD_CLOEXEC, 0);
	err = waiter->device < 0 ? errno : start_waiter(waiter);
	if (!err)
		return ends[0];

	if (waiter->device >= 0)
		close(waiter->device);
	close(ends[0]);
	close(ends[1]);
	free(waiter);

	return fail_with(err, "cannot wait for the display: %m");
}

int leddisplay_wait_end(int fd)
{
	struct outcome outcome;
	ssize_t len;

	do {
		len = recv(fd, &outcome, sizeof(outcome), 0);
	} while (len < 0 && errno == EINTR);
	int err = len < 0 ? errno : EPIPE;

	close(fd);
	if (len != sizeof(outcome))
		return fail_with(err, "cannot wait for the display: %m");

	return outcome.err ? fail_with(outcome.err, "%s", outcome.reason) : 0;
}

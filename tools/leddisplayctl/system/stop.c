// SPDX-License-Identifier: GPL-2.0-or-later
/* Catching the signals that end us. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "system/stop.h"
#include "text/report.h"

#define MAX_DUTIES	8

int stop_fd(void)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGPIPE, SIGTERM };
	static int fd = -1;
	struct sigaction action;
	sigset_t set;

	if (fd >= 0)
		return fd;

	/* What nohup or the shell has us ignore stays ignored. */
	sigemptyset(&set);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (!sigaction(signals[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(&set, signals[i]);

	sigprocmask(SIG_BLOCK, &set, NULL);
	fd = signalfd(-1, &set, SFD_CLOEXEC);
	if (fd < 0)
		die(EXIT_FAILED, "cannot catch signals: %s", strerror(errno));

	return fd;
}

bool stop_requested(void)
{
	struct pollfd stop = { .fd = stop_fd(), .events = POLLIN };

	return poll(&stop, 1, 0) > 0;
}

void stop_at_once(void)
{
	sigset_t none;

	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
}

/* A child that has not called exec() must not undo what is its parent's. */
static struct {
	void (*undo)(void);
	pid_t owner;
} duties[MAX_DUTIES];

static void undo_all(void)
{
	for (size_t i = MAX_DUTIES; i--;)
		if (duties[i].owner == getpid())
			duties[i].undo();
}

static void undo_and_die(int number)
{
	undo_all();
	signal(number, SIG_DFL);
	raise(number);
}

/* A command that has called stop_fd() blocks most of these, and ends by itself. */
void at_any_end(void (*undo)(void))
{
	static const int signals[] = { SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM };
	struct sigaction action = { .sa_handler = undo_and_die }, before;
	size_t slot = 0;

	if (!duties[0].undo)
		atexit(undo_all);
	while (duties[slot].undo && duties[slot].undo != undo)
		if (++slot == MAX_DUTIES)
			abort();
	duties[slot].undo = undo;
	duties[slot].owner = getpid();

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (!sigaction(signals[i], NULL, &before) && before.sa_handler == SIG_DFL)
			sigaction(signals[i], &action, NULL);
}

void wait_for(struct pollfd *fds, nfds_t count)
{
	while (poll(fds, count, -1) < 0)
		if (errno != EINTR)
			die(EXIT_FAILED, "cannot wait: %s", strerror(errno));
}

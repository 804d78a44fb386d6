// SPDX-License-Identifier: GPL-2.0-or-later
/* The port's folder is watched too, for a link to a pty, which has no event at all. */
#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "system/hotplug.h"
#include "system/discover.h"
#include "text/report.h"

static struct leddisplay_monitor *monitor;
static int folder_fd = -1;

static void add_source(int all, int fd)
{
	struct epoll_event event = { .events = EPOLLIN };

	if (epoll_ctl(all, EPOLL_CTL_ADD, fd, &event))
		die(EXIT_FAILED, "cannot listen for devices: %s", strerror(errno));
}

/* A folder that is not there, such as /dev/serial/by-id, is one that udev makes. */
static void watch_folder(int all, const char *port)
{
	char *path = allocated(strdup(port));

	folder_fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	if (inotify_add_watch(folder_fd, dirname(path), IN_CREATE | IN_MOVED_TO) >= 0)
		add_source(all, folder_fd);
	free(path);
}

int hotplug_listen(const char *port)
{
	int all = epoll_create1(EPOLL_CLOEXEC);

	monitor = new_monitor("tty");
	if (!monitor)
		die(EXIT_FAILED, "%s", leddisplay_reason());
	add_source(all, leddisplay_monitor_fd(monitor));
	if (port)
		watch_folder(all, port);

	return all;
}

void hotplug_drain(void)
{
	char events[4096];

	if (monitor)
		leddisplay_monitor_drain(monitor);
	while (read(folder_fd, events, sizeof(events)) > 0)
		continue;
}

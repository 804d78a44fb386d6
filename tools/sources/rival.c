// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Two readers of a port each get some of its bytes, and a minus can go to the same one every time.
 * No lock stops root, or a program that had the port open before us. But inotify tells of each read
 * that gets a byte, without saying whose it was.
 */
#include <errno.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "sources/rival.h"

int rival_watch(const char *path)
{
	int watch = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);

	if (watch >= 0 && inotify_add_watch(watch, path, IN_ACCESS) < 0) {
		close(watch);
		return -1;
	}

	return watch;
}

static bool take_reads(int watch)
{
	struct inotify_event event;
	bool any = false;

	while (read(watch, &event, sizeof(event)) > 0)
		any |= event.mask & IN_ACCESS;

	return any;
}

ssize_t read_watched(int fd, int watch, char *bytes, size_t size, bool *has_rival)
{
	int waiting = 0, err;
	ssize_t len;

	/* A read at the same moment as ours makes one event with it, but takes what was waiting. */
	ioctl(fd, FIONREAD, &waiting);
	*has_rival = take_reads(watch);
	len = read(fd, bytes, size);
	err = errno;
	if (len > 0) {
		take_reads(watch);
		*has_rival |= len < waiting && (size_t)len < size;
	}
	errno = err;

	return len;
}

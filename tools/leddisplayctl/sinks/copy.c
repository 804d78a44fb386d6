// SPDX-License-Identifier: GPL-2.0-or-later
/* Passing an input's bytes on to a program that wants a port. */
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "sinks/copy.h"
#include "sinks/offer.h"
#include "system/clock.h"
#include "system/pty.h"
#include "system/stop.h"
#include "text/report.h"

/* Old bytes go when the line is quiet, so that no frame is cut; on one that never is, later. */
#define UNREAD_MS	300
#define QUIET_MS	40
#define MAX_UNREAD_MS	1000

static const char *link_path, *lock_path;
/* Only the slave's end can count and drop what waits, so we hold that too. */
static int master = -1, slave;
static int64_t written_ms, unread_since_ms;

static void remove_link(void)
{
	unlink(link_path);
	unlink(lock_path);
}

/* The link alone does not tell a live feed from a dead one, whose pty may be another's by now. */
static void lock_link(const char *link)
{
	int fd;

	lock_path = format_text("%s.lock", link);
	fd = open(lock_path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
	if (fd < 0)
		die(EXIT_FAILED, "%s: %s", lock_path, strerror(errno));
	if (flock(fd, LOCK_EX | LOCK_NB))
		die(EXIT_FAILED, "%s is in use by another feed", link);
}

/* As a feed leaves it that was killed. */
static bool is_link_to_pty(const char *link)
{
	char target[PTY_PATH_SIZE] = "";

	return readlink(link, target, sizeof(target) - 1) > 0 && !strncmp(target, "/dev/pts/", 9);
}

void copy_open(const char *link)
{
	char path[PTY_PATH_SIZE];

	lock_link(link);
	master = pty_open(path);
	slave = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	offer_to_dialout(path);
	if (is_link_to_pty(link))
		unlink(link);
	if (slave < 0 || symlink(path, link)) {
		const char *reason = strerror(errno);

		unlink(lock_path);
		die(EXIT_FAILED, "%s: %s", link, reason);
	}
	link_path = link;
	at_any_end(remove_link);
}

static void drop_unread(void)
{
	int64_t now = now_ms();
	int waiting = 0;

	ioctl(slave, FIONREAD, &waiting);
	if (waiting && now - unread_since_ms <
	    (now - written_ms >= QUIET_MS ? UNREAD_MS : MAX_UNREAD_MS))
		return;
	if (waiting)
		tcflush(slave, TCIFLUSH);
	unread_since_ms = now;
}

void copy_bytes(const char *bytes, size_t len)
{
	if (master < 0)
		return;

	drop_unread();
	written_ms = now_ms();
	if (write(master, bytes, len) != (ssize_t)len)
		tcflush(slave, TCIFLUSH);
}

void copy_tidy(void)
{
	if (master < 0)
		return;

	drop_unread();
	tcflush(master, TCIFLUSH);
	/* A reader's lock would outlast it, since the pty is never closed. */
	ioctl(slave, TIOCNXCL);
}

void copy_drop(void)
{
	if (master >= 0)
		tcflush(slave, TCIFLUSH);
}

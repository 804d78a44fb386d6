// SPDX-License-Identifier: GPL-2.0-or-later
/* Passing an input's bytes on to a program that wants a port. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "common/log.h"
#include "common/pty.h"
#include "common/words.h"
#include "feed/copy.h"
#include "feed/offer.h"

/* Old bytes go when the line is quiet, so that no frame is cut; on one that never is, later. */
#define UNREAD_MS	300
#define QUIET_MS	40
#define MAX_UNREAD_MS	1000
#define TIDY_MS		250

struct copy {
	const char *link;	/* NULL until it is ours */
	char *lock_path;	/* likewise */
	/* Only the slave's end can count and drop what waits, so we hold that too. */
	int lock, master, slave;
	int64_t written_ms, unread_since_ms;
	struct wake tidying;
};

/* The link alone does not tell a live feed from a dead one, whose pty may be another's by now. */
static bool lock_link(struct copy *copy, const char *link)
{
	char *path = format_text("%s.lock", link);

	copy->lock = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
	if (copy->lock < 0)
		complain("%s: %s", path, strerror(errno));
	else if (flock(copy->lock, LOCK_EX | LOCK_NB))
		complain("%s is in use by another feed", link);
	else
		copy->lock_path = dup_text(path);
	free(path);

	return copy->lock_path;
}

/* As a feed leaves it that was killed. */
static bool is_link_to_pty(const char *link)
{
	char target[PTY_PATH_SIZE] = "";

	return readlink(link, target, sizeof(target) - 1) > 0 && after_prefix(target, "/dev/pts/");
}

static bool make_link(struct copy *copy, const char *link)
{
	char path[PTY_PATH_SIZE];

	copy->master = pty_open(path);
	if (copy->master < 0 || !offer_to_dialout(path))
		return false;

	if (is_link_to_pty(link))
		unlink(link);
	copy->slave = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (copy->slave < 0 || symlink(path, link))
		complain("%s: %s", link, strerror(errno));
	else
		copy->link = link;

	return copy->link;
}

static void drop_unread(struct copy *copy)
{
	int64_t now = now_ms();
	int waiting = 0;

	ioctl(copy->slave, FIONREAD, &waiting);
	if (waiting && now - copy->unread_since_ms <
	    (now - copy->written_ms >= QUIET_MS ? UNREAD_MS : MAX_UNREAD_MS))
		return;
	if (waiting)
		tcflush(copy->slave, TCIFLUSH);
	copy->unread_since_ms = now;
}

/* Drops what nobody has read, and what the reader has written. */
static void tidy(void *context)
{
	struct copy *copy = context;

	drop_unread(copy);
	tcflush(copy->master, TCIFLUSH);
	/* A reader's lock would outlast it, since the pty is never closed. */
	ioctl(copy->slave, TIOCNXCL);
	wake_after(&copy->tidying, TIDY_MS);
}

struct copy *copy_new(struct loop *loop, const char *link)
{
	struct copy *copy = new_zeroed(sizeof(*copy));

	*copy = (struct copy){ .master = -1, .slave = -1, .tidying = { loop, tidy, copy } };
	if (!lock_link(copy, link) || !make_link(copy, link)) {
		copy_free(copy);
		return NULL;
	}
	wake_after(&copy->tidying, TIDY_MS);

	return copy;
}

void copy_free(struct copy *copy)
{
	if (!copy)
		return;

	wake_cancel(&copy->tidying);
	if (copy->link)
		unlink(copy->link);
	if (copy->lock_path)
		unlink(copy->lock_path);
	close(copy->slave);
	close(copy->master);
	close(copy->lock);
	free(copy->lock_path);
	free(copy);
}

void copy_bytes(struct copy *copy, const char *bytes, size_t len)
{
	drop_unread(copy);
	copy->written_ms = now_ms();
	if (!len || write(copy->master, bytes, len) != (ssize_t)len)
		tcflush(copy->slave, TCIFLUSH);
}

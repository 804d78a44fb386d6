/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libleddisplay: the displays of the leddisplay driver, from C or C++.
 *
 *	cc program.c $(pkg-config --cflags --libs libleddisplay)
 *
 * Errors. A call that fails gives -1 or NULL, and sets errno and leddisplay_reason(). The library
 * never prints and never exits.
 *
 * Strings are UTF-8, whatever the locale. A property has the name of its sysfs file, such as
 * "text" or "area1/font", in any letter case and with '-' for '_'. Values are spelled as in sysfs.
 *
 * Threads may share a display, if none uses it during or after leddisplay_close(). A monitor is
 * for one thread at a time. All descriptors are close-on-exec.
 *
 * The kernel's own interface is <linux/leddisplay.h>. A program may include both.
 */
#ifndef LIBLEDDISPLAY_H
#define LIBLEDDISPLAY_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct leddisplay;
struct leddisplay_prop;
struct leddisplay_monitor;

/**
 * leddisplay_reason() - why this thread's latest failed call failed
 *
 * Return: a sentence such as "text needs 7 digits, the display has 6". It lasts until this thread
 * next calls the library. It is for people; programs go by errno.
 */
const char *leddisplay_reason(void);

/**
 * leddisplay_list() - the displays that are there now
 *
 * It needs no privilege. With no driver loaded, the list is empty.
 *
 * Return: their paths, such as "/dev/leddisplay0", by ascending number and ending in NULL. One
 * free() of the array frees all.
 */
char **leddisplay_list(void);

/* Every change gives EBADF. */
#define LEDDISPLAY_OPEN_READ_ONLY	0x1
/* A change is checked and returns at once. See leddisplay_set_many(). */
#define LEDDISPLAY_OPEN_NO_WAIT		0x2

/**
 * leddisplay_open() - find a display and open it
 * @name: its label, its number, or the path of its device, of a link to that or of its sysfs folder
 * @flags: 0, or LEDDISPLAY_OPEN_*
 *
 * Once a display has been removed, every call that asks it gives ENODEV. One that comes back is a
 * new display, even under the same path: close the old one and open it again.
 *
 * Return: the display, or NULL with
 * * ENODEV - there is no such display
 * * ENOTUNIQ - two displays answer to @name
 * * ENOTTY - the path is something else
 * * EACCES - the user may not open it
 * * EINVAL - an unknown flag
 */
struct leddisplay *leddisplay_open(const char *name, unsigned int flags);

/* It never waits, and what has been set is still sent. NULL is allowed. */
void leddisplay_close(struct leddisplay *display);

/*
 * Which display this is. These cannot fail, and their strings last until leddisplay_close().
 * The label is "" if there is none. The port is that of its bus, such as "ttyUSB0".
 */
const char *leddisplay_path(const struct leddisplay *display);
const char *leddisplay_label(const struct leddisplay *display);
const char *leddisplay_model(const struct leddisplay *display);
const char *leddisplay_port(const struct leddisplay *display);
unsigned int leddisplay_address(const struct leddisplay *display);

/**
 * leddisplay_get() - read a property
 * @display: the display
 * @name: the property
 *
 * A Bidisp3 and a guidance sign are asked over the wire, and this waits for their answer, also
 * with LEDDISPLAY_OPEN_NO_WAIT. "status", "health", "last_error" and "statistics/" never wait.
 *
 * Return: the value with no newline, to be given to free(); or NULL with
 * * ENOENT - there is no such property
 * * EACCES - it cannot be read
 * * or an error of the wire, as for leddisplay_set_many()
 */
char *leddisplay_get(struct leddisplay *display, const char *name);

struct leddisplay_setting {
	const char *name;
	const char *value;
};

/**
 * leddisplay_set_many() - change several properties as one
 * @display: the display
 * @settings: the properties and their values
 * @count: 1 to 32
 *
 * It returns when the display has acknowledged the change, or a newer one.
 *
 * With LEDDISPLAY_OPEN_NO_WAIT it returns once the values are checked, and leddisplay_wait() tells
 * the rest. Nothing queues: the next frame has the latest values, so a program may write faster
 * than the wire. A command, such as "clear", is set alone and always waits.
 *
 * Return: 0, or -1. With these, nothing has changed:
 * * EINVAL - a value is malformed
 * * ERANGE - it does not fit
 * * EILSEQ - bad UTF-8, or a character that the display lacks
 * * ENOENT - there is no such property
 * * EACCES - it is read-only
 * * ENODEV - the display is gone
 *
 * With this, the display has refused the change, and the driver has taken it back:
 * * EREMOTEIO
 *
 * With these, the values are kept, and are shown when the display answers:
 * * ETIMEDOUT - no answer
 * * EBADMSG - only damaged answers
 * * EHOSTDOWN - the display is known to be offline, so nothing was waited for
 * * EINTR - a signal whose handler lacks SA_RESTART; the same call may be made again
 */
int leddisplay_set_many(struct leddisplay *display, const struct leddisplay_setting *settings,
			size_t count);

/* The same for one property. */
int leddisplay_set(struct leddisplay *display, const char *name, const char *value);

/**
 * leddisplay_wait() - wait for the changes that were made with LEDDISPLAY_OPEN_NO_WAIT
 * @display: the display, as it was opened for those changes
 *
 * Return: 0 once the display has them, or -1 with the error that a waiting change would have got.
 * EREMOTEIO is told once. The reason is that of the display's latest failure, which may be a later
 * change's.
 */
int leddisplay_wait(struct leddisplay *display);

/**
 * leddisplay_wait_begin() - leddisplay_wait() for a program with a poll loop
 * @display: the display
 *
 * A thread with all signals blocked does the waiting. Keep to one wait for each display: if more
 * changes are made meanwhile, begin another when this one has ended. @display may be closed first.
 *
 * Return: a new descriptor that becomes readable when the outcome is known, or -1. Give it to
 * leddisplay_wait_end(), or to close() if the outcome no longer matters.
 */
int leddisplay_wait_begin(struct leddisplay *display);

/**
 * leddisplay_wait_end() - take the outcome of leddisplay_wait_begin()
 * @fd: its descriptor, which this closes. Unless that is readable, this waits.
 *
 * Return: as leddisplay_wait(), but never EINTR.
 */
int leddisplay_wait_end(int fd);

/**
 * leddisplay_fd() - a descriptor to poll
 * @display: the display, which still owns it
 *
 * Return: a descriptor with POLLIN from a change of "status" until leddisplay_read_status(), and
 * with POLLHUP once the display is gone. A change of "health" wakes a monitor instead.
 */
int leddisplay_fd(const struct leddisplay *display);

/**
 * leddisplay_read_status() - wait until "status" has changed since the open, or the last call
 * @display: the display
 *
 * Return: "status", to be given to free(); or NULL. With LEDDISPLAY_OPEN_NO_WAIT, EAGAIN stands in
 * for the wait.
 */
char *leddisplay_read_status(struct leddisplay *display);

/**
 * leddisplay_props() - describe every property
 * @display: the display
 *
 * It does not wait for the wire. Some ranges narrow once a sign has told its size.
 *
 * Return: an array that ends in NULL. One free() of the array frees all, with their strings.
 */
struct leddisplay_prop **leddisplay_props(struct leddisplay *display);

enum leddisplay_kind {
	LEDDISPLAY_KIND_BOOL = 1,
	LEDDISPLAY_KIND_INT,
	LEDDISPLAY_KIND_ENUM,
	LEDDISPLAY_KIND_TEXT,
};

#define LEDDISPLAY_ACCESS_READ		0x1
#define LEDDISPLAY_ACCESS_WRITE		0x2
/* Writing acts once, instead of setting a value. */
#define LEDDISPLAY_ACCESS_COMMAND	0x4

const char *leddisplay_prop_name(const struct leddisplay_prop *prop);
enum leddisplay_kind leddisplay_prop_kind(const struct leddisplay_prop *prop);
/* Gives LEDDISPLAY_ACCESS_* bits. */
unsigned int leddisplay_prop_access(const struct leddisplay_prop *prop);
/* The range of a number. For a text, the maximum is in characters, or 0 if none is stated. */
int64_t leddisplay_prop_min(const struct leddisplay_prop *prop);
int64_t leddisplay_prop_max(const struct leddisplay_prop *prop);
/* An enumeration's words, with a blank between them. */
const char *leddisplay_prop_choices(const struct leddisplay_prop *prop);

/**
 * leddisplay_monitor_new() - be woken when a display comes or goes, or its "health" changes
 *
 * Make the monitor first. Then, and each time that its descriptor is readable, call
 * leddisplay_monitor_drain(), and only then look at leddisplay_list() and at "health". So no event
 * falls in between. A new display may give EACCES until udev has given it to its group, which wakes
 * the monitor again.
 *
 * It uses AF_NETLINK, in the machine's own network namespace.
 *
 * Return: the monitor, or NULL.
 */
struct leddisplay_monitor *leddisplay_monitor_new(void);

/* The monitor still owns it. */
int leddisplay_monitor_fd(const struct leddisplay_monitor *monitor);

/* Forgets the events so far. It never waits. */
void leddisplay_monitor_drain(struct leddisplay_monitor *monitor);

/* NULL is allowed. */
void leddisplay_monitor_free(struct leddisplay_monitor *monitor);

#ifdef __cplusplus
}
#endif

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A display on the loop. No call here waits for the wire. Values are taken as fast as they come,
 * and the driver sends the latest at each turn; a queue would show ever older numbers.
 */
#ifndef DISPLAYS_DISPLAY_H
#define DISPLAYS_DISPLAY_H

#include <errno.h>

#include "common/loop.h"
#include "common/pairs.h"
#include "libleddisplay/internal.h"

/* The last two are for errand.h, and may be NULL without it. Each may free the display. */
struct display_listener {
	void (*go)(void *owner);
	/* Its "status" has changed, and with it perhaps @is_offline. */
	void (*news)(void *owner);
	/* Of the changes so far. With an errno other than EREMOTEIO, the driver keeps them. */
	void (*result)(void *owner, int err, const char *reason);

	void (*commanded)(void *owner, int err, const char *reason);
	void (*read)(void *owner, char *const *values);
};

/* A change that may have to wait for another program's command. Its owner sets the first two. */
struct attempt {
	/* False if it has met EAGAIN, and is to be called again. With true it may free itself. */
	bool (*call)(void *owner);
	void *owner;
	struct attempt *next;
};

struct display {
	struct leddisplay *handle;
	int fd;
	unsigned int number;
	char *title;				/* as in "display 1 (scale)" */
	struct leddisplay_property *properties;	/* they end in one with no name */
	bool is_offline;
	char reason[LEDDISPLAY_ERROR_SIZE];	/* for display_set()'s errno */

	struct loop *loop;
	const struct display_listener *listener;
	void *owner;
	struct wake news, result;
	bool may_get_result;			/* it has changes that are not known to be lit */
	struct attempt *attempts;		/* those that wait, the oldest first */
	struct wake retry;
	struct job *errand;			/* NULL unless one is under way */
	int64_t asked_ms, asking_took_ms;	/* the last of display_read()'s */

	/* Only with a module whose results cannot be polled. */
	bool is_awaited;
	int waiter;				/* of leddisplay_wait_begin(), or -1 */
	struct wake waiter_end;
	bool has_overtaken_waiter;
};

/* "bus0", "display 1" or "display 1 (scale)", as a new string. */
char *device_title(struct udev_device *device);

/* On any thread. NULL with errno and leddisplay_reason(). */
struct display *display_open(struct udev_device *device);
/* Only from now on does the loop look at it. */
void display_listen(struct display *display, struct loop *loop,
		    const struct display_listener *listener, void *owner);
/* What has been set is still sent. It takes NULL. */
void display_free(struct display *display);

/* The LEDDISPLAY_PROP_* of a property in any spelling, or 0 if there is none. */
unsigned int display_access(const struct display *display, const char *name);

/* Of a property that the driver answers for by itself. @text is a word, or "". */
long long display_number(struct display *display, const char *name);
bool display_reads(struct display *display, const char *name, const char *text);

/* One change, with no command in it. Gives 0 or an errno, as leddisplay_set_many() does. */
int display_set(struct display *display, const struct pairs *pairs);

/* The same, but it gives EAGAIN where that would wait for another program's command. */
int display_set_at_once(struct display *display, const struct pairs *pairs);

/* Calls it now, or else after those before it. Their owners withdraw all before display_free(). */
void display_attempt(struct display *display, struct attempt *attempt);
void display_withdraw(struct display *display, struct attempt *attempt);

/* On any descriptor of a display, with the flags of LEDDISPLAY_SET. Gives 0 or an errno. */
int set_pairs(int fd, const struct pairs *pairs, unsigned int flags);

/* The driver keeps the values for an offline display, and one that has gone says so itself. */
static inline bool is_change_taken(int err)
{
	return !err || err == EHOSTDOWN || err == ENODEV;
}

/* Of a @result. A display that is only silent gets the change when it answers. */
bool display_has_refused(struct display *display, int err);

/* Calls @result now, if the changes have one. A kept change's errno is told each time. */
void display_check(struct display *display);

/*
 * Has @result called once there is one, and never within this call. From now on the driver treats
 * us as a writer that waits: it takes a change back at any exception but "busy".
 */
void display_await(struct display *display);

#endif

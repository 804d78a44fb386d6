// SPDX-License-Identifier: GPL-2.0-or-later
/* Opening a display, changing it, and learning what has become of that. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/job.h"
#include "common/memory.h"
#include "common/names.h"
#include "common/words.h"
#include "displays/display.h"

#define RETRY_MS	10

char *device_title(struct udev_device *device)
{
	const char *label = attribute(device, "label");

	if (is_bus(device))
		return format_text("bus%u", device_number(device));
	if (*label)
		return format_text("display %u (%s)", device_number(device), label);

	return format_text("display %u", device_number(device));
}

struct display *display_open(struct udev_device *device)
{
	struct leddisplay *handle = open_display(device, LEDDISPLAY_OPEN_NO_WAIT);
	struct display *display;
	char *status;
	int err;

	if (!handle)
		return NULL;

	display = new_zeroed(sizeof(*display));
	display->handle = handle;
	display->fd = leddisplay_fd(handle);
	display->waiter = -1;
	display->number = device_number(device);
	display->title = device_title(device);
	display->properties = read_properties(display->fd);
	status = display->properties ? leddisplay_get(handle, "status") : NULL;
	if (status) {
		display->is_offline = has_word(status, "offline");
		free(status);
		return display;
	}

	err = errno;
	display_free(display);
	errno = err;

	return NULL;
}

void display_free(struct display *display)
{
	if (!display)
		return;

	wake_cancel(&display->news);
	wake_cancel(&display->retry);
	wake_cancel(&display->result);
	wake_cancel(&display->waiter_end);
	if (display->waiter >= 0)
		close(display->waiter);
	if (display->errand)
		display->errand->owner = NULL;
	leddisplay_close(display->handle);
	free(display->properties);
	free(display->title);
	free(display);
}

static void take_news(void *context)
{
	struct display *display = context;
	char *status = leddisplay_read_status(display->handle);

	if (status) {
		display->is_offline = has_word(status, "offline");
		free(status);
		display->listener->news(display->owner);
	} else if (errno != EAGAIN) {
		display->listener->go(display->owner);
	}
}

/* That it has gone is told by take_news(). */
static void tell_result(struct display *display, int err, const char *reason)
{
	wake_cancel(&display->result);
	display->may_get_result = err && err != EREMOTEIO;
	if (err != ENODEV)
		display->listener->result(display->owner, err, reason);
}

/*
 * After an upgrade, the older module stays loaded until a reboot. The library has a thread wait,
 * which makes the driver treat us as display_await() says. So only one who has called that learns.
 */
static void start_waiter(struct display *display)
{
	if (display->waiter >= 0 || !display->is_awaited)
		return;

	display->has_overtaken_waiter = false;
	display->waiter = leddisplay_wait_begin(display->handle);
	if (display->waiter >= 0)
		wake_when_readable(&display->waiter_end, display->waiter);
	else
		tell_result(display, errno, "");
}

static void end_waiter(void *context)
{
	struct display *display = context;
	char reason[LEDDISPLAY_ERROR_SIZE];
	int err;

	wake_cancel(&display->waiter_end);
	err = leddisplay_wait_end(display->waiter) ? errno : 0;
	display->waiter = -1;
	snprintf(reason, sizeof(reason), "%s", leddisplay_reason());

	if (display->has_overtaken_waiter && err != EREMOTEIO)
		start_waiter(display);
	else
		tell_result(display, err, reason);
}

static void fetch_result(void *context)
{
	struct display *display = context;
	struct leddisplay_result fetched = { };
	int err = ioctl(display->fd, LEDDISPLAY_GET_RESULT, &fetched) ? errno : fetched.result;

	if (err == ENOTTY)
		start_waiter(display);
	else if (err != EINPROGRESS)
		tell_result(display, err, fetched.error);
}

static void make_attempts(void *context)
{
	struct display *display = context;

	while (display->attempts) {
		struct attempt *attempt = display->attempts;

		display->attempts = attempt->next;
		if (attempt->call(attempt->owner))
			continue;
		attempt->next = display->attempts;
		display->attempts = attempt;
		wake_after(&display->retry, RETRY_MS);
		return;
	}
}

void display_listen(struct display *display, struct loop *loop,
		    const struct display_listener *listener, void *owner)
{
	display->loop = loop;
	display->listener = listener;
	display->owner = owner;
	display->news = (struct wake){ loop, take_news, display };
	display->result = (struct wake){ loop, fetch_result, display };
	display->waiter_end = (struct wake){ loop, end_waiter, display };
	display->retry = (struct wake){ loop, make_attempts, display };
	wake_when_readable(&display->news, display->fd);
}

unsigned int display_access(const struct display *display, const char *name)
{
	for (const struct leddisplay_property *each = display->properties; *each->name; each++)
		if (is_same_name(each->name, name))
			return each->flags;

	return 0;
}

long long display_number(struct display *display, const char *name)
{
	char *text = leddisplay_get(display->handle, name);
	long long number = text ? strtoll(text, NULL, 10) : 0;

	free(text);

	return number;
}

bool display_reads(struct display *display, const char *name, const char *text)
{
	char *value = leddisplay_get(display->handle, name);
	bool is_so = value && !strcmp(value, text);

	free(value);

	return is_so;
}

int set_pairs(int fd, const struct pairs *pairs, unsigned int flags)
{
	struct leddisplay_setting settings[ARRAY_SIZE(pairs->names)];

	for (size_t i = 0; i < pairs->count; i++)
		settings[i] = (struct leddisplay_setting){ pairs->names[i], pairs->values[i] };

	return set_texts(fd, settings, pairs->count, flags) ? errno : 0;
}

static int note_change(struct display *display, int err)
{
	if (err)
		snprintf(display->reason, sizeof(display->reason), "%s", leddisplay_reason());

	if (!err || err == EHOSTDOWN) {
		display->may_get_result = true;
		display->has_overtaken_waiter = true;
	}

	return err;
}

int display_set(struct display *display, const struct pairs *pairs)
{
	return note_change(display, set_pairs(display->fd, pairs, 0));
}

int display_set_at_once(struct display *display, const struct pairs *pairs)
{
	int err = set_pairs(display->fd, pairs, LEDDISPLAY_SET_AT_ONCE);

	/* An older module knows no such flag. A bad value is refused again, and changes nothing. */
	return err == EINVAL ? display_set(display, pairs) : note_change(display, err);
}

void display_withdraw(struct display *display, struct attempt *attempt)
{
	struct attempt **place = &display->attempts;

	while (*place && *place != attempt)
		place = &(*place)->next;
	if (*place)
		*place = attempt->next;
}

void display_attempt(struct display *display, struct attempt *attempt)
{
	struct attempt **last = &display->attempts;

	while (*last)
		last = &(*last)->next;
	*last = attempt;
	attempt->next = NULL;
	if (display->attempts == attempt)
		make_attempts(display);
}

bool display_has_refused(struct display *display, int err)
{
	return err == EREMOTEIO || (err && display_reads(display, "health", "refusing"));
}

void display_check(struct display *display)
{
	if (display->may_get_result)
		fetch_result(display);
}

void display_await(struct display *display)
{
	display->is_awaited = true;
	if (ioctl(display->fd, LEDDISPLAY_WATCH, &(__u32){ LEDDISPLAY_WATCH_RESULT }))
		wake_after(&display->result, 0);
	else
		wake_when_writable(&display->result, display->fd);
}

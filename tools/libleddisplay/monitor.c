// SPDX-License-Identifier: LGPL-2.1-or-later
/* udev's events come once a device has its group and links. The kernel's serve without udevd. */
#include <errno.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "internal.h"

#define NUM_SENDERS	2

static const char *const senders[NUM_SENDERS] = { "udev", "kernel" };

struct leddisplay_monitor {
	int fd;
	struct udev *udev;
	struct udev_monitor *listeners[NUM_SENDERS];
};

void leddisplay_monitor_free(struct leddisplay_monitor *monitor)
{
	int err = errno;

	if (!monitor)
		return;

	for (size_t i = 0; i < NUM_SENDERS; i++)
		udev_monitor_unref(monitor->listeners[i]);
	udev_unref(monitor->udev);
	if (monitor->fd >= 0)
		close(monitor->fd);
	free(monitor);
	errno = err;
}

/* Gives 0 or a negative errno, as libudev does. */
static int listen_to(struct leddisplay_monitor *monitor, size_t sender, const char *subsystem)
{
	struct epoll_event event = { .events = EPOLLIN };
	struct udev_monitor *listener;
	int err;

	listener = udev_monitor_new_from_netlink(monitor->udev, senders[sender]);
	if (!listener)
		return -errno;
	monitor->listeners[sender] = listener;

	err = udev_monitor_filter_add_match_subsystem_devtype(listener, DISPLAY_CLASS, NULL);
	if (err >= 0 && subsystem)
		err = udev_monitor_filter_add_match_subsystem_devtype(listener, subsystem, NULL);
	if (err >= 0)
		err = udev_monitor_enable_receiving(listener);
	if (err < 0)
		return err;

	if (epoll_ctl(monitor->fd, EPOLL_CTL_ADD, udev_monitor_get_fd(listener), &event))
		return -errno;

	return 0;
}

struct leddisplay_monitor *new_monitor(const char *subsystem)
{
	struct leddisplay_monitor *monitor = calloc(1, sizeof(*monitor));
	int err = -ENOMEM;

	if (monitor) {
		monitor->udev = udev_new();
		monitor->fd = monitor->udev ? epoll_create1(EPOLL_CLOEXEC) : -1;
		err = monitor->fd < 0 ? -errno : 0;
	}
	for (size_t i = 0; i < NUM_SENDERS && !err; i++)
		err = listen_to(monitor, i, subsystem);
	if (!err)
		return monitor;

	leddisplay_monitor_free(monitor);
	fail_with(-err, "cannot listen for devices: %m");

	return NULL;
}

struct leddisplay_monitor *leddisplay_monitor_new(void)
{
	return new_monitor(NULL);
}

int leddisplay_monitor_fd(const struct leddisplay_monitor *monitor)
{
	return monitor->fd;
}

void leddisplay_monitor_drain(struct leddisplay_monitor *monitor)
{
	struct udev_device *device;

	for (size_t i = 0; i < NUM_SENDERS; i++)
		while ((device = udev_monitor_receive_device(monitor->listeners[i])))
			udev_device_unref(device);
}

// SPDX-License-Identifier: LGPL-2.1-or-later
/* An open display. Nothing in it changes after the open, so it needs no lock. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "internal.h"

struct leddisplay {
	int fd;
	char *path;
	char *port;
	struct leddisplay_info info;
};

void leddisplay_close(struct leddisplay *display)
{
	int err = errno;

	if (!display)
		return;

	if (display->fd >= 0)
		close(display->fd);
	free(display->path);
	free(display->port);
	free(display);
	errno = err;
}

struct leddisplay *open_node(struct udev_device *device, int flags)
{
	const char *node = udev_device_get_devnode(device) ?: "";
	struct leddisplay *display = calloc(1, sizeof(*display));

	if (!display) {
		fail_with_errno();
		return NULL;
	}

	display->path = strdup(node);
	display->fd = display->path ? open(node, flags | O_CLOEXEC) : -1;
	if (display->fd >= 0)
		return display;

	fail_with(errno, "cannot open %s: %m%s", node,
		  errno == EACCES || errno == EPERM ? "; join the dialout group" : "");
	leddisplay_close(display);

	return NULL;
}

/* Between the search and the open, another display may have got the number of the one found. */
static int identify(struct leddisplay *display, struct udev_device *device)
{
	struct udev_device *bus = bus_of(device);

	if (ioctl(display->fd, LEDDISPLAY_GET_INFO, &display->info) || !bus ||
	    display->info.bus != device_number(bus) ||
	    strcmp(display->info.label, attribute(device, "label")))
		return fail_with(ENODEV, "the device is gone");

	display->port = strdup(attribute(bus, "port"));

	return display->port ? 0 : fail_with_errno();
}

struct leddisplay *open_display(struct udev_device *device, unsigned int flags)
{
	int mode = flags & LEDDISPLAY_OPEN_READ_ONLY ? O_RDONLY : O_RDWR;
	struct leddisplay *display;

	display = open_node(device, mode | (flags & LEDDISPLAY_OPEN_NO_WAIT ? O_NONBLOCK : 0));
	if (!display && (errno == ENOENT || errno == ENXIO))
		errno = ENODEV;
	if (display && identify(display, device)) {
		leddisplay_close(display);
		return NULL;
	}

	return display;
}

struct leddisplay *leddisplay_open(const char *name, unsigned int flags)
{
	struct leddisplay *display;
	struct udev_device *device;
	struct udev *udev;
	int err;

	if (flags & ~(LEDDISPLAY_OPEN_READ_ONLY | LEDDISPLAY_OPEN_NO_WAIT)) {
		fail_with(EINVAL, "the flags %#x have one that is unknown", flags);
		return NULL;
	}

	udev = udev_new();
	if (!udev) {
		fail_with_errno();
		return NULL;
	}

	device = resolve_name(udev, name, DISPLAY);
	display = device ? open_display(device, flags) : NULL;
	err = errno;
	udev_device_unref(device);
	udev_unref(udev);
	errno = err;

	return display;
}

const char *leddisplay_path(const struct leddisplay *display)
{
	return display->path;
}

const char *leddisplay_label(const struct leddisplay *display)
{
	return display->info.label;
}

const char *leddisplay_model(const struct leddisplay *display)
{
	return display->info.model;
}

const char *leddisplay_port(const struct leddisplay *display)
{
	return display->port;
}

unsigned int leddisplay_address(const struct leddisplay *display)
{
	return display->info.address;
}

int leddisplay_fd(const struct leddisplay *display)
{
	return display->fd;
}

char *leddisplay_read_status(struct leddisplay *display)
{
	char line[LEDDISPLAY_TEXT_SIZE] = "";
	char *status = NULL;

	if (read(display->fd, line, sizeof(line) - 1) >= 0)
		status = strndup(line, strcspn(line, "\n"));
	if (!status)
		fail_with_errno();

	return status;
}

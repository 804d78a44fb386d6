// SPDX-License-Identifier: GPL-2.0-or-later
/* The library's calls on a display or a bus, with the tool's messages and exit codes. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "system/device.h"

void device_open(struct device *device, struct udev_device *udev, int flags)
{
	*device = (struct device){ .udev = udev, .title = device_title(udev) };
	device->handle = open_node(udev, flags);
	if (!device->handle)
		die(errno == EACCES || errno == EPERM ? EXIT_FAILED : EXIT_MISSING, "%s",
		    leddisplay_reason());
	device->fd = leddisplay_fd(device->handle);
}

void device_close(struct device *device)
{
	leddisplay_close(device->handle);
	free(device->title);
	udev_device_unref(device->udev);
}

enum exit_code device_report(const struct device *device, int err)
{
	return report_error(device->title, err, device->reason);
}

struct leddisplay_property *device_properties(struct device *device)
{
	struct leddisplay_property *properties = read_properties(device->fd);

	if (!properties)
		exit(report_error(device->title, errno, ""));

	return properties;
}

struct leddisplay_values *new_values(unsigned int count)
{
	return allocated(alloc_values(count));
}

struct leddisplay_values *values_with_room(unsigned int count)
{
	struct leddisplay_values *values = new_values(count);

	values->count = 0;

	return values;
}

/* Of a call of the library that gave @ret: 0, or its errno, whose reason is kept. */
static int device_result(struct device *device, int ret)
{
	int err = ret ? errno : 0;

	if (err)
		snprintf(device->reason, sizeof(device->reason), "%s", leddisplay_reason());

	return err;
}

int device_transfer(struct device *device, unsigned long request, struct leddisplay_values *values)
{
	return device_result(device, transfer_values(device->fd, request, values));
}

int device_set(struct device *device, const char *name, const char *utf8)
{
	return device_result(device, leddisplay_set(device->handle, name, utf8));
}

char *device_get(struct device *device, const char *name)
{
	char *text = get_text(device->fd, name, 0);

	if (!text)
		exit(device_report(device, device_result(device, -1)));

	return text;
}

void device_fetch_reason(struct device *device)
{
	char *text = get_text(device->fd, "last_error", 0);

	snprintf(device->reason, sizeof(device->reason), "%s", text ?: leddisplay_reason());
	free(text);
}

int raw_exchange(struct device *bus, struct leddisplay_modbus *exchange)
{
	int err = ioctl(bus->fd, LEDDISPLAY_MODBUS, exchange) ? errno : 0;

	if (err)
		device_fetch_reason(bus);

	return err;
}

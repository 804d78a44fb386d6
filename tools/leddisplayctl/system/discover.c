// SPDX-License-Identifier: GPL-2.0-or-later
/* The library's search for displays and buses, with the tool's messages and exit codes. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/charset.h"
#include "system/discover.h"
#include "text/report.h"

struct udev *udev_context(void)
{
	static struct udev *udev;

	if (!udev)
		udev = allocated(udev_new());

	return udev;
}

struct udev_device **list_devices(const char *class)
{
	struct udev_device **devices = scan_class(udev_context(), class);

	if (!devices)
		die(EXIT_FAILED, "%s", leddisplay_reason());

	return devices;
}

/* A label is UTF-8, and a path is in the locale's encoding. */
static struct udev_device *resolve(const char *name, enum device_kind kind)
{
	char *utf8 = is_path(name) ? NULL : from_locale(name);
	struct udev_device *found = resolve_name(udev_context(), utf8 ?: name, kind);

	free(utf8);

	return found;
}

struct udev_device *pick_display(struct udev_device **displays, const char *name, bool *is_shared)
{
	char *utf8 = from_locale(name);
	struct udev_device *found = is_path(name) ? look_for_device(name, DISPLAY) :
						    pick_by_name(displays, utf8 ?: name, DISPLAY);

	*is_shared = !found && errno == ENOTUNIQ;
	free(utf8);

	return found;
}

struct udev_device *look_for_device(const char *name, enum device_kind kind)
{
	struct udev_device *found = resolve(name, kind);

	if (!found && errno != ENODEV)
		exit(report_absence(name, errno, leddisplay_reason()));

	return found;
}

struct udev_device *find_device(const char *name, enum device_kind kind)
{
	struct udev_device *found = resolve(name, kind);

	if (!found)
		exit(report_absence(name, errno, leddisplay_reason()));

	return found;
}

struct udev_device *display_at(struct udev_device *bus, unsigned int address)
{
	struct udev_device **displays = list_devices(DISPLAY_CLASS), *found = NULL;

	for (struct udev_device **display = displays; *display && !found; display++)
		if (is_on_bus(*display, bus) && attribute_number(*display, "address") == address)
			found = udev_device_ref(*display);
	free_devices(displays);

	return found;
}

// SPDX-License-Identifier: LGPL-2.1-or-later
/* From a number, a label or a path to a device, through libudev, which needs no privilege. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "internal.h"

#define DIGITS		"0123456789"
#define NODE_SIZE	sizeof("/dev/leddisplay4294967295")

static const char *const kind_names[] = {
	[DISPLAY] = "display", [BUS] = "bus", [DISPLAY_OR_BUS] = "display or bus",
};

static bool is_in_class(struct udev_device *device, const char *class)
{
	return !strcmp(udev_device_get_subsystem(device) ?: "", class);
}

bool is_bus(struct udev_device *device)
{
	return is_in_class(device, BUS_CLASS);
}

struct udev_device *bus_of(struct udev_device *display)
{
	return udev_device_get_parent_with_subsystem_devtype(display, BUS_CLASS, NULL);
}

unsigned int device_number(struct udev_device *device)
{
	const char *name = udev_device_get_sysname(device);

	return strtoul(name + strcspn(name, DIGITS), NULL, 10);
}

const char *attribute(struct udev_device *device, const char *name)
{
	return udev_device_get_sysattr_value(device, name) ?: "";
}

/* libudev fails alike for a device that has gone, and for want of the means to look at it. */
static bool is_shortage(int err)
{
	return err == EMFILE || err == ENFILE || err == ENOMEM;
}

static int by_number(const void *a, const void *b)
{
	struct udev_device *const *first = a, *const *second = b;

	return (int)device_number(*first) - (int)device_number(*second);
}

static struct udev_device **devices_of(struct udev *udev, struct udev_list_entry *entries)
{
	struct udev_list_entry *entry;
	struct udev_device **devices;
	size_t count = 0;

	for (entry = entries; entry; entry = udev_list_entry_get_next(entry))
		count++;
	devices = calloc(count + 1, sizeof(*devices));
	if (!devices)
		return NULL;

	/* One may have gone since the scan. */
	for (entry = entries, count = 0; entry; entry = udev_list_entry_get_next(entry)) {
		const char *path = udev_list_entry_get_name(entry);

		devices[count] = udev_device_new_from_syspath(udev, path);
		if (devices[count]) {
			count++;
		} else if (is_shortage(errno)) {
			int err = errno;

			free_devices(devices);
			errno = err;
			return NULL;
		}
	}
	qsort(devices, count, sizeof(*devices), by_number);

	return devices;
}

struct udev_device **scan_class(struct udev *udev, const char *class)
{
	struct udev_enumerate *search = udev_enumerate_new(udev);
	struct udev_device **devices = NULL;
	int err = ENOMEM;

	if (search && udev_enumerate_add_match_subsystem(search, class) >= 0)
		err = -udev_enumerate_scan_devices(search);
	if (!is_shortage(err)) {
		devices = devices_of(udev, udev_enumerate_get_list_entry(search));
		err = errno;
	}
	udev_enumerate_unref(search);
	if (!devices)
		fail_with(err, "cannot look for displays: %m");

	return devices;
}

void free_devices(struct udev_device **devices)
{
	for (struct udev_device **device = devices; *device; device++)
		udev_device_unref(*device);
	free(devices);
}

/* The class is checked here, so that no other driver's device is sent our ioctls. */
static struct udev_device *find_by_path(struct udev *udev, const char *path, enum device_kind kind)
{
	char *real_path = realpath(path, NULL);
	struct udev_device *device;
	struct stat node;
	int err;

	if (!real_path || stat(real_path, &node)) {
		err = errno;
		free(real_path);
		fail_with(err, "%s: %m", path);
		errno = err == ENOENT ? ENODEV : err;
		return NULL;
	}

	if (S_ISCHR(node.st_mode))
		device = udev_device_new_from_devnum(udev, 'c', node.st_rdev);
	else
		device = udev_device_new_from_syspath(udev, real_path);
	err = errno;
	free(real_path);

	if (!device && is_shortage(err)) {
		fail_with(err, "%s: %m", path);
		return NULL;
	}
	if (device && kind != BUS && is_in_class(device, DISPLAY_CLASS))
		return device;
	if (device && kind != DISPLAY && is_bus(device))
		return device;

	/* A device that is going leaves sysfs before its node and links go. */
	err = !device && S_ISCHR(node.st_mode) ? ENODEV : ENOTTY;
	udev_device_unref(device);
	fail_with(err, "%s is not a %s of leddisplay", path, kind_names[kind]);

	return NULL;
}

static bool answers_to(struct udev_device *device, const char *name, enum device_kind kind)
{
	bool is_number = *name && !name[strspn(name, DIGITS)];

	if (is_number && (kind == BUS || !is_bus(device)) &&
	    strtoull(name, NULL, 10) == device_number(device))
		return true;
	if (is_bus(device))
		return !strcasecmp(name, udev_device_get_sysname(device));

	return *name && !strcmp(name, attribute(device, "label"));
}

/* Guessing between two could put a number on the wrong display. Gives 0 or an errno. */
static int pick(struct udev_device **devices, const char *name, enum device_kind kind,
		struct udev_device **found)
{
	for (struct udev_device **device = devices; *device; device++) {
		if (!answers_to(*device, name, kind))
			continue;
		if (*found) {
			fail_with(ENOTUNIQ, "'%s' is both %s and %s: name one by its path", name,
				  udev_device_get_devnode(*found),
				  udev_device_get_devnode(*device));
			return errno;
		}
		*found = udev_device_ref(*device);
	}

	return 0;
}

/* Of a search that gave @found, which this takes over, and @err. */
static struct udev_device *conclude(struct udev_device *found, int err, const char *name,
				    enum device_kind kind)
{
	if (err) {
		udev_device_unref(found);
		errno = err;
		return NULL;
	}
	if (!found)
		fail_with(ENODEV, "there is no %s '%s'", kind_names[kind], name);

	return found;
}

struct udev_device *pick_by_name(struct udev_device **devices, const char *name,
				 enum device_kind kind)
{
	struct udev_device *found = NULL;
	int err = pick(devices, name, kind, &found);

	return conclude(found, err, name, kind);
}

static int search(struct udev *udev, const char *class, const char *name, enum device_kind kind,
		  struct udev_device **found)
{
	struct udev_device **devices = scan_class(udev, class);
	int err;

	if (!devices)
		return errno;
	err = pick(devices, name, kind, found);
	free_devices(devices);

	return err;
}

/* A label has no slash, and does not start with a dot. */
bool is_path(const char *name)
{
	return strchr(name, '/') || *name == '.';
}

struct udev_device *resolve_name(struct udev *udev, const char *name, enum device_kind kind)
{
	struct udev_device *found = NULL;
	int err = 0;

	if (is_path(name))
		return find_by_path(udev, name, kind);

	if (kind != BUS)
		err = search(udev, DISPLAY_CLASS, name, kind, &found);
	if (kind != DISPLAY && !err)
		err = search(udev, BUS_CLASS, name, kind, &found);

	return conclude(found, err, name, kind);
}

/* The strings follow the array, so that one free() is enough. */
static char **paths_of(struct udev_device **devices)
{
	size_t count = 0;
	char **paths;
	char *room;

	while (devices[count])
		count++;
	paths = calloc(count + 1, sizeof(*paths) + NODE_SIZE);
	if (!paths)
		return NULL;

	room = (char *)&paths[count + 1];
	for (size_t i = 0; i < count; i++) {
		paths[i] = room + i * NODE_SIZE;
		snprintf(paths[i], NODE_SIZE, "/dev/leddisplay%u", device_number(devices[i]));
	}

	return paths;
}

char **leddisplay_list(void)
{
	struct udev *udev = udev_new();
	struct udev_device **devices = udev ? scan_class(udev, DISPLAY_CLASS) : NULL;
	int err = udev && !devices ? errno : ENOMEM;
	char **paths = NULL;

	if (devices) {
		paths = paths_of(devices);
		free_devices(devices);
	}
	udev_unref(udev);
	if (!paths)
		fail_with(err, "cannot look for displays: %m");

	return paths;
}

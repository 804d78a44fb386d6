// SPDX-License-Identifier: GPL-2.0-or-later
/* The library's search for displays and buses, with the tool's messages and exit codes. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "system/discover.h"
#include "text/charset.h"
#include "text/report.h"

struct udev *udev_context(void)
{
	static struct udev *udev;

	if (!udev)
		udev = allocated(udev_new());

	return udev;
}

bool is_on_bus(struct udev_device *display, struct udev_device *bus)
{
	return bus_of(display) && device_number(bus_of(display)) == device_number(bus);
}

long long attribute_number(struct udev_device *device, const char *name)
{
	return strtoll(attribute(device, name), NULL, 10);
}

bool has_word(const char *words, const char *word)
{
	while (*words) {
		size_t len = strcspn(words, "\n ");

		if (len == strlen(word) && !strncmp(words, word, len))
			return true;
		words += len + !!words[len];
	}

	return false;
}

bool is_in_use(struct udev_device *display)
{
	const char *status = attribute(display, "status");

	return has_word(status, "online") || has_word(status, "unconfirmed");
}

char *device_title(struct udev_device *device)
{
	const char *label = attribute(device, "label");

	if (is_bus(device))
		return format_text("bus%u", device_number(device));
	if (*label)
		return format_text("display %u (%s)", device_number(device), label);

	return format_text("display %u", device_number(device));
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
	struct udev_device *found = NULL;
	char *utf8;

	*is_shared = false;
	if (is_path(name))
		return look_for_device(name, DISPLAY);

	utf8 = from_locale(name);
	*is_shared = pick_by_name(displays, utf8 ?: name, DISPLAY, &found);
	free(utf8);
	if (!*is_shared)
		return found;
	udev_device_unref(found);

	return NULL;
}

struct udev_device *look_for_device(const char *name, enum device_kind kind)
{
	struct udev_device *found = resolve(name, kind);

	if (found || errno == ENODEV)
		return found;
	if (errno == ENOTUNIQ)
		die(EXIT_USAGE, "%s", leddisplay_reason());
	die(errno == ENOTTY ? EXIT_MISSING : EXIT_FAILED, "%s", leddisplay_reason());
}

struct udev_device *find_device(const char *name, enum device_kind kind)
{
	struct udev_device *found = look_for_device(name, kind);

	if (found)
		return found;

	complain("%s", leddisplay_reason());
	if (is_path(name))
		exit(EXIT_MISSING);
	die(EXIT_MISSING, "try 'leddisplayctl list', or 'leddisplayctl doctor' if that is empty");
}

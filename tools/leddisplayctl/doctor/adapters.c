// SPDX-License-Identifier: GPL-2.0-or-later
/* What is known to go wrong with USB adapters. */
#include <glob.h>
#include <linux/usb/cdc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/path.h"
#include "doctor/exam.h"

#define BRAILLE_RULES	"/udev/rules.d/*brltty*.rules"

static const struct remark
brltty = { PROBLEM, "brltty",
	"Unless you use a braille display, run 'sudo apt remove brltty' and plug it in again." },
format_ignored = { NOTE, "format-ignored",
	"If nothing answers, set the displays to 8N1 or take another adapter." };

static bool file_is(const char *folder, const char *name, const char *word)
{
	char *path = format_text("%s/%s", folder, name);
	bool is = file_has(path, has_word, word);

	free(path);

	return is;
}

static bool any_file(const char *pattern)
{
	glob_t files = { };
	bool found = !glob(pattern, 0, NULL, &files);

	globfree(&files);

	return found;
}

static void check_usb_device(struct exam *exam, const char *folder)
{
	/* Some braille displays have these chips, with the makers' own numbers. */
	static const struct {
		const char *name, *vendor, *product;
	} chips[] = { { "CH340", "1a86", "7523" }, { "CP210x", "10c4", "ea60" } };
	char *ports = format_text("%s/*/ttyUSB*", folder);

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++)
		if (file_is(folder, "idVendor", chips[i].vendor) &&
		    file_is(folder, "idProduct", chips[i].product) && !any_file(ports))
			tell(exam, &brltty, "the %s at USB %s has no port, and brltty is installed",
			     chips[i].name, last_name(folder));
	free(ports);
}

void check_braille(struct exam *exam)
{
	glob_t devices = { };

	if (!any_file("/etc" BRAILLE_RULES) && !any_file("/lib" BRAILLE_RULES) &&
	    !any_file("/usr/lib" BRAILLE_RULES))
		return;

	glob("/sys/bus/usb/devices/*", 0, NULL, &devices);
	for (size_t i = 0; i < devices.gl_pathc; i++)
		check_usb_device(exam, devices.gl_pathv[i]);
	globfree(&devices);
}

/* Both drivers report the format as set, whatever the chip makes of it. */
void check_adapter(struct exam *exam, struct udev_device *bus)
{
	const char *name = udev_device_get_sysname(bus), *format = attribute(bus, "word_format");
	struct udev_device *usb;
	const char *driver;

	usb = udev_device_get_parent_with_subsystem_devtype(bus, "usb", "usb_interface");
	if (!usb || !strcmp(format, "8N1") || attribute_number(bus, "statistics/replies"))
		return;

	driver = udev_device_get_driver(usb) ?: "";
	if (!strcmp(driver, "ch341"))
		tell(exam, &format_ignored, "%s: an old CH341 sends 8N1 in place of %s", name,
		     format);
	else if (!strcmp(driver, "cdc_acm") &&
		 !(attribute_number(usb, "bmCapabilities") & USB_CDC_CAP_LINE))
		tell(exam, &format_ignored, "%s: its adapter does not promise to take %s", name,
		     format);
}

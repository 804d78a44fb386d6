// SPDX-License-Identifier: GPL-2.0-or-later
/* Listing the displays and buses, from sysfs alone. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "commands/command.h"
#include "system/discover.h"
#include "text/charset.h"
#include "text/json.h"

static unsigned int bus_number(struct udev_device *display)
{
	return bus_of(display) ? device_number(bus_of(display)) : 0;
}

static void print_json(struct udev_device **displays, struct udev_device **buses)
{
	json_open_object(NULL);
	json_open_array("displays");
	for (; *displays; displays++) {
		json_open_object(NULL);
		json_number("display", device_number(*displays));
		json_string("device", udev_device_get_devnode(*displays) ?: "");
		json_number("bus", bus_number(*displays));
		json_number("address", attribute_number(*displays, "address"));
		json_string("model", attribute(*displays, "model"));
		json_string("label", attribute(*displays, "label"));
		json_string("status", attribute(*displays, "status"));
		json_string("health", attribute(*displays, "health"));
		json_string("shown", attribute(*displays, "shown"));
		json_close_object();
	}
	json_close_array();

	json_open_array("buses");
	for (; *buses; buses++) {
		json_open_object(NULL);
		json_number("bus", device_number(*buses));
		json_string("device", udev_device_get_devnode(*buses) ?: "");
		json_string("port", attribute(*buses, "port"));
		json_number("baud", attribute_number(*buses, "baud"));
		json_string("word_format", attribute(*buses, "word_format"));
		json_close_object();
	}
	json_close_array();
	json_close_object();
}

/* With the health behind it, where that says more. A new string. */
static char *status_of(struct udev_device *display)
{
	const char *status = attribute(display, "status"), *health = attribute(display, "health");

	if (*health && strcmp(health, "ok") && !has_word(status, health))
		return format_text("%s (%s)", status, health);

	return format_text("%s", status);
}

static void print_display(struct udev_device *display, int label_width, int status_width)
{
	const char *label = attribute(display, "label"), *shown = attribute(display, "shown");
	char *status = status_of(display);

	if (!*label)
		label = "-";
	printf("%-8u bus%-3u %-8s %-14s ", device_number(display), bus_number(display),
	       attribute(display, "address"), attribute(display, "model"));
	print_text(stdout, label);
	printf("%*s  %-*s", label_width - text_width(label), "", *shown ? status_width + 2 : 0,
	       status);
	print_escaped(stdout, shown);
	putchar('\n');
	free(status);
}

static void print_displays(struct udev_device **displays)
{
	int label_width = strlen("LABEL"), status_width = strlen("STATUS");

	for (struct udev_device **display = displays; *display; display++) {
		char *status = status_of(*display);

		label_width = MAX(label_width, text_width(attribute(*display, "label")));
		status_width = MAX(status_width, (int)strlen(status));
		free(status);
	}

	printf("DISPLAY  BUS    ADDRESS  MODEL          %-*s  %-*s  SHOWN\n", label_width, "LABEL",
	       status_width, "STATUS");
	for (; *displays; displays++)
		print_display(*displays, label_width, status_width);
}

static void print_buses(struct udev_device **buses)
{
	puts("BUS    PORT       BAUD     FORMAT");
	for (; *buses; buses++)
		printf("bus%-3u %-10s %-8s %s\n", device_number(*buses), attribute(*buses, "port"),
		       attribute(*buses, "baud"), attribute(*buses, "word_format"));
}

static enum exit_code list(int argc, char **argv)
{
	bool json = json_option(argc, argv);
	struct udev_device **displays, **buses;

	expect_arguments(argc, 0, 0);
	displays = list_devices(DISPLAY_CLASS);
	buses = list_devices(BUS_CLASS);

	if (json) {
		print_json(displays, buses);
	} else if (*buses) {
		print_displays(displays);
		putchar('\n');
		print_buses(buses);
	} else {
		complain("there is no bus; 'leddisplayctl doctor' may know why");
	}

	free_devices(displays);
	free_devices(buses);

	return EXIT_OK;
}

const struct command list_command = {
	.name = "list",
	.summary = "list the displays and buses",
	.help = "Usage: leddisplayctl list [--json]\n"
		"List the displays, with what each shows, and the buses. It sends nothing, and\n"
		"needs no privilege.\n",
	.run = list,
};

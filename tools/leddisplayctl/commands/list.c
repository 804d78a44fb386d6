// SPDX-License-Identifier: GPL-2.0-or-later
/* Listing the displays and buses, from sysfs alone. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "commands/command.h"
#include "common/charset.h"
#include "common/json.h"
#include "system/discover.h"

static void print_as_json(struct udev_device **displays, struct udev_device **buses)
{
	struct json_object *document = put_object(NULL, NULL);
	struct json_object *list = put_array(document, "displays");

	while (*displays)
		list_display(list, *displays++);
	list = put_array(document, "buses");
	while (*buses)
		list_bus(list, *buses++);
	print_json(document);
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
	bool json = any_option(argc, argv);
	struct udev_device **displays, **buses;

	expect_arguments(argc, 0, 0);
	displays = list_devices(DISPLAY_CLASS);
	buses = list_devices(BUS_CLASS);

	if (json) {
		print_as_json(displays, buses);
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
	.usage = "Usage: leddisplayctl list [--json]\n"
		 "List the displays, with what each shows, and the buses. It sends nothing, and\n"
		 "needs no privilege.\n",
	.options = json_only,
	.run = list,
};

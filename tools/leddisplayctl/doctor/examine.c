// SPDX-License-Identifier: GPL-2.0-or-later
/* Running the checks, from the kernel down to each display. */
#include <stdio.h>

#include "doctor/exam.h"

static const struct remark
overlay_missing = { PROBLEM, "overlay-missing",
	"For a board's UART, add the overlay and reboot. For a USB adapter, use attach." },
no_bus = { PROBLEM, "no-bus",
	"Describe the adapter in /etc/leddisplay/NAME.conf, or use attach." };

static void read_release(struct exam *exam)
{
	FILE *file = fopen("/proc/sys/kernel/osrelease", "re");

	if (!file || fscanf(file, "%64s", exam->release) != 1)
		die(EXIT_FAILED, "cannot read the kernel's release; is /proc mounted?");
	fclose(file);
}

static void run_checks(struct exam *exam)
{
	bool described;

	set_subject(exam, "system");
	check_board(exam, check_kernel(exam));
	described = check_files(exam) || exam->tree.count;
	check_feeds(exam);
	check_gateway(exam);
	set_subject(exam, "system");
	check_braille(exam);
	if (!*exam->buses && !described && exam->tree.exists)
		tell(exam, &overlay_missing,
		     "there is no bus: no overlay describes one, and no port is attached");
	else if (!*exam->buses && !described)
		tell(exam, &no_bus, "there is no bus: no port is attached");

	for (struct udev_device **bus = exam->buses; *bus; bus++)
		check_bus(exam, *bus);
}

void examine(struct exam *exam)
{
	read_release(exam);
	tree_read(&exam->tree);
	exam->buses = list_devices(BUS_CLASS);
	exam->displays = list_devices(DISPLAY_CLASS);

	run_checks(exam);

	tree_free(&exam->tree);
	free_devices(exam->displays);
	free_devices(exam->buses);
}

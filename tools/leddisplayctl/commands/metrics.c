// SPDX-License-Identifier: GPL-2.0-or-later
/* Printing the metrics of survey/. */
#include "commands/command.h"
#include "survey/metrics.h"
#include "system/discover.h"

static enum exit_code metrics(int argc, char **argv)
{
	struct udev_device **displays, **buses;

	any_option(argc, argv);
	expect_arguments(argc, 0, 0);

	buses = list_devices(BUS_CLASS);
	displays = list_devices(DISPLAY_CLASS);
	write_metrics(stdout, displays, buses);
	free_devices(displays);
	free_devices(buses);

	return EXIT_OK;
}

const struct command metrics_command = {
	.name = "metrics",
	.summary = "print health and statistics for Prometheus",
	.usage = "Usage: leddisplayctl metrics\n"
		 "Print the health and statistics of the displays and buses in Prometheus's text\n"
		 "format. It sends nothing, and needs no privilege.\n",
	.run = metrics,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* Changing several properties as one. */
#include <fcntl.h>
#include <stdlib.h>

#include "commands/change.h"
#include "commands/command.h"
#include "system/device.h"

static enum exit_code set(int argc, char **argv)
{
	struct leddisplay_values *values;
	struct device device;
	enum exit_code code;
	int err;

	any_option(argc, argv);
	expect_arguments(argc, 2, 1 + LEDDISPLAY_MAX_VALUES);

	values = values_with_room(argc - optind - 1);
	if (change_from_arguments(values, argv + optind + 1))
		die(EXIT_REFUSED, "%s", values->error);

	device_open(&device, find_device(argv[optind], DISPLAY_OR_BUS), O_RDWR);
	err = device_transfer(&device, LEDDISPLAY_SET, values);
	code = err ? device_report(&device, err) : EXIT_OK;
	device_close(&device);
	free(values);

	return code;
}

const struct command set_command = {
	.name = "set",
	.summary = "change properties, all together",
	.usage = "Usage: leddisplayctl set DEVICE NAME=VALUE...\n"
		 "Change properties of a display or a bus, all or none, and wait for the display.\n",
	.examples = "  leddisplayctl set scale text=1250 status='kg stable'\n",
	.run = set,
};

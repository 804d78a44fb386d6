// SPDX-License-Identifier: GPL-2.0-or-later
/* The command scan: its options, and what it prints. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "attach/port.h"
#include "attach/relay.h"
#include "buses/port-names.h"
#include "commands/command.h"
#include "common/json.h"
#include "driver/dry-bus.h"
#include "scan/scan.h"
#include "system/stop.h"

struct listing {
	struct scan scan;
	bool first_only;
	struct json_object *json;	/* an array of the finds, with --json */
	char *converter;
	unsigned int found;
};

static void read_options(struct listing *listing, struct config *port, int argc, char **argv)
{
	struct scan *scan = &listing->scan;
	int option;

	while ((option = next_option(argc, argv))) {
		scan_take_option(scan, port, option, optarg);
		if (option == 't')
			scan->timeout_ms = parse_number("--timeout", optarg, 1, MAX_TIMEOUT_MS);
		else if (option == 'j' && !listing->json)
			listing->json = put_array(NULL, NULL);
		scan->all_lines |= option == 'l';
		listing->first_only |= option == '1';
	}
	expect_arguments(argc, 0, 1);
	scan_end_options(scan);
}

static void open_the_only_bus(struct scan *scan, struct config *port)
{
	struct udev_device **buses = list_devices(BUS_CLASS);

	if (!buses[0])
		usage_error("there is no bus: name a serial port, such as /dev/ttyUSB0");
	if (buses[1])
		usage_error("there are several buses: name one, such as %s",
			    udev_device_get_sysname(buses[0]));
	port_open_bus(port, udev_device_get_sysname(buses[0]), &scan->bus);
	free_devices(buses);
}

/*
 * A display with no address would take a request for text: 02 03 is STX ETX. One that is in use
 * would miss its writes, and perhaps show dashes, while the line is not its own.
 */
static void protect_displays(const struct scan *scan)
{
	struct udev_device **displays = list_devices(DISPLAY_CLASS);

	for (struct udev_device **display = displays; *display; display++) {
		if (!is_on_bus(*display, scan->bus.udev))
			continue;
		if (!attribute_number(*display, "address") &&
		    !dry_model_is_modbus(attribute(*display, "model")))
			die(EXIT_REFUSED, "%s has no address and takes any frame: delete it first",
			    device_title(*display));
		if (scan_changes_line(scan) && is_in_use(*display))
			die(EXIT_REFUSED, "%s is in use at %s %s: delete it to try other lines",
			    device_title(*display), scan->baud_before, scan->format_before);
	}
	free_devices(displays);
}

static bool print_found(struct scan *scan, unsigned int address, const char *kind)
{
	struct listing *listing = (struct listing *)scan;
	char *baud = device_get(&scan->bus, "baud");
	char *format = device_get(&scan->bus, "word_format");

	if (listing->json) {
		struct json_object *item = put_object(listing->json, NULL);

		put_number(item, "address", address);
		put_number(item, "baud", strtol(baud, NULL, 10));
		put_text(item, "word_format", format);
		put_text(item, "kind", kind);
	} else {
		if (!listing->found)
			puts("ADDRESS  BAUD     FORMAT  KIND");
		printf("%-8u %-8s %-7s %s\n", address, baud, format, kind);
	}
	listing->found++;
	free(baud);
	free(format);

	return listing->first_only;
}

static unsigned int first_address(const struct scan *scan)
{
	unsigned int address = 1;

	while (!scan->addresses[address])
		address++;

	return address;
}

static enum exit_code scan_lines(struct listing *listing)
{
	struct scan *scan = &listing->scan;
	enum exit_code code = EXIT_OK;
	int err = scan_run(scan);

	if (listing->json)
		print_json(listing->json);

	if (err)
		code = report_error(scan->bus.title, err,
				    err == EINTR ? "the scan was interrupted" : scan->bus.reason);
	if (err == ENODEV)
		return code;

	err = scan_restore_line(scan);
	if (err)
		return device_report(&scan->bus, err);
	if (code || listing->found)
		return code;

	complain("%s: nothing answers; check power and wiring, swap A and B%s%s", scan->bus.title,
		 scan->num_addresses < MAX_ADDRESS ? ", or try other addresses" : "",
		 scan_changes_line(scan) || listing->converter ? "" : ", or try --all-lines");
	relay_check_mode(first_address(scan));

	return EXIT_SILENT;
}

static enum exit_code scan_bus(int argc, char **argv)
{
	struct listing listing = { { print_found } };
	struct scan *scan = &listing.scan;
	struct config port = { };
	enum exit_code code;

	read_options(&listing, &port, argc, argv);
	/* A signal must not leave the bus at another speed. */
	stop_fd();
	if (argv[optind])
		port_open_bus(&port, argv[optind], &scan->bus);
	else
		open_the_only_bus(scan, &port);
	scan_begin(scan);
	listing.converter = converter_of(scan->bus.udev);
	if (listing.converter && scan->bauds.count * scan->formats.count > 1)
		usage_error("%s has one line, which is set in the converter", listing.converter);
	protect_displays(scan);
	code = scan_lines(&listing);

	scan_free(scan);
	free(listing.converter);
	config_free(&port);

	return code;
}

static const struct option_row options[] = {
	{ "address", 'a', "LIST", "only these, as in 1-10,32 (default: 1-247)" },
	{ "baud", 'b', "LIST", "at these speeds, as in 9600,19200 (default: the present one)" },
	{ "format", 'f', "LIST", "in these formats, as in 8E1,8N1 (default: the present one)" },
	{ "all-lines", 'l', NULL, "at every usual speed and format, the likeliest first" },
	{ "first", '1', NULL, "stop at the first find" },
	{ "timeout", 't', "MS", "in place of the bus's response_timeout_ms" },
	{ "rs485", 'r', "[=MODE]", "for a TTY, as with attach" },
	{ "json", 'j', NULL, "print JSON" },
	{ }
};

const struct command scan_command = {
	.name = "scan",
	.summary = "find the Modbus displays on a bus or a serial port",
	.usage = "Usage: leddisplayctl scan [OPTION]... [BUS|TTY]\n"
		 "Find Modbus displays without changing what they show. It needs root.\n"
		 "The only bus need not be named. TTY may be a converter, as tcp://HOST:PORT.\n",
	.options = options,
	.run = scan_bus,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* Only reads are sent, and any answer, an exception included, proves a device. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "buses/port-names.h"
#include "buses/raw.h"
#include "commands/command.h"
#include "common/json.h"
#include "driver/dry-bus.h"
#include "setup/port.h"
#include "setup/relay.h"
#include "system/stop.h"
#include "text/progress.h"

/* Those of the manuals, the likeliest first. */
#define ALL_BAUDS	"9600,19200,38400,57600,115200,4800,2400,14400,28800,33600,1200,600,300"
#define ALL_FORMATS	"8E1,8N1,8N2,8O1"
#define FACTORY_LINES	"9600/8E1 9600/8N1 9600/8N2 19200/8E1 19200/8N1"
#define MAX_LOW_ADDRESS	16
#define MAX_LIST	32

/* The rounds of --all-lines. Any other scan has only the first. */
enum { OTHER_LINE = 1, HIGH_ADDRESS = 2, NUM_ROUNDS = 4 };

#define BIDISP3_LAYOUT_REGISTER	3
#define BIDISP3_LAYOUT		1
#define SIGN_SIZE_REGISTER	0x1081

struct list {
	char *items[MAX_LIST];
	unsigned int count;
};

struct scan {
	struct device bus;
	bool addresses[MAX_ADDRESS + 1];
	unsigned int num_addresses;
	struct list bauds;
	struct list formats;
	unsigned int timeout_ms;
	bool all_lines;
	bool first_only;
	struct json_object *json;	/* an array of the finds, with --json */
	bool is_refused[MAX_LIST * MAX_LIST];	/* by line */
	char *converter;
	char *baud_before;
	char *format_before;
	unsigned int done;
	unsigned int found;
};

static void add_item(struct list *list, const char *item)
{
	if (list->count == MAX_LIST)
		usage_error("a list has at most %d items", MAX_LIST);
	list->items[list->count++] = allocated(strdup(item));
}

/* Each item is checked as attach would check it. */
static void parse_list(struct list *list, const char *flag, const char *text)
{
	char *copy = allocated(strdup(text)), *rest = copy;
	struct config config = { };

	while (rest) {
		char *item = strsep(&rest, ",");

		item += strspn(item, " ");
		config_add_flag(&config, flag, flag + strlen("--"), item);
		add_item(list, item);
	}
	config_free(&config);
	free(copy);
}

static void parse_addresses(struct scan *scan, const char *text)
{
	char *copy = allocated(strdup(text)), *rest = copy;

	while (rest) {
		char *range = strsep(&rest, ",");
		long first = parse_number("an address", strsep(&range, "-"), 1, MAX_ADDRESS);
		long last = range ? parse_number("its end", range, first, MAX_ADDRESS) : first;

		for (long address = first; address <= last; address++) {
			scan->num_addresses += !scan->addresses[address];
			scan->addresses[address] = true;
		}
	}
	free(copy);
}

static void read_options(struct scan *scan, struct config *port, int argc, char **argv)
{
	int option;

	while ((option = next_option(argc, argv))) {
		if (option == 'a')
			parse_addresses(scan, optarg);
		else if (option == 'b')
			parse_list(&scan->bauds, "--baud", optarg);
		else if (option == 'f')
			parse_list(&scan->formats, "--format", optarg);
		else if (option == 'r')
			config_add_flag(port, "--rs485", "rs485", optarg ?: "on");
		else if (option == 't')
			scan->timeout_ms = parse_number("--timeout", optarg, 1, MAX_TIMEOUT_MS);
		else if (option == 'j' && !scan->json)
			scan->json = put_array(NULL, NULL);
		scan->all_lines |= option == 'l';
		scan->first_only |= option == '1';
	}
	expect_arguments(argc, 0, 1);

	for (unsigned int i = 0; i < scan->formats.count; i++)
		if (scan->formats.items[i][0] != '8')
			usage_error("Modbus needs 8 data bits, not %s", scan->formats.items[i]);
	if (!scan->num_addresses)
		parse_addresses(scan, "1-247");
	if (scan->all_lines && !scan->bauds.count)
		parse_list(&scan->bauds, "--baud", ALL_BAUDS);
	if (scan->all_lines && !scan->formats.count)
		parse_list(&scan->formats, "--format", ALL_FORMATS);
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

static void open_bus(struct scan *scan, struct config *port, const char *name)
{
	if (name)
		port_open_bus(port, name, &scan->bus);
	else
		open_the_only_bus(scan, port);

	scan->converter = converter_of(scan->bus.udev);
	scan->baud_before = device_get(&scan->bus, "baud");
	scan->format_before = device_get(&scan->bus, "word_format");
	if (!scan->bauds.count)
		add_item(&scan->bauds, scan->baud_before);
	if (!scan->formats.count)
		add_item(&scan->formats, scan->format_before);
}

static bool changes_line(const struct scan *scan)
{
	return scan->bauds.count * scan->formats.count > 1 ||
	       strcmp(scan->bauds.items[0], scan->baud_before) ||
	       strcasecmp(scan->formats.items[0], scan->format_before);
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
		if (changes_line(scan) && is_in_use(*display))
			die(EXIT_REFUSED, "%s is in use at %s %s: delete it to try other lines",
			    device_title(*display), scan->baud_before, scan->format_before);
	}
	free_devices(displays);
}

/* The request was a read of BIDISP3_LAYOUT_REGISTER. */
static const char *guess_kind(struct scan *scan, struct leddisplay_modbus *exchange)
{
	if (raw_exception(exchange) == ILLEGAL_FUNCTION)
		return "sem";
	if (raw_has_registers(exchange, 1) && raw_register(exchange, 0) == BIDISP3_LAYOUT)
		return "bidisp3";

	raw_begin(exchange, READ_HOLDING, SIGN_SIZE_REGISTER, 1);
	if (!raw_exchange(&scan->bus, exchange) && raw_has_registers(exchange, 1) &&
	    raw_register(exchange, 0))
		return "guidance-sign";

	return "other";
}

static void print_found(struct scan *scan, unsigned int address, const char *kind)
{
	char *baud = device_get(&scan->bus, "baud");
	char *format = device_get(&scan->bus, "word_format");

	if (scan->json) {
		struct json_object *item = put_object(scan->json, NULL);

		put_number(item, "address", address);
		put_number(item, "baud", strtol(baud, NULL, 10));
		put_text(item, "word_format", format);
		put_text(item, "kind", kind);
	} else {
		if (!scan->found)
			puts("ADDRESS  BAUD     FORMAT  KIND");
		printf("%-8u %-8s %-7s %s\n", address, baud, format, kind);
	}
	scan->found++;
	free(baud);
	free(format);
}

static int probe(struct scan *scan, unsigned int address, const char *baud, const char *format)
{
	struct leddisplay_modbus exchange = {
		.flags = LEDDISPLAY_MODBUS_ONCE, .address = address, .timeout_ms = scan->timeout_ms,
	};
	char caption[64];
	int err;

	snprintf(caption, sizeof(caption), "%s %s, address %u", baud, format, address);
	progress_show(scan->done++, scan->bauds.count * scan->formats.count * scan->num_addresses,
		      caption);

	raw_begin(&exchange, READ_HOLDING, BIDISP3_LAYOUT_REGISTER, 1);
	err = raw_exchange(&scan->bus, &exchange);
	if (err == ETIMEDOUT)
		return 0;

	progress_hide();
	if (err == EBADMSG) {
		complain("%s: a damaged reply; do two devices share that address?", caption);
		return 0;
	}
	if (!err)
		print_found(scan, address, guess_kind(scan, &exchange));

	return err;
}

static int set_line(struct scan *scan, const char *baud, const char *format)
{
	if (!changes_line(scan))
		return 0;

	return device_set(&scan->bus, "baud", baud) ?:
	       device_set(&scan->bus, "word_format", format);
}

static unsigned int round_of(const struct scan *scan, const char *baud, const char *format,
			     unsigned int address)
{
	char line[64];

	if (!scan->all_lines)
		return 0;
	snprintf(line, sizeof(line), "%s/%s", baud, format);

	return (has_word(FACTORY_LINES, line) ? 0 : OTHER_LINE) |
	       (address > MAX_LOW_ADDRESS ? HIGH_ADDRESS : 0);
}

static bool is_finished(const struct scan *scan)
{
	return scan->first_only && scan->found;
}

static int scan_line(struct scan *scan, unsigned int line, unsigned int round)
{
	const char *baud = scan->bauds.items[line / scan->formats.count];
	const char *format = scan->formats.items[line % scan->formats.count];
	unsigned int addresses[MAX_ADDRESS], count = 0;
	int err;

	for (unsigned int address = 1; address <= MAX_ADDRESS; address++)
		if (scan->addresses[address] && round_of(scan, baud, format, address) == round)
			addresses[count++] = address;
	if (!count || scan->is_refused[line])
		return 0;

	err = set_line(scan, baud, format);
	if (err == EINVAL || err == ERANGE) {
		progress_hide();
		complain("passing over %s %s: %s", baud, format, scan->bus.reason);
		scan->is_refused[line] = true;
		scan->done += scan->num_addresses;
		return 0;
	}

	for (unsigned int i = 0; i < count && !err && !is_finished(scan); i++)
		err = stop_requested() ? EINTR : probe(scan, addresses[i], baud, format);

	return err;
}

static unsigned int first_address(const struct scan *scan)
{
	unsigned int address = 1;

	while (!scan->addresses[address])
		address++;

	return address;
}

static enum exit_code scan_lines(struct scan *scan)
{
	unsigned int lines = scan->bauds.count * scan->formats.count;
	enum exit_code code = EXIT_OK;
	int err = 0;

	for (unsigned int i = 0; i < NUM_ROUNDS * lines && !err && !is_finished(scan); i++)
		err = scan_line(scan, i % lines, i / lines);
	progress_hide();
	if (scan->json)
		print_json(scan->json);

	if (err)
		code = report_error(scan->bus.title, err,
				    err == EINTR ? "the scan was interrupted" : scan->bus.reason);
	if (err == ENODEV)
		return code;

	err = set_line(scan, scan->baud_before, scan->format_before);
	if (err)
		return device_report(&scan->bus, err);
	if (code || scan->found)
		return code;

	complain("%s: nothing answers; check power and wiring, swap A and B%s%s", scan->bus.title,
		 scan->num_addresses < MAX_ADDRESS ? ", or try other addresses" : "",
		 changes_line(scan) || scan->converter ? "" : ", or try --all-lines");
	relay_check_mode(first_address(scan));

	return EXIT_SILENT;
}

static void free_list(struct list *list)
{
	while (list->count)
		free(list->items[--list->count]);
}

static enum exit_code scan_bus(int argc, char **argv)
{
	struct config port = { };
	struct scan scan = { };
	enum exit_code code;

	read_options(&scan, &port, argc, argv);
	/* A signal must not leave the bus at another speed. */
	stop_fd();
	open_bus(&scan, &port, argv[optind]);
	if (scan.converter && scan.bauds.count * scan.formats.count > 1)
		usage_error("%s has one line, which is set in the converter", scan.converter);
	protect_displays(&scan);
	code = scan_lines(&scan);

	device_close(&scan.bus);
	free(scan.converter);
	free(scan.baud_before);
	free(scan.format_before);
	free_list(&scan.bauds);
	free_list(&scan.formats);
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

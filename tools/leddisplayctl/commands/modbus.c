// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading and writing the registers of any device. */
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "buses/raw.h"
#include "commands/command.h"
#include "common/json.h"
#include "attach/port.h"
#include "attach/relay.h"

#define MAX_READ	125
#define MAX_WRITE	123
#define MAX_READ_COILS	2000
#define MAX_WRITE_COILS	1968
#define COIL_ON		0xff00

/* The arguments, after the options. */
enum { ARG_VERB, ARG_BUS, ARG_ADDRESS, ARG_REGISTER, ARG_REST };

struct request {
	struct leddisplay_modbus exchange;
	struct config port;
	unsigned int first;
	unsigned int count;
	bool coils;
	bool input;
	bool single;
	bool json;
};

static const char *exception_name(unsigned int code)
{
	static const char *const names[] = {
		[0x01] = "illegal function",
		[0x02] = "illegal data address",
		[0x03] = "illegal data value",
		[0x04] = "device failure",
		[0x05] = "still working",
		[0x06] = "busy",
		[0x08] = "memory parity error",
		[0x0a] = "no path through the gateway",
		[0x0b] = "no reply behind the gateway",
	};

	return code < ARRAY_SIZE(names) && names[code] ? names[code] : "not a standard one";
}

static void build_read(struct request *request, char **args)
{
	unsigned int function = request->input ? READ_INPUT : READ_HOLDING;
	long most = request->coils ? MAX_READ_COILS : MAX_READ;

	if (request->single)
		usage_error("--single is for writing");
	if (request->coils)
		function = request->input ? READ_DISCRETE : READ_COILS;

	request->count = *args ? parse_number("the count", *args, 1, most) : 1;
	raw_begin(&request->exchange, function, request->first, request->count);
}

static void build_coil_write(struct request *request, char **values)
{
	struct leddisplay_modbus *exchange = &request->exchange;
	unsigned int bytes = (request->count + 7) / 8;

	if (request->single) {
		raw_begin(exchange, WRITE_COIL, request->first,
			  parse_number("a coil", *values, 0, 1) ? COIL_ON : 0);
		return;
	}

	raw_begin(exchange, WRITE_COILS, request->first, request->count);
	exchange->request[exchange->request_len++] = bytes;
	for (unsigned int i = 0; i < request->count; i++)
		exchange->request[exchange->request_len + i / 8] |=
			parse_number("a coil", values[i], 0, 1) << i % 8;
	exchange->request_len += bytes;
}

static uint16_t parse_value(const char *text)
{
	return parse_number("a value", text, INT16_MIN, UINT16_MAX);
}

static void build_write(struct request *request, char **values, unsigned int count)
{
	struct leddisplay_modbus *exchange = &request->exchange;

	if (request->input || request->json)
		usage_error("--input and --json are for reading");
	if (request->single && count != 1)
		usage_error("--single writes one value");

	request->count = count;
	if (request->coils) {
		build_coil_write(request, values);
		return;
	}
	if (request->single) {
		raw_begin(exchange, WRITE_SINGLE, request->first, parse_value(*values));
		return;
	}

	raw_begin(exchange, WRITE_MULTIPLE, request->first, count);
	exchange->request[exchange->request_len++] = 2 * count;
	for (; *values; values++)
		raw_append(exchange, parse_value(*values));
}

static void print_registers(const struct request *request)
{
	const struct leddisplay_modbus *exchange = &request->exchange;
	unsigned int (*value)(const struct leddisplay_modbus *exchange, unsigned int index) =
		request->coils ? raw_coil : raw_register;
	struct json_object *document, *values;

	if (!(request->coils ? raw_has_coils : raw_has_registers)(exchange, request->count))
		die(EXIT_SILENT, "the reply of address %u has the wrong length", exchange->address);

	if (!request->json) {
		for (unsigned int i = 0; i < request->count; i++)
			printf("0x%04x 0x%04x %u\n", request->first + i, value(exchange, i),
			       value(exchange, i));
		return;
	}

	document = put_object(NULL, NULL);
	put_number(document, "address", exchange->address);
	put_number(document, "register", request->first);
	values = put_array(document, "values");
	for (unsigned int i = 0; i < request->count; i++)
		put_number(values, NULL, value(exchange, i));
	print_json(document);
}

static void send_request(const char *bus_name, struct request *request)
{
	struct leddisplay_modbus *exchange = &request->exchange;
	struct device bus;
	int err, exception;

	port_open_bus(&request->port, bus_name, &bus);
	err = raw_exchange(&bus, exchange);
	if (err) {
		enum exit_code code = device_report(&bus, err);

		if (err == ETIMEDOUT || err == EBADMSG)
			relay_check_mode(exchange->address);
		exit(code);
	}

	exception = raw_exception(exchange);
	if (exception >= 0)
		die(EXIT_REFUSED, "%s: address %u answers with exception %02X: %s", bus.title,
		    exchange->address, exception, exception_name(exception));
	device_close(&bus);
}

static void read_options(struct request *request, int argc, char **argv)
{
	int option;

	while ((option = next_option(argc, argv))) {
		request->coils |= option == 'c';
		request->input |= option == 'i';
		request->json |= option == 'j';
		request->single |= option == 's';
		if (option == 'b')
			config_add_flag(&request->port, "--baud", "baud", optarg);
		else if (option == 'f')
			config_add_flag(&request->port, "--format", "format", optarg);
		else if (option == 'r')
			config_add_flag(&request->port, "--rs485", "rs485", optarg ?: "on");
		else if (option == 't')
			request->exchange.timeout_ms = parse_number("--timeout", optarg, 1,
								    MAX_TIMEOUT_MS);
	}
}

static enum exit_code access_registers(int argc, char **argv)
{
	struct request request = { };
	bool reading;
	int most_values;
	char **args;

	read_options(&request, argc, argv);
	most_values = request.coils ? MAX_WRITE_COILS : MAX_WRITE;
	args = argv + optind;
	reading = args[ARG_VERB] && !strcasecmp(args[ARG_VERB], "read");
	if (reading)
		expect_arguments(argc, ARG_REST, ARG_REST + 1);
	else if (!args[ARG_VERB] || strcasecmp(args[ARG_VERB], "write"))
		usage_error("modbus is followed by read or write");
	else if (argc - optind > ARG_REST + most_values)
		usage_error("one write takes at most %d values", most_values);
	else
		expect_arguments(argc, ARG_REST + 1, ARG_REST + most_values);

	/* Nobody answers a broadcast, so it cannot be a read. */
	request.exchange.address = parse_number("the address", args[ARG_ADDRESS], reading ? 1 : 0,
						MAX_ADDRESS);
	request.first = parse_number("the register", args[ARG_REGISTER], 0, UINT16_MAX);
	if (reading)
		build_read(&request, args + ARG_REST);
	else
		build_write(&request, args + ARG_REST, argc - optind - ARG_REST);
	if (request.first + request.count - 1 > UINT16_MAX)
		usage_error("there is no register after %d", UINT16_MAX);

	send_request(args[ARG_BUS], &request);
	if (reading)
		print_registers(&request);
	config_free(&request.port);

	return EXIT_OK;
}

static const struct option_row options[] = {
	{ "coils", 'c', NULL, "bits in place of registers: functions 01, 02, 05 and 15" },
	{ "input", 'i', NULL, "read with function 04, not 03" },
	{ "single", 's', NULL, "write with function 06, not 16" },
	{ "timeout", 't', "MS", "in place of the bus's response_timeout_ms" },
	{ "json", 'j', NULL, "print what is read as JSON" },
	{ "baud", 'b', "N", "for a TTY that is not yet a bus, as with attach" },
	{ "format", 'f', "F", "likewise" },
	{ "rs485", 'r', "[=MODE]", "likewise" },
	{ }
};

const struct command modbus_command = {
	.name = "modbus",
	.summary = "read or write the registers of any device on a bus",
	.usage = "Usage: leddisplayctl modbus read [OPTION]... BUS|TTY ADDRESS REGISTER [COUNT]\n"
		 "       leddisplayctl modbus write [OPTION]... BUS|TTY ADDRESS REGISTER VALUE...\n"
		 "Read or write raw registers, in turn with the displays' traffic. It needs root,\n"
		 "but on a bus the group dialout may read.\n"
		 "Registers count from 0. Numbers are decimal, or hexadecimal after 0x.\n"
		 "TTY may be a converter in its raw mode, as tcp://HOST:PORT.\n",
	.options = options,
	.run = access_registers,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* Only reads are sent, and any answer, an exception included, proves a device. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "scan/scan.h"
#include "system/stop.h"
#include "text/progress.h"
#include "text/usage.h"

/* Those of the manuals, the likeliest first. */
#define ALL_BAUDS	"9600,19200,38400,57600,115200,4800,2400,14400,28800,33600,1200,600,300"
#define ALL_FORMATS	"8E1,8N1,8N2,8O1"
#define FACTORY_LINES	"9600/8E1 9600/8N1 9600/8N2 19200/8E1 19200/8N1"
#define MAX_LOW_ADDRESS	16

/* The rounds of --all-lines. Any other scan has only the first. */
enum { OTHER_LINE = 1, HIGH_ADDRESS = 2, NUM_ROUNDS = 4 };

#define BIDISP3_LAYOUT_REGISTER	3
#define BIDISP3_LAYOUT		1
#define SIGN_SIZE_REGISTER	0x1081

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

void scan_take_option(struct scan *scan, struct config *port, int option, const char *value)
{
	if (option == 'a')
		parse_addresses(scan, value);
	else if (option == 'b')
		parse_list(&scan->bauds, "--baud", value);
	else if (option == 'f')
		parse_list(&scan->formats, "--format", value);
	else if (option == 'r')
		config_add_flag(port, "--rs485", "rs485", value ?: "on");
}

void scan_end_options(struct scan *scan)
{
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

void scan_begin(struct scan *scan)
{
	scan->baud_before = device_get(&scan->bus, "baud");
	scan->format_before = device_get(&scan->bus, "word_format");
	if (!scan->bauds.count)
		add_item(&scan->bauds, scan->baud_before);
	if (!scan->formats.count)
		add_item(&scan->formats, scan->format_before);
}

bool scan_changes_line(const struct scan *scan)
{
	return scan->bauds.count * scan->formats.count > 1 ||
	       strcmp(scan->bauds.items[0], scan->baud_before) ||
	       strcasecmp(scan->formats.items[0], scan->format_before);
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
		scan->is_finished = scan->take_find(scan, address, guess_kind(scan, &exchange));

	return err;
}

static int set_line(struct scan *scan, const char *baud, const char *format)
{
	if (!scan_changes_line(scan))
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

	for (unsigned int i = 0; i < count && !err && !scan->is_finished; i++)
		err = stop_requested() ? EINTR : probe(scan, addresses[i], baud, format);

	return err;
}

int scan_run(struct scan *scan)
{
	unsigned int lines = scan->bauds.count * scan->formats.count;
	int err = 0;

	for (unsigned int i = 0; i < NUM_ROUNDS * lines && !err && !scan->is_finished; i++)
		err = scan_line(scan, i % lines, i / lines);
	progress_hide();

	return err;
}

int scan_restore_line(struct scan *scan)
{
	return set_line(scan, scan->baud_before, scan->format_before);
}

static void free_list(struct list *list)
{
	while (list->count)
		free(list->items[--list->count]);
}

void scan_free(struct scan *scan)
{
	device_close(&scan->bus);
	free(scan->baud_before);
	free(scan->format_before);
	free_list(&scan->bauds);
	free_list(&scan->formats);
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Looking for Modbus devices on a bus, at one line after another. */
#ifndef LEDDISPLAYCTL_SCAN_H
#define LEDDISPLAYCTL_SCAN_H

#include "buses/raw.h"
#include "config/config.h"
#include "system/device.h"

#define MAX_LIST	32

struct list {
	char *items[MAX_LIST];
	unsigned int count;
};

struct scan {
	/* The bus is at the line of the find. True ends the scan. */
	bool (*take_find)(struct scan *scan, unsigned int address, const char *kind);
	unsigned int timeout_ms;
	bool all_lines;

	struct device bus;
	bool addresses[MAX_ADDRESS + 1];
	unsigned int num_addresses;
	struct list bauds;
	struct list formats;
	bool is_refused[MAX_LIST * MAX_LIST];	/* by line */
	char *baud_before;
	char *format_before;
	unsigned int done;
	bool is_finished;
};

/* --address, --baud, --format and --rs485, by their first letters. Others are passed over. */
void scan_take_option(struct scan *scan, struct config *port, int option, const char *value);
void scan_end_options(struct scan *scan);

/* Once its bus is open. */
void scan_begin(struct scan *scan);
bool scan_changes_line(const struct scan *scan);

/* These give 0 or an errno. The first leaves the bus at the last line that it has tried. */
int scan_run(struct scan *scan);
int scan_restore_line(struct scan *scan);

/* Closes the bus too. */
void scan_free(struct scan *scan);

#endif

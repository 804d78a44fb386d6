/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading Modbus registers: on a bus of the driver, on a tty, or over TCP. It waits. */
#ifndef SOURCES_REGISTER_READER_H
#define SOURCES_REGISTER_READER_H

#include <modbus.h>

#include "libleddisplay/internal.h"
#include "sources/requests.h"
#include "sources/source.h"

struct register_reader {
	char *path;
	enum modbus_form form;	/* for tcp:// */
	struct request request;	/* its taps are not for the reader */

	struct leddisplay *bus;
	modbus_t *modbus;	/* unused while there is a bus */
	bool is_gone;		/* the bus or the tty is, so it is to be opened anew */
	bool was_silent;
	uint16_t words[MAX_REGISTERS];	/* a coil has one too */
};

/*
 * These two give NULL, or why they have failed. A server need not be there until it is read. If the
 * first leaves it with neither a bus nor libmodbus, its path is that of a tty.
 */
const char *reader_open(struct register_reader *reader);
const char *reader_read(struct register_reader *reader);

/* Takes over @fd. */
void reader_use_tty(struct register_reader *reader, int fd, unsigned int baud);
void reader_close(struct register_reader *reader);

#endif

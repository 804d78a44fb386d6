/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading a Modbus register: on a bus of the driver, on a tty, or by Modbus TCP. */
#ifndef LEDDISPLAYCTL_REGISTER_H
#define LEDDISPLAYCTL_REGISTER_H

#include <modbus.h>
#include <stdint.h>

#include "sources/input.h"
#include "system/device.h"

struct register_source {
	struct input port;	/* its path may also name a bus */
	unsigned int address;
	unsigned int first;
	bool is_input_register;

	struct device bus;
	modbus_t *modbus;	/* NULL on a bus */
	bool is_gone;		/* the bus or the tty is, so it is to be opened anew */
};

/* Each gives NULL, or why it has failed. A server need not be there until it is read. */
const char *register_open(struct register_source *source);
const char *register_read(struct register_source *source, unsigned int count, uint16_t *words);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the device tree says about the buses, whether or not the driver has them. */
#ifndef BUSES_DEVICETREE_H
#define BUSES_DEVICETREE_H

#include <stdbool.h>
#include <stddef.h>

#include "common/line-settings.h"

struct tree_bus {
	char *path;		/* of its node in sysfs */
	const char *name;	/* the part of that within the tree */
	char *rival;		/* the name of another enabled child of its UART, or NULL */
	bool rival_is_bluetooth;
	bool uart_is_disabled;
	bool uart_is_mini;
};

struct tree {
	bool exists;
	bool is_pi5;
	unsigned int older_pi_uarts;	/* bit N: leddisplay-uartN, not its -pi5, is applied */
	struct tree_bus *buses;
	size_t count;
};

void tree_read(struct tree *tree);
void tree_free(struct tree *tree);

/* Of a UART that has a tty, such as ttyAMA0. */
enum rs485_mode tree_rs485_of_tty(const char *tty);

/* For each of these, @bus_node is the real path of a bus's node in sysfs. */
enum rs485_mode tree_rs485(const char *bus_node);

/* Whether the board's udev rules would call the UART /dev/@link, if it had a device node. */
bool tree_gives_link(const char *bus_node, const char *link);

bool tree_has_display(const char *bus_node, unsigned int address);

/* Whether the tree says more of the display at @address than that it is there. */
bool tree_has_options(const char *bus_node, unsigned int address);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The master ties a port to its bus and its displays. Users know it as the bus.
 *
 * Locks nest in this order: the master's config_lock, a display's change_lock,
 * its lock, then any one of the spinlocks.
 */
#ifndef LEDD_MASTER_H
#define LEDD_MASTER_H

#include <linux/mutex.h>

#include "bus/bus.h"
#include "core/node.h"
#include "models/options.h"

/* A copy of a bus's settings, for its properties to work on. */
struct ledd_settings {
	struct ledd_access access;
	struct ledd_link_settings link;
	s32 retries;
	/* Until somebody chooses them, the first display does. */
	bool baud_chosen;
	bool format_chosen;
};

struct ledd_master {
	struct ledd_node node;
	struct ledd_bus bus;
	char port_name[LEDDISPLAY_LABEL_SIZE];

	/* Covers everything below, node.gone, and changes to the settings. */
	struct mutex config_lock;
	struct list_head displays;
	bool baud_chosen;
	bool format_chosen;
};

#define to_master(n)	container_of(n, struct ledd_master, node)

extern const struct ledd_folder ledd_master_folders[];

int ledd_master_exchange(struct ledd_master *master, struct leddisplay_modbus *exchange);

/* With config_lock held. */
int ledd_master_add_display(struct ledd_master *master, const struct ledd_options *options,
			    struct ledd_reason *why);
int ledd_master_delete_display(struct ledd_master *master, u8 address, struct ledd_reason *why);

int ledd_devicetree_configure(struct ledd_master *master, struct fwnode_handle *fwnode,
			      struct ledd_reason *why);
void ledd_devicetree_add_displays(struct ledd_master *master, struct fwnode_handle *fwnode);

#endif

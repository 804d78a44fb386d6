/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A bus ties a port to its scheduler and its displays.
 *
 * Locks nest in this order: the lock of the list of buses, a bus's config_lock,
 * a display's change_lock, its lock, then any one of the spinlocks.
 */
#ifndef LEDD_BUS_H
#define LEDD_BUS_H

#include <linux/mutex.h>

#include "core/node.h"
#include "core/settings.h"
#include "models/options.h"
#include "port/port.h"
#include "scheduler/scheduler.h"

struct ledd_display;

struct ledd_bus {
	struct ledd_node node;
	struct ledd_scheduler sched;
	struct list_head sibling;	/* in the list of buses, and covered by its lock */
	char port_name[LEDDISPLAY_LABEL_SIZE];

	/* Covers everything below, node.gone, and changes to the settings. */
	struct mutex config_lock;
	struct list_head displays;
	bool baud_chosen;
	bool format_chosen;
	bool sleeps;
};

#define to_bus(n)	container_of(n, struct ledd_bus, node)

/*
 * A port may pass bytes to the bus's link from ledd_bus_alloc() until
 * ledd_bus_put(), and is used from ledd_bus_take_port() until ledd_bus_del().
 */
struct ledd_bus *ledd_bus_alloc(struct ledd_port *port, const struct ledd_frontend *frontend,
				struct device *parent, const struct ledd_line *line);
int ledd_bus_take_port(struct ledd_bus *bus);
int ledd_bus_add(struct ledd_bus *bus);
void ledd_bus_send_off(struct ledd_bus *bus);
void ledd_bus_del(struct ledd_bus *bus);
void ledd_bus_put(struct ledd_bus *bus);

int ledd_bus_exchange(struct ledd_bus *bus, struct leddisplay_modbus *exchange);

/* With config_lock held. */
int ledd_bus_add_display(struct ledd_bus *bus, struct ledd_options *options,
			 struct ledd_reason *why);
void ledd_bus_send_off_locked(struct ledd_bus *bus, struct ledd_display *only);

/* The list of buses, which end together at a shutdown, a sleep or an unload. */
void ledd_buses_init(void);
void ledd_buses_exit(void);
void ledd_buses_join(struct ledd_bus *bus);
void ledd_buses_quit(struct ledd_bus *bus);
void ledd_buses_send_off(void);

#endif

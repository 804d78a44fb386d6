/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The two ways in which a port becomes a bus. */
#ifndef LEDD_PROBE_H
#define LEDD_PROBE_H

#include <linux/kconfig.h>

#include "core/bus.h"

struct fwnode_handle;

int ledd_devicetree_configure(struct ledd_bus *bus, struct fwnode_handle *fwnode);
void ledd_devicetree_add_displays(struct ledd_bus *bus, struct fwnode_handle *fwnode);

int ledd_ldisc_register(void);
void ledd_ldisc_unregister(void);

#if IS_ENABLED(CONFIG_SERIAL_DEV_BUS)
int ledd_serdev_register(void);
void ledd_serdev_unregister(void);
#else
static inline int ledd_serdev_register(void) { return 0; }
static inline void ledd_serdev_unregister(void) { }
#endif

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Judging a configuration, and putting it in force on a bus. */
#ifndef LEDDISPLAYCTL_ATTACH_H
#define LEDDISPLAYCTL_ATTACH_H

#include <string.h>

#include "config/config.h"
#include "driver/dry-bus.h"
#include "system/device.h"

#define NUM_ADDRESSES	256

/* Such a port is never a bus of the device tree. */
static inline bool is_adapter_name(const char *port)
{
	return strstr(port, "ttyUSB") || strstr(port, "ttyACM") || strstr(port, "/serial/by-");
}

/*
 * Looks for every mistake that needs no hardware, and leaves the first in config->error. If the
 * port is a bus of the device tree, the displays that are there count too.
 */
bool attach_check(struct config *config, bool warn);

/* The line of the first display that is not on the tree's @bus as @config has it, or NULL. */
const char *attach_missing_display(struct config *config, struct udev_device *bus);

/* By address, the displays that were on the bus before, and stay. */
struct standing {
	bool is_update;
	bool is_kept[NUM_ADDRESSES];
	bool is_live[NUM_ADDRESSES];	/* it has also been given a text */
};

/*
 * Brings a bus that exists in line with @config, and fills in @standing. An update also removes
 * the displays that @config lacks. Exits on failure.
 */
void attach_apply(struct config *config, struct device *bus, struct standing *standing);

/*
 * The "set" lines. The first opens their displays, which may need root. The second frees what that
 * gave, and in an update takes out of the lines what is not new. Both exit on failure.
 */
struct starters *starters_open(const struct config *config, struct udev_device *bus);
void starters_apply(struct starters *all, const struct standing *standing);

/* None of these may come back over the weight that a program has written since. */
bool changes_what_is_read(const char *name);

/* What the driver has accepted on @bus although it is unlikely to work. The caller frees it. */
size_t attach_concerns(struct udev_device *bus, struct concern **concerns);
void attach_warn(const struct config *config, struct udev_device *bus);

#endif

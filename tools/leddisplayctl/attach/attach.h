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

/*
 * Brings a bus that exists in line with @config, and marks in @is_live the addresses of the
 * displays that stay and have been given a text. Exits on failure. An update also removes the
 * displays that @config lacks, and takes out of @config the starting values that are not new.
 */
void attach_apply(struct config *config, struct device *bus, bool is_update, bool *is_live);

/*
 * The "set" lines. The first opens their displays, which may need root. The second frees what that
 * gave. Both exit on failure.
 */
struct starters *starters_open(const struct config *config, struct udev_device *bus);
void starters_apply(struct starters *all, const bool *is_live);

/* What the driver has accepted on @bus although it is unlikely to work. The caller frees it. */
size_t attach_concerns(struct udev_device *bus, struct concern **concerns);
void attach_warn(const struct config *config, struct udev_device *bus);

#endif

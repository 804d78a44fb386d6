/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a configuration would make of a bus, worked out on a dry one. */
#ifndef LEDDISPLAYCTL_PLAN_H
#define LEDDISPLAYCTL_PLAN_H

#include "setup/setup.h"

struct plan {
	struct dry_bus *dry;	/* the configuration's displays in order, then the others kept */
	size_t count;		/* of those */
	/* By address, the displays that the bus has now. */
	bool keep[NUM_ADDRESSES];
	bool remove[NUM_ADDRESSES];
	bool is_live[NUM_ADDRESSES];	/* it is kept, and has been given a text */
};

/* @bus is one of the device tree, or NULL. Free the plan after a failure too. */
bool plan_make(struct plan *plan, struct config *config, struct udev_device *bus);
void plan_free(struct plan *plan);

/* Whether the configuration's @display has yet to be added. */
bool plan_adds(const struct plan *plan, size_t display);

#endif

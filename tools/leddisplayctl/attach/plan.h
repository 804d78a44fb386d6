/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a configuration would make of a bus, worked out on a dry one. */
#ifndef LEDDISPLAYCTL_PLAN_H
#define LEDDISPLAYCTL_PLAN_H

#include "attach/attach.h"

struct plan {
	struct dry_bus *dry;	/* the configuration's displays in order, then the others kept */
	size_t count;		/* of those */
	bool is_update;
	/* By address, the displays that the bus has now. */
	bool keep[NUM_ADDRESSES];
	bool remove[NUM_ADDRESSES];
	bool is_live[NUM_ADDRESSES];	/* it is kept, and has been given a text */
};

/*
 * @bus may be NULL. An update keeps no display that @config lacks, but those of the device tree.
 * Free the plan after a failure too.
 */
bool plan_make(struct plan *plan, struct config *config, struct udev_device *bus, bool is_update);
void plan_free(struct plan *plan);

/* Whether the configuration's @display has yet to be added. */
bool plan_adds(const struct plan *plan, size_t display);

#endif

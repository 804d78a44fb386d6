/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What has been applied to a bus and cannot be read back: the port's mode, and starting values. */
#ifndef LEDDISPLAYCTL_APPLIED_H
#define LEDDISPLAYCTL_APPLIED_H

#include "attach/attach.h"

/* False, with config->error, if @config is another bus's, or changes what only a restart can. */
bool applied_allows(struct config *config, struct udev_device *bus);

/*
 * A note of @config, whose changes are for the displays at @addresses. Opening may need root.
 * Closing saves it. Where none can be kept, an update takes all starting values for new.
 */
struct applied *applied_open(const struct config *config, struct udev_device *bus,
			     const unsigned int *addresses);
void applied_close(struct applied *applied);

/*
 * For a display that stays: takes out of @change what it has had, and what would replace a text
 * that a program has written.
 */
void applied_drop_old(const struct applied *applied, struct config_change *change,
		      struct udev_device *display);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What has been applied to a bus and cannot be read back: the port's mode, and starting values. */
#ifndef LEDDISPLAYCTL_APPLIED_H
#define LEDDISPLAYCTL_APPLIED_H

#include "attach/plan.h"

/* Where no note can be kept, an update takes all starting values for new. */
void applied_note(const struct config *config, struct udev_device *bus);

/* False, with config->error, if @config changes what only the port's holder can. */
bool applied_allows(struct config *config, struct udev_device *bus);

/*
 * Notes @config, and then takes those starting values out of it that the displays which stay have
 * had. A display whose text is still its starting value no longer counts as live in @plan.
 */
void applied_update(struct config *config, struct udev_device *bus, struct plan *plan);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The library's search for displays and buses, with the tool's messages and exit codes. */
#ifndef LEDDISPLAYCTL_DISCOVER_H
#define LEDDISPLAYCTL_DISCOVER_H

#include "common/words.h"
#include "displays/display.h"
#include "survey/listing.h"

struct udev *udev_context(void);

/* All of a class, by ascending number and ending in NULL. */
struct udev_device **list_devices(const char *class);

/* A new reference, or NULL. */
struct udev_device *display_at(struct udev_device *bus, unsigned int address);

/* By number, label or path, as the user wrote it. Exits unless exactly one fits. */
struct udev_device *find_device(const char *name, enum device_kind kind);
/* The same, but gives NULL if none is there. */
struct udev_device *look_for_device(const char *name, enum device_kind kind);
/* The same among a list of all @displays, for many names. A name that two have gives NULL too. */
struct udev_device *pick_display(struct udev_device **displays, const char *name, bool *is_shared);

#endif

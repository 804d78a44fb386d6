/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding a bus by the name of its port, which for a UART of the device tree has no node. */
#ifndef BUSES_PORT_NAMES_H
#define BUSES_PORT_NAMES_H

#include "libleddisplay/internal.h"

/* A new reference, or NULL. The second finds only a bus that the device tree made. */
struct udev_device *bus_on_port(struct udev *udev, const char *path);
struct udev_device *tree_bus_on_port(struct udev *udev, const char *path);

/* For as long as this process lives, a bus on @pty has the name @url too. Or it complains. */
bool note_converter(const char *pty, const char *url);

/* The tcp:// name of its port, as a new string; NULL if it has none. */
char *converter_of(struct udev_device *bus);

/* The path of its node in the device tree, as a new string; NULL for a bus on a tty. */
char *bus_tree_node(struct udev_device *bus);
bool bus_is_of_tree(struct udev_device *bus);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Giving a serial port to the line discipline. A process holds one at most. */
#ifndef LEDDISPLAYCTL_PORT_H
#define LEDDISPLAYCTL_PORT_H

#include "config/config.h"
#include "system/device.h"

/*
 * Attaches the port of @config, opens its bus, and applies the settings and displays. Gives the
 * port's descriptor, which is taken back at exit. Exits on failure. For a converter, relay_start()
 * must follow.
 */
int port_attach(const struct config *config, struct device *bus);

/* From now on a port that is in use is waited for. @when_long is called in place of giving up. */
void port_wait_for_ever(void (*when_long)(void));

/*
 * Opens the bus @name, or the one on the port @name. A port that has none is attached until exit,
 * with the settings of @config. Exits on failure.
 */
void port_open_bus(struct config *config, const char *name, struct device *bus);

#endif

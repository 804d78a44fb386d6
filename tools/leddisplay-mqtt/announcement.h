/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A display as a device of Home Assistant. */
#ifndef LEDDISPLAY_MQTT_ANNOUNCEMENT_H
#define LEDDISPLAY_MQTT_ANNOUNCEMENT_H

#include <leddisplay.h>

#include "config.h"

/* The payload of its discovery, as a new string; NULL if the display has gone. */
char *announcement(const struct config *config, const char *label, struct leddisplay *display);

#endif

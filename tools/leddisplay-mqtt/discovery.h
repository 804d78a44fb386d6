/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Announcing displays to Home Assistant, and taking back those that are gone for good. */
#ifndef LEDDISPLAY_MQTT_DISCOVERY_H
#define LEDDISPLAY_MQTT_DISCOVERY_H

#include <leddisplay.h>

#include "broker.h"

/* These do nothing if the configuration turns discovery off. */
void discovery_subscribe(const struct config *config);
void discovery_announce(const struct config *config, const char *label, struct leddisplay *display);

/* Its announcement is taken back after a while, unless it is announced again first. */
void discovery_miss(const struct config *config, const char *label);
/* Takes back those that are due. First, each is given to @tell_absence once on each connection. */
void discovery_tend_the_missing(void (*tell_absence)(const char *label));

/* Gives true if Home Assistant has started, and wants every announcement again. */
bool discovery_take(const struct config *config, const struct mosquitto_message *message);

#endif

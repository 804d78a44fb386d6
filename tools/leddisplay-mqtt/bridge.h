/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Joining the displays and the broker. */
#ifndef LEDDISPLAY_MQTT_BRIDGE_H
#define LEDDISPLAY_MQTT_BRIDGE_H

#include <stdnoreturn.h>

#include "config.h"

/* Only a signal ends it. The broker then publishes the will, so there is nothing to tidy. */
noreturn void bridge_run(const struct config *config);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One connection to the broker at a time. */
#ifndef LEDDISPLAY_MQTT_BROKER_H
#define LEDDISPLAY_MQTT_BROKER_H

#include <mosquitto.h>

#include "common/loop.h"
#include "config.h"

struct broker_listener {
	void (*take)(const struct mosquitto_message *message);
	/* After anything has come or gone, and at least once a second. */
	void (*tend)(void);
};

/*
 * Waits, and says whether the broker has accepted us. From then on the connection is served by
 * @loop, and stops that when it is lost. Either way, broker_close() follows.
 */
bool broker_connect(struct loop *loop, const struct config *config,
		    const struct broker_listener *listener);
void broker_close(void);

/* These take over @filter and @topic. */
void broker_subscribe(char *filter);
void broker_publish(char *topic, const char *payload, bool retain);

/* Whatever is published now only piles up. */
bool broker_is_behind(void);

#endif

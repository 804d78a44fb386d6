/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One connection to the broker at a time. All of this is for the main thread. */
#ifndef LEDDISPLAY_MQTT_BROKER_H
#define LEDDISPLAY_MQTT_BROKER_H

#include <mosquitto.h>
#include <poll.h>

#include "config.h"

typedef void (*message_taker)(const struct mosquitto_message *message);

/* Says whether the broker has accepted us. Either way, broker_close() follows. */
bool broker_connect(const struct config *config, message_taker take);
void broker_close(void);

/*
 * Waits up to a second for the broker or for @fds, and hands on what has arrived. The first of
 * @fds is left for the broker's. Gives false once the connection is lost.
 */
bool broker_serve(struct pollfd *fds, nfds_t count);

/* These take over @filter and @topic. */
void broker_subscribe(char *filter);
void broker_publish(char *topic, const char *payload, bool retain);

/* Whatever is published now only piles up. */
bool broker_is_behind(void);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The stream of server-sent events: each display at first, and then as it changes. */
#ifndef LEDDISPLAY_GATEWAY_EVENTS_H
#define LEDDISPLAY_GATEWAY_EVENTS_H

#include "http-server.h"
#include "stations.h"

void events_start(struct loop *loop);
void events_join(struct client *client);

void events_note_change(struct station *station);
void events_note_departure(struct station *station);

#endif

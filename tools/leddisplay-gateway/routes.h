/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What each path of HTTP does. */
#ifndef LEDDISPLAY_GATEWAY_ROUTES_H
#define LEDDISPLAY_GATEWAY_ROUTES_H

#include "http-server.h"

void routes_start(const struct gateway_config *config);
void route_request(struct client *client);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a request must show before it is served. Each gives false if it has refused it. */
#ifndef LEDDISPLAY_GATEWAY_GUARDS_H
#define LEDDISPLAY_GATEWAY_GUARDS_H

#include "http-server.h"

/* Against a page elsewhere that has a browser ask us, by its own name or by ours. */
bool check_host_and_origin(struct client *client, const struct gateway_config *config);

bool check_token(struct client *client, const struct gateway_config *config);

#endif

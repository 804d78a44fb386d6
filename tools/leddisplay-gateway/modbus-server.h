/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The connections of Modbus TCP. */
#ifndef LEDDISPLAY_GATEWAY_MODBUS_SERVER_H
#define LEDDISPLAY_GATEWAY_MODBUS_SERVER_H

#include "common/loop.h"
#include "gateway/config.h"

/* Takes over @fd, which is from open_door(), and on which nothing has waited since @since_ms. */
void modbus_server_start(struct loop *loop, const struct door *door, int fd, int64_t since_ms);

#endif

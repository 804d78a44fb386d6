/* SPDX-License-Identifier: GPL-2.0 */
/* Running leddisplay-gateway on loopback, and plain clients for it. */
#ifndef RIG_GATEWAY_H
#define RIG_GATEWAY_H

#include <modbus.h>

#include "run.h"

#define GATEWAY_CONFIG	"/tmp/config"
#define MODBUS_AT	1502
#define HTTP_AT		8080
#define TOKEN		"0123456789abcdefghijklmnopqrstuv"

/* With /tmp/token beside its file. It returns once it listens. */
void gateway_start(struct run *gateway, const char *config);

/* From that address of loopback. Its reads give up after 20 s. */
int dial_from(const char *address, int port);
int dial(int port);

modbus_t *plc_dial(int unit);

/* Function 16, as a frame of Modbus TCP. Gives its size. */
size_t make_write(uint8_t *frame, uint16_t transaction, uint8_t unit, uint16_t first,
		  const uint16_t *words, size_t count);
/* Of the next reply: 0, its exception, or -1 if the connection ends. */
int take_reply(int fd, uint16_t transaction);

#endif

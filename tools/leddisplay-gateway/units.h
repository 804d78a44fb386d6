/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Modbus units: each is a display's registers. */
#ifndef LEDDISPLAY_GATEWAY_UNITS_H
#define LEDDISPLAY_GATEWAY_UNITS_H

#include "delivery.h"
#include "register-map.h"

/* One request, until it is answered. Its maker sets the first five members. */
struct exchange {
	struct modbus_request request;
	struct in6_addr peer;
	int64_t since_ms;		/* it came no earlier */
	void (*done)(struct exchange *exchange);
	void *owner;

	bool is_done;
	enum exception exception;

	unsigned long serial;		/* among its unit's writes */
	unsigned long visit;		/* of its station */
	unsigned int settings;		/* a bit for each that it sends, by its register */
};

void units_start(const struct gateway_config *config);

/* Warns of those that have no expiry there. */
void units_welcome(struct station *station);

/* Carries out any write. Unless it @is_done on return, its @done is called once it is. */
void begin_exchange(struct exchange *exchange);

/* Of one that is done. A read gives what the registers hold now. */
size_t answer_exchange(const struct exchange *exchange, uint8_t frame[MAX_FRAME]);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the gateway's file says. */
#ifndef GATEWAY_CONFIG_H
#define GATEWAY_CONFIG_H

#include <linux/leddisplay.h>

#include "common/memory.h"
#include "gateway/address.h"
#include "values/amount.h"
#include "values/tap.h"

#define GATEWAY_FILE	"/etc/leddisplay/gateway/config"
#define MAX_UNITS	256

/* Where one protocol listens. */
struct door {
	const char *key;		/* "http" or "modbus" */
	unsigned int port;		/* 0 if it does not */
	struct in6_addr address;
	struct network *allowed;	/* NULL for all, which are then on loopback */
};

struct unit_setup {
	unsigned int number;
	const char *origin;
	const char *display;
	char property[LEDDISPLAY_NAME_SIZE];
	int folder_len;			/* of that: 6 for area1/text */
	struct tap tap;
	struct adjustment adjustment;
	bool is_swapped;
	bool has_life_counter;
};

/* A new one is all zeros. */
struct gateway_config {
	struct pool pool;
	struct door http, modbus;
	const char *token;		/* NULL makes HTTP read-only */
	const char *hosts;		/* between blanks */
	const char *allowed;		/* properties, for is_allowed() */
	struct unit_setup *units[MAX_UNITS];	/* by their numbers */
};

/* Gives NULL, or as a new string what is wrong and where. */
char *gateway_config_read(struct gateway_config *config, const char *path);
void gateway_config_free(struct gateway_config *config);

#endif

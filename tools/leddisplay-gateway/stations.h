/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The machine's displays, as they come and go. A station is one of them while it is there. */
#ifndef LEDDISPLAY_GATEWAY_STATIONS_H
#define LEDDISPLAY_GATEWAY_STATIONS_H

#include "displays/display.h"

#define OLD_MODULE	"the driver that is loaded is older than the gateway; reboot"

struct station {
	struct display *display;
	unsigned long visit;		/* no other station has had it */
	char *health;
	int64_t health_ms;		/* since when it has been that, as far as we have seen */
	struct delivery *deliveries;

	bool has_changed;		/* these three are for events.c */
	int64_t surveyed_ms;
	char *told;
	char *identity;			/* these two for identify.c */
	struct wake identity_end;

	struct station *next;
};

struct stations_listener {
	void (*start)(void);		/* after the first search */
	void (*come)(struct station *station);
	void (*change)(struct station *station);	/* what it shows, or its health */
	void (*go)(struct station *station);
};

/* False, with a complaint, if it cannot listen for displays. */
bool stations_start(struct loop *loop, const struct stations_listener *listener);

struct station *first_station(void);
struct station *station_of_number(long long number);

/* By label or number. Gives NULL and sets @reason unless exactly one fits. */
struct station *find_station(const char *name, const char **reason);

#endif

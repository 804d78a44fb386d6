/* SPDX-License-Identifier: GPL-2.0 */
/* The real core/, scheduler/ and models, between a front end and a link of the walk's. */
#ifndef WALK_DRIVER_H
#define WALK_DRIVER_H

#include <uapi/linux/leddisplay.h>

/* The display that meets the faults, and a sound one beside it. Their addresses are 1 and 2. */
enum place { SUBJECT, NEIGHBOUR, PLACES };

enum way {
	WAITING,	/* as through sysfs */
	CLOSING,	/* through a descriptor with O_NONBLOCK, which is then closed */
	ON_DESCRIPTOR,	/* through the subject's one that stays open */
};

struct driver {
	struct ledd_bus *bus;
	struct ledd_node *displays[PLACES];
	struct ledd_ticket *descriptor;

	/* The frame that is on the wire, as an address and a PDU; its length is 0 if none is. */
	const u8 *frame;
	size_t frame_len;
	struct ledd_reply *reply;
	int result;
};

extern struct driver driver;

/* The world has this one. It is called as each frame begins. */
void driver_sends(void);

void driver_start(const char *const lines[PLACES]);
/* Ends the exchange, with that PDU or with none. */
void driver_answer(const u8 *pdu, size_t len);

/* For tasks. @pairs holds names and values in turn, and ends in NULL. */
int driver_set(enum place place, const char *const *pairs, enum way way);
int driver_fsync(void);
int driver_get(const char *name, char text[LEDDISPLAY_TEXT_SIZE]);
void driver_send_off(void);
void driver_suspend(void);
void driver_resume(void);

#endif

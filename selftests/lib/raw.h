/* SPDX-License-Identifier: GPL-2.0 */
/* Modbus with no display model in between. */
#ifndef RIG_RAW_H
#define RIG_RAW_H

#include <linux/leddisplay.h>

#include "rig.h"

/* One PDU through the bus's device. Gives the reply's length or -errno. @reply may be NULL. */
int rig_raw(struct rig *rig, uint8_t address, const void *request, size_t len,
	    uint8_t reply[LEDDISPLAY_MAX_PDU]);

/* For a hook that makes its own replies: sets the two bytes after the first @len. */
void rig_append_crc(uint8_t *frame, size_t len);

#endif

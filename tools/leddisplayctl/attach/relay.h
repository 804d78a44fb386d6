/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A bus behind an RS485-to-Ethernet converter: its port is a pty, whose bytes a thread relays. */
#ifndef LEDDISPLAYCTL_RELAY_H
#define LEDDISPLAYCTL_RELAY_H

#include <stdbool.h>

/*
 * Gives the pty's path. The relay lasts until exit, and resets a connection whose data has waited
 * for @timeout_ms.
 */
const char *relay_open(const char *url, int timeout_ms);

/*
 * Does nothing unless there is a relay. Otherwise the process gives up all privilege, and only then
 * turns to the network. With @may_wait the converter need not be there yet; otherwise that exits.
 */
void relay_start(bool may_wait);

/* An eventfd that counts each time that frames were lost and get through again; -1 if no relay. */
int relay_back_fd(void);
/* Whether it counts one, or will. */
bool relay_has_lost_frames(void);

/*
 * For a bus on which nothing has answered: asks @address once by Modbus TCP, and if that is
 * answered names the converter's mode as the cause. False if there is no converter to ask.
 */
bool relay_check_mode(unsigned int address);

#endif

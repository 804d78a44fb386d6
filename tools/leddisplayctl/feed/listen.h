/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Handing the input's bytes to the reader, with its pauses, and only while they are fresh. */
#ifndef LEDDISPLAYCTL_LISTEN_H
#define LEDDISPLAYCTL_LISTEN_H

#include "feed/state.h"

/* For an input that has just been opened. */
void listen_start(struct feed *feed);

/* At every wake. False at the end of the input, which it closes. */
bool listen_now(struct feed *feed);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A display's address as a message, for a while, so that someone can find it. */
#ifndef LEDDISPLAY_GATEWAY_IDENTIFY_H
#define LEDDISPLAY_GATEWAY_IDENTIFY_H

#include "delivery.h"

/* NULL if it has another message, which may be a STOP that must not end. */
struct delivery *identify(struct station *station, int64_t since_ms);

/* Now, unless another message has taken its place. */
void end_identity(struct station *station);
/* For a station that has gone. */
void forget_identity(struct station *station);

#endif

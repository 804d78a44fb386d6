/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A display's address as a message, for a while, so that someone can find it. */
#ifndef LEDDISPLAY_GATEWAY_IDENTIFY_H
#define LEDDISPLAY_GATEWAY_IDENTIFY_H

#include "delivery.h"

struct delivery *identify(struct station *station, int64_t since_ms);

/* Now, unless another message has taken its place. */
void end_identity(struct station *station);
/* For a station that has gone. */
void forget_identity(struct station *station);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A path that other programs open. */
#ifndef FEED_OFFER_H
#define FEED_OFFER_H

#include <stdbool.h>

/* Gives it to the group dialout, if we may, and keeps everybody else out. Or it complains. */
bool offer_to_dialout(const char *path);

#endif

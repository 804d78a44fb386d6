/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A path that other programs open. */
#ifndef LEDDISPLAYCTL_OFFER_H
#define LEDDISPLAYCTL_OFFER_H

/* Gives it to the group dialout, if we may, and keeps everybody else out. */
void offer_to_dialout(const char *path);

#endif

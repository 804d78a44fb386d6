/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Giving a display the latest line again: while that is held, or when the display comes back. */
#ifndef FEED_REPEAT_H
#define FEED_REPEAT_H

#include "feed/output.h"

/* The output has just been offered a new latest line. */
void repeat_note_line(struct output *output);

/* Its display has come. @latest may be NULL, here and below. */
void repeat_for_newcomer(struct output *output, struct change *latest);

/* A few times a second, and when its status changes. */
void repeat_if_due(struct output *output, struct change *latest);

#endif

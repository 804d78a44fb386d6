/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From what a user calls a scale to its kind. */
#ifndef FEED_SCALE_FILE_H
#define FEED_SCALE_FILE_H

#include "scales/kind.h"

/*
 * A built-in kind; or else one that is made in @room, from a file in /etc/leddisplay or a path with
 * a '/'. NULL with an @error.
 */
const struct scale_kind *load_scale(const char *name, struct scale_kind *room, char **error);

#endif

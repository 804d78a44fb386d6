/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From what a user calls a scale to its kind. */
#ifndef LEDDISPLAYCTL_SCALE_FILE_H
#define LEDDISPLAYCTL_SCALE_FILE_H

#include "scales/kind.h"

/* A built-in kind, then a file in /etc/leddisplay, or a path with a '/'. NULL with an @error. */
const struct scale_kind *load_scale(const char *name, char **error);

#endif

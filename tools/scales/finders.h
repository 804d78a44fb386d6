/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ways to find a frame in a stream: by pictures, and by code where no picture can say it. */
#ifndef SCALES_FINDERS_H
#define SCALES_FINDERS_H

#include "scales/scale.h"

extern const struct frame_finder picture_finder, plain_finder, st_gs_finder, sics_finder,
	toledo_finder, toledo_brasil_finder;

#endif

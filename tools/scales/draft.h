/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A first description of an unknown scale, from a sample and the weight that it showed. */
#ifndef SCALES_DRAFT_H
#define SCALES_DRAFT_H

#include "scales/sample.h"

#define DRAFT_SIZE	2048

/* Gives NULL, and then @draft has been seen to read @shown from @sample. Or else, why not. */
const char *draft_description(const struct sample *sample, const struct reading *shown,
			      char draft[DRAFT_SIZE]);

#endif

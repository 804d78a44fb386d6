/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Saying what came from an input that is not understood, and what it looks like. */
#ifndef SCALES_GUESS_H
#define SCALES_GUESS_H

#include "scales/sample.h"

#define GUESS_SIZE	2048

/* @expected is NULL where lines of text were. But for its name, @guess is printable ASCII. */
void guess_input(const struct sample *sample, const struct scale_kind *expected,
		 char guess[GUESS_SIZE]);

#endif

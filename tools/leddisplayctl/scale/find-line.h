/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Listening to an unknown scale, at one speed and format after another. */
#ifndef LEDDISPLAYCTL_FIND_LINE_H
#define LEDDISPLAYCTL_FIND_LINE_H

#include "scales/sample.h"
#include "sources/input.h"

struct found_line {
	struct sample sample;	/* with no parity left in it */
	unsigned int baud;	/* 0, and a NULL format, for standard input */
	const char *format;
	const struct scale_kind *asked_as;	/* if it spoke only when asked */
};

/*
 * Keeps to the speed and the format of @port, where it has them. If nothing comes, it sends the
 * request of @asker, or with NULL those of the built-in kinds. False if nothing made sense; the
 * sample is then the first that was not empty.
 */
bool find_line(const struct port *port, const struct scale_kind *asker, struct found_line *found);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The parity of seven-bit words, checked and made by us, on a port that is set to eight bits. */
#ifndef SOURCES_PARITY_H
#define SOURCES_PARITY_H

#include <stdbool.h>
#include <stddef.h>

/* A new one is all zeros but for the first two members. */
struct parity {
	bool is_odd;
	bool sends_bit;		/* in the next request, unless an answer tells otherwise */

	unsigned int proof;	/* for so many more bytes, the bit is known to come through */
	bool is_answered;
};

/* For a byte that the port has not marked. Gives the seven bits, or DAMAGED_BYTE. */
char parity_check(struct parity *parity, char byte);

/* For a whole request. */
void parity_add(struct parity *parity, char *bytes, size_t len);

#endif

// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The drivers ch341 and cdc-acm flag no parity error, and the Pi's mini UART has no parity. But
 * 7E1 is as long as 8N1, so on any of them the bit can be read as data.
 *
 * A pty, or a scale's own USB port, has no wire and hands over seven bare bits. Those are known by
 * bit 7, which there is never set, and on a wire is set in every frame.
 */
#include "common/bytes.h"
#include "sources/parity.h"

#define PROOF_BYTES	128

static char with_bit(const struct parity *parity, char byte)
{
	byte &= 0x7f;

	return byte | (__builtin_parity(byte) != parity->is_odd) << 7;
}

char parity_check(struct parity *parity, char byte)
{
	bool is_right = byte == with_bit(parity, byte), is_high = byte & 0x80;

	parity->is_answered = true;
	if (is_right && is_high)
		parity->proof = PROOF_BYTES;
	else if (parity->proof)
		parity->proof--;

	return is_right || (!is_high && !parity->proof) ? byte & 0x7f : DAMAGED_BYTE;
}

/* A scale that has not answered is asked in each way by turns. */
void parity_add(struct parity *parity, char *bytes, size_t len)
{
	if (parity->is_answered || parity->proof)
		parity->sends_bit = parity->proof;
	for (size_t i = 0; parity->sends_bit && i < len; i++)
		bytes[i] = with_bit(parity, bytes[i]);

	parity->sends_bit = !parity->sends_bit;
	parity->is_answered = false;
}

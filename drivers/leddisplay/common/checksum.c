// SPDX-License-Identifier: GPL-2.0-or-later
/* Working a checksum out, and writing it in its form. */
#include "common/checksum.h"

const char *const ledd_checksum_kinds[LEDD_CHECKSUM_KINDS + 1] = {
	[LEDD_XOR] = "xor", [LEDD_SUM] = "sum", [LEDD_NEGSUM] = "negsum",
	[LEDD_NEGSUM7] = "negsum7",
};

const char *const ledd_checksum_forms[LEDD_CHECKSUM_FORMS + 1] = {
	[LEDD_AS_BYTE] = "byte", [LEDD_AS_HEX] = "hex", [LEDD_AS_HEX4] = "hex4",
	[LEDD_AS_LE16] = "le16", [LEDD_AS_NIBBLES] = "nibbles",
};

static unsigned int work_out(struct ledd_checksum checksum, const unsigned char *bytes,
			     unsigned int len)
{
	enum ledd_checksum_kind kind = checksum.kind;
	unsigned int value = checksum.start, i;

	for (i = 0; i < len; i++)
		value = kind == LEDD_XOR ? value ^ bytes[i] : value + bytes[i];
	if (kind == LEDD_NEGSUM7)
		return -value & 0x7f;

	return kind == LEDD_NEGSUM ? -value : value;
}

/* Gives how many bytes it has put in @out, which depends only on the form. Hex is in capitals. */
unsigned int ledd_checksum_spell(struct ledd_checksum checksum, const void *bytes, unsigned int len,
				 void *out)
{
	static const unsigned char lengths[LEDD_CHECKSUM_FORMS] = {
		[LEDD_AS_BYTE] = 1, [LEDD_AS_HEX] = 2, [LEDD_AS_HEX4] = 4, [LEDD_AS_LE16] = 2,
		[LEDD_AS_NIBBLES] = 2,
	};
	const char *digits = checksum.form == LEDD_AS_NIBBLES ? "0123456789:;<=>?" :
								"0123456789ABCDEF";
	unsigned int value = work_out(checksum, bytes, len), count = lengths[checksum.form], i;
	unsigned char *spelt = out;

	for (i = 0; i < count; i++)
		if (checksum.form == LEDD_AS_BYTE || checksum.form == LEDD_AS_LE16)
			spelt[i] = value >> 8 * i;
		else
			spelt[i] = digits[value >> 4 * (count - 1 - i) & 0xf];

	return count;
}

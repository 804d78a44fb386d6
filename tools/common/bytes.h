/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The bytes that mean the same to every source and to everything that reads one. */
#ifndef COMMON_BYTES_H
#define COMMON_BYTES_H

#include <stdbool.h>

#define BYTE_ORDER_MARK	"\ufeff"

#define SOH_BYTE	0x01
#define STX_BYTE	0x02
#define ETX_BYTE	0x03
#define EOT_BYTE	0x04

/* Stands for a byte with a parity or framing error. No frame's weight or status can hold it. */
#define DAMAGED_BYTE	((char)0xff)

static inline bool is_line_end(char byte)
{
	return byte == '\r' || byte == '\n';
}

/* These two are the same in every locale. */
static inline bool is_digit(char byte)
{
	return byte >= '0' && byte <= '9';
}

static inline bool is_letter(char byte)
{
	return (byte >= 'A' && byte <= 'Z') || (byte >= 'a' && byte <= 'z');
}

#endif

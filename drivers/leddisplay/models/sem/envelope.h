/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The markers and the checksum around the data of every one-way protocol. */
#ifndef LEDD_SEM_ENVELOPE_H
#define LEDD_SEM_ENVELOPE_H

#include "models/sem/sem.h"

#define ASCII_SOH	0x01
#define ASCII_STX	0x02
#define ASCII_ETX	0x03
#define ASCII_EOT	0x04
#define ASCII_US	0x1f

/* A marker that is not one byte: "none" at the start, "crlf" at the end. */
#define SEM_MARKER_WORD	0x100

#define SEM_START_OPTION	{ "sem,start-marker", .preset = "02", .syntax = "XX or none" }
#define SEM_END_OPTION		{ "sem,end-marker", .preset = "03", .syntax = "XX or crlf" }

enum sem_checksum {
	SEM_CHECKSUM_NONE,
	SEM_CHECKSUM_XOR0,
	SEM_CHECKSUM_LRC8,
	SEM_CHECKSUM_XOR1,
};

void ledd_sem_use_envelope(struct sem_unit *sem, u16 start, u16 end, enum sem_checksum checksum);
int ledd_sem_read_envelope(struct sem_unit *sem, const struct ledd_options *options,
			   struct ledd_reason *why);

void ledd_sem_open(const struct sem_unit *sem, struct ledd_request *request);
__printf(2, 3) void ledd_sem_printf(struct ledd_request *request, const char *format, ...);
int ledd_sem_put_char(const struct sem_unit *sem, struct ledd_request *request, u8 glyph,
		      bool point, struct ledd_reason *why);
void ledd_sem_close(const struct sem_unit *sem, struct ledd_request *request);

#endif

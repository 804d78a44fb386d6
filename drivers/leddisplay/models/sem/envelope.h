/* SPDX-License-Identifier: GPL-2.0 */
/* The markers and the checksum around the data of every one-way protocol. */
#ifndef LEDD_SEM_ENVELOPE_H
#define LEDD_SEM_ENVELOPE_H

#include "models/sem/sem.h"

#define ASCII_SOH	0x01
#define ASCII_STX	0x02
#define ASCII_ETX	0x03
#define ASCII_EOT	0x04
#define ASCII_US	0x1f

bool ledd_sem_is_marker(const struct sem_envelope *envelope, u8 byte);
void ledd_sem_use_envelope(struct sem_unit *sem, u16 start, u16 end, enum ledd_checksum checksum);
int ledd_sem_read_envelope(struct sem_unit *sem, const struct ledd_options *options,
			   struct ledd_reason *why);

void ledd_sem_open(const struct sem_unit *sem, struct ledd_request *request);
__printf(2, 3) void ledd_sem_printf(struct ledd_request *request, const char *format, ...);
int ledd_sem_put_char(const struct sem_unit *sem, struct ledd_request *request, u8 glyph,
		      bool point, struct ledd_reason *why);
void ledd_sem_close(const struct sem_unit *sem, struct ledd_request *request);

#endif

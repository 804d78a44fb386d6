// SPDX-License-Identifier: GPL-2.0
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/stdarg.h>

#include "models/sem/envelope.h"

static bool is_end_marker(const struct sem_envelope *envelope, u16 byte)
{
	if (envelope->end == LEDD_MARKER_WORD)
		return byte == '\r' || byte == '\n';

	return byte == envelope->end;
}

bool ledd_sem_is_marker(const struct sem_envelope *envelope, u8 byte)
{
	return byte == envelope->start || is_end_marker(envelope, byte);
}

void ledd_sem_use_envelope(struct sem_unit *sem, u16 start, u16 end, enum ledd_checksum checksum)
{
	sem->envelope = (struct sem_envelope){ start, end, checksum };
	sem->unit.end_marker = end == LEDD_MARKER_WORD ? '\n' : end;
	sem->unit.lacks_start_marker = start == LEDD_MARKER_WORD;
	sem->unit.lacks_checksum = checksum == LEDD_CHECKSUM_NONE;
	sem->unit.needs_bit_7 = (start | end) & 0x80;
}

static int check_marker(enum ledd_option option, u16 marker, struct ledd_reason *why)
{
	if (marker == LEDD_MARKER_WORD ||
	    !(isxdigit(marker) || marker == ' ' || marker == '-' || marker == '.'))
		return 0;

	return ledd_fail(why, -EINVAL,
			 "%s cannot be a hex digit, a blank, '-' or '.', which frames hold as data",
			 ledd_option_name(option));
}

int ledd_sem_read_envelope(struct sem_unit *sem, const struct ledd_options *options,
			   struct ledd_reason *why)
{
	u16 start = ledd_option(options, LEDD_OPT_START_MARKER, ASCII_STX);
	u16 end = ledd_option(options, LEDD_OPT_END_MARKER, ASCII_ETX);

	ledd_sem_use_envelope(sem, start, end,
			      ledd_option(options, LEDD_OPT_CHECKSUM, LEDD_CHECKSUM_NONE));
	if (is_end_marker(&sem->envelope, start))
		return ledd_fail(why, -EINVAL, "start-marker and end-marker must differ");

	return check_marker(LEDD_OPT_START_MARKER, start, why) ?:
	       check_marker(LEDD_OPT_END_MARKER, end, why);
}

static void put(struct ledd_request *request, u8 byte)
{
	if (!WARN_ON_ONCE(request->len == sizeof(request->bytes)))
		request->bytes[request->len++] = byte;
}

void ledd_sem_open(const struct sem_unit *sem, struct ledd_request *request)
{
	request->modbus = false;
	request->len = 0;
	if (sem->envelope.start != LEDD_MARKER_WORD)
		put(request, sem->envelope.start);
}

void ledd_sem_printf(struct ledd_request *request, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	request->len += vscnprintf((char *)request->bytes + request->len,
				   sizeof(request->bytes) - request->len, format, args);
	va_end(args);
}

/* A character carries its own point in bit 7. */
int ledd_sem_put_char(const struct sem_unit *sem, struct ledd_request *request, u8 glyph,
		      bool point, struct ledd_reason *why)
{
	u8 byte = glyph | (point ? LEDD_POINT : 0);

	if (ledd_sem_is_marker(&sem->envelope, byte))
		return ledd_fail(why, -ERANGE,
				 "a point on '%c' makes the marker %02X; change menu item %s",
				 glyph, byte, sem_menu_item(sem, "Fn05 or Fn06", "0.5 or 0.6"));

	put(request, byte);
	return 0;
}

static u8 checksum(const struct sem_envelope *envelope, const struct ledd_request *request)
{
	bool skip_start = envelope->checksum == LEDD_CHECKSUM_XOR1 &&
			  envelope->start != LEDD_MARKER_WORD;
	u8 sum = 0, parity = 0;
	unsigned int i;

	for (i = skip_start; i < request->len; i++) {
		sum += request->bytes[i];
		parity ^= request->bytes[i];
	}

	return envelope->checksum == LEDD_CHECKSUM_LRC8 ? -sum : parity;
}

void ledd_sem_close(const struct sem_unit *sem, struct ledd_request *request)
{
	if (sem->envelope.checksum != LEDD_CHECKSUM_NONE)
		ledd_sem_printf(request, "%02X", checksum(&sem->envelope, request));

	if (sem->envelope.end == LEDD_MARKER_WORD)
		ledd_sem_printf(request, "\r\n");
	else
		put(request, sem->envelope.end);
}

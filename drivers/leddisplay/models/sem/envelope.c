// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the markers and the checksum from the options, and wraps a frame in them. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/stdarg.h>
#include <linux/string.h>

#include "models/sem/envelope.h"

static bool is_end_marker(const struct sem_envelope *envelope, u16 byte)
{
	if (envelope->end == SEM_MARKER_WORD)
		return byte == '\r' || byte == '\n';

	return byte == envelope->end;
}

static bool is_marker(const struct sem_envelope *envelope, u8 byte)
{
	return byte == envelope->start || is_end_marker(envelope, byte);
}

void ledd_sem_use_envelope(struct sem_unit *sem, u16 start, u16 end, enum sem_checksum checksum)
{
	struct ledd_markers *markers = &sem->seg.unit.markers;

	sem->envelope = (struct sem_envelope){ start, end, checksum };
	if (start != SEM_MARKER_WORD) {
		markers->start = sem->envelope.opening;
		markers->start_len = scnprintf(sem->envelope.opening, sizeof(sem->envelope.opening),
					       "%c%02X", start, sem->seg.unit.address);
	}
	markers->end = end == SEM_MARKER_WORD ? '\r' << 8 | '\n' : end;
	markers->lacks_address = !sem->seg.unit.address;
	markers->lacks_start = start == SEM_MARKER_WORD;
	markers->lacks_checksum = checksum == SEM_CHECKSUM_NONE;
	if ((start | end) & 0x80)
		markers->needs_8_bits = "a start-marker or end-marker above 7F";
}

/* Returns the marker. @word is what stands for SEM_MARKER_WORD. */
static int read_marker(const struct ledd_options *options, const char *name, const char *word,
		       struct ledd_reason *why)
{
	const char *text = ledd_option_string(options, name);
	u32 marker;

	if (!strcasecmp(text, word))
		return SEM_MARKER_WORD;
	if (strlen(text) != 2 || !isxdigit(text[0]) || kstrtou32(text, 16, &marker))
		return ledd_fail(why, -EINVAL, "%s is two hex digits, or %s", name, word);
	if (isxdigit(marker) || marker == ' ' || marker == '-' || marker == '.')
		return ledd_fail(why, -EINVAL,
				 "%s cannot be a hex digit, a blank, '-' or '.', which frames hold as data",
				 name);

	return marker;
}

int ledd_sem_read_envelope(struct sem_unit *sem, const struct ledd_options *options,
			   struct ledd_reason *why)
{
	int start = read_marker(options, "start-marker", "none", why);
	int end = start < 0 ? start : read_marker(options, "end-marker", "crlf", why);

	if (end < 0)
		return end;

	ledd_sem_use_envelope(sem, start, end, ledd_option(options, "checksum"));
	if (is_end_marker(&sem->envelope, start))
		return ledd_fail(why, -EINVAL, "start-marker and end-marker must differ");

	return 0;
}

static void put(struct ledd_request *request, u8 byte)
{
	if (!WARN_ON_ONCE(request->len == sizeof(request->bytes)))
		request->bytes[request->len++] = byte;
}

void ledd_sem_open(const struct sem_unit *sem, struct ledd_request *request)
{
	request->len = 0;
	if (sem->envelope.start != SEM_MARKER_WORD)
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

	if (is_marker(&sem->envelope, glyph))
		return ledd_fail(why, -EILSEQ, "text holds the frame's marker %02X", glyph);
	if (is_marker(&sem->envelope, byte))
		return ledd_fail(why, -ERANGE,
				 "a point on '%c' makes the marker %02X; change menu item %s",
				 glyph, byte, sem_menu_item(sem, "Fn05 or Fn06", "0.5 or 0.6"));

	put(request, byte);
	return 0;
}

static u8 checksum(const struct sem_envelope *envelope, const struct ledd_request *request)
{
	bool skip_start = envelope->checksum == SEM_CHECKSUM_XOR1 &&
			  envelope->start != SEM_MARKER_WORD;
	u8 sum = 0, parity = 0;
	unsigned int i;

	for (i = skip_start; i < request->len; i++) {
		sum += request->bytes[i];
		parity ^= request->bytes[i];
	}

	return envelope->checksum == SEM_CHECKSUM_LRC8 ? -sum : parity;
}

void ledd_sem_close(const struct sem_unit *sem, struct ledd_request *request)
{
	if (sem->envelope.checksum != SEM_CHECKSUM_NONE)
		ledd_sem_printf(request, "%02X", checksum(&sem->envelope, request));

	if (sem->envelope.end == SEM_MARKER_WORD)
		ledd_sem_printf(request, "\r\n");
	else
		put(request, sem->envelope.end);
}

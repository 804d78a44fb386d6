// SPDX-License-Identifier: GPL-2.0-or-later
/* A line's word format as text, and the times that follow from its speed. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "port/line.h"

/* Modbus states its silences in words of this size, whatever the line uses. */
#define RTU_WORD_BITS		11U
#define RTU_FIXED_ABOVE_BAUD	19200
#define RTU_FIXED_T15		(750 * NSEC_PER_USEC)
#define RTU_FIXED_T35		(1750 * NSEC_PER_USEC)

int ledd_format_parse(const char *word, struct ledd_format *format, struct ledd_reason *why)
{
	if (strlen(word) != 3 || !strchr("78", word[0]) || !strchr("NEO", toupper(word[1])) ||
	    !strchr("12", word[2]))
		return ledd_fail(why, -EINVAL,
				 "the word format is 7 or 8, then N, E or O, then 1 or 2, as in 8E1");

	format->data_bits = word[0] - '0';
	format->parity = toupper(word[1]);
	format->stop_bits = word[2] - '0';

	return 0;
}

static unsigned int word_bits(const struct ledd_format *format)
{
	return 1 + format->data_bits + (format->parity != 'N') + format->stop_bits;
}

/* Rounds up, since every use is a lower bound. */
static ktime_t half_bits(const struct ledd_line *line, unsigned int count)
{
	return DIV_ROUND_UP_ULL((u64)count * (NSEC_PER_SEC / 2), line->baud);
}

ktime_t ledd_line_chars(const struct ledd_line *line, unsigned int count)
{
	return half_bits(line, 2 * count * word_bits(&line->format));
}

/* How long a byte lasts after the UART hands it over, halfway through its first stop bit. */
ktime_t ledd_line_stop_time(const struct ledd_line *line)
{
	return half_bits(line, 2 * line->format.stop_bits - 1);
}

static ktime_t rtu_silence(const struct ledd_line *line, bool scaled, unsigned int half_words,
			   ktime_t fixed)
{
	if (!scaled && line->baud > RTU_FIXED_ABOVE_BAUD)
		return fixed;

	return half_bits(line, half_words * max(word_bits(&line->format), RTU_WORD_BITS));
}

ktime_t ledd_line_t15(const struct ledd_line *line, bool scaled)
{
	return rtu_silence(line, scaled, 3, RTU_FIXED_T15);
}

ktime_t ledd_line_t35(const struct ledd_line *line, bool scaled)
{
	return rtu_silence(line, scaled, 7, RTU_FIXED_T35);
}

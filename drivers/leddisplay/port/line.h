/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A serial line's speed and word format, and the times that follow from them. */
#ifndef LEDD_LINE_H
#define LEDD_LINE_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "common/reason.h"

#define LEDD_MIN_BAUD		50
#define LEDD_MAX_BAUD		20000000

struct ledd_format {
	u8 data_bits;
	char parity;		/* 'N', 'E' or 'O' */
	u8 stop_bits;
};

struct ledd_line {
	u32 baud;
	struct ledd_format format;
};

struct ledd_format_text {
	char text[sizeof("8E1")];
};

static inline struct ledd_format_text ledd_format_text(const struct ledd_format *format)
{
	return (struct ledd_format_text){
		{ '0' + format->data_bits, format->parity, '0' + format->stop_bits }
	};
}

/* As "8E1". It lasts until the end of the statement. */
#define ledd_format_name(format)	(ledd_format_text(format).text)

static inline bool ledd_format_equal(const struct ledd_format *a, const struct ledd_format *b)
{
	return a->data_bits == b->data_bits && a->parity == b->parity &&
	       a->stop_bits == b->stop_bits;
}

int ledd_format_parse(const char *word, struct ledd_format *format, struct ledd_reason *why);
ktime_t ledd_line_chars(const struct ledd_line *line, unsigned int count);
ktime_t ledd_line_stop_time(const struct ledd_line *line);
ktime_t ledd_line_t15(const struct ledd_line *line, bool scaled);
ktime_t ledd_line_t35(const struct ledd_line *line, bool scaled);

#endif

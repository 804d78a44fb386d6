/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a serial line can be set to, by an option or by a file. */
#ifndef COMMON_LINE_SETTINGS_H
#define COMMON_LINE_SETTINGS_H

#include <stdbool.h>
#include <string.h>

#define MIN_INPUT_BAUD	50
#define MAX_INPUT_BAUD	4000000
#define WORD_FORMATS	"7 or 8, then N, E or O, then 1 or 2, as in 7E1"

enum rs485_mode { RS485_OFF, RS485_ON, RS485_INVERTED };

static inline bool is_word_format(const char *format)
{
	return strlen(format) == 3 && strchr("78", format[0]) && strchr("NEOneo", format[1]) &&
	       strchr("12", format[2]);
}

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A tap is one of the values that a source gives: which register it is, or which part of a line.
 * A feed with no sections has one.
 */
#ifndef VALUES_TAP_H
#define VALUES_TAP_H

#include "common/json.h"
#include "values/registers.h"

#define MAX_INVALID	16
#define FOREVER_MS	(INT64_MAX / 2)
#define STANDS_FOR_NONE	"it is one of those that 'invalid' names"

struct register_setup {
	unsigned int address;
	unsigned int first;
	bool is_input;			/* an input register, or a discrete input */
	bool is_coil;
	const struct value_type *type;
	int point;
	int bit;			/* negative for the whole */
};

struct tap {
	struct tap *next;		/* of the same source */
	size_t number;			/* for its owner */

	struct register_setup reg;
	int every_ms;			/* of a register or a file */

	const char *field;
	bool is_partial;		/* a line without that member is passed over */
	bool numbers;

	const char *invalid[MAX_INVALID];
	size_t num_invalid;

	int64_t hold_ms;
	bool holds_from_modification;	/* of its file, and not from the last read of it */
};

/* Its lines are messages that were published, and may have brought line ends of their own. */
static inline bool takes_payloads(const struct tap *tap)
{
	return tap->numbers || tap->field;
}

/* A number that @type can hold, or its bits as in 0x8000 or 8000h. */
bool read_contents(const struct value_type *type, const char *text, uint32_t *bits);

bool has_invalid_contents(const struct tap *tap, const uint16_t *words);
/* Of a line, or a member. */
bool is_invalid(const struct tap *tap, const char *text);

/* Gives NULL and the number, or why there is none. A coil is a word of 0 or 1. */
const char *tap_registers(const struct tap *tap, const uint16_t *words, char text[ROUNDED_SIZE]);

/* A line that taps read. However many they are, it is parsed once. */
struct tapped_line {
	const char *bytes;		/* in the locale's encoding, but JSON is UTF-8 in any */
	struct json_object *document;	/* its owner puts it */
	bool is_parsed;
};

/* Gives a new string. With NULL it sets @fault, unless the line is passed over. */
char *tap_line(const struct tap *tap, struct tapped_line *line, const char **fault);

#endif

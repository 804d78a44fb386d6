/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The fields that all scales' frames have in common: numbers and units. */
#ifndef SCALES_FIELD_H
#define SCALES_FIELD_H

#include <stddef.h>
#include <string.h>

#include "common/bytes.h"
#include "scales/reading.h"

#define MAX_DIGITS		16
#define MAX_WEIGHT_COLUMNS	24

/* What is left to read. The take_*() calls advance it when they succeed. */
struct field {
	const char *pos;
	const char *end;
};

static inline struct field field_of(const char *text)
{
	return (struct field){ text, text + strlen(text) };
}

static inline size_t field_len(struct field field)
{
	return field.end - field.pos;
}

bool is_printable(struct field field);
/* In either case. */
bool is_word(struct field field, const char *word);
void skip_blanks(struct field *field);
bool take_text(struct field *field, const char *text);

/* A number as it was sent. */
struct number {
	char sign;		/* '+', '-', or a blank for none */
	bool negative;
	char digits[MAX_DIGITS];
	size_t count, decimals;
	bool has_point;
	const char *first;	/* where its digits begin, */
	const char *point;	/* where the whole ones end, */
	const char *end;	/* and where all do */
};

/* A sign, and digits with perhaps a point or a comma. Blanks may stand before either. */
bool take_number(struct field *field, struct number *number);

/* The same for all of a weight's @columns. @thousands may group its digits, unless it is 0. */
bool read_columns(struct field columns, bool is_reversed, char thousands, struct number *number);

/* With no leading zeros, and no minus before a zero. */
void spell_weight(struct reading *reading, const struct number *number);

/* The name of a unit of mass as we spell it, or NULL. A lone letter must be a small one. */
const char *find_unit(struct field word);
bool take_unit(struct field *field, struct reading *reading);

/* @name is find_unit()'s. */
void set_unit(struct reading *reading, const char *name);

#endif

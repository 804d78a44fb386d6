/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The options that say where a value comes from and how it is read. A board has them too. */
#ifndef FEED_VALUE_OPTIONS_H
#define FEED_VALUE_OPTIONS_H

#include "sources/source.h"
#include "values/amount.h"

/* Their letters in feed_options. */
#define VALUE_OPTIONS	"ibfxRT.IEBOMLsFaNV*+dH"

/* What each is before any option. From the first option on, the source must not move. */
#define NO_SOURCE	((struct source_setup){ .tap.reg = { .point = -1, .bit = -1 } })
#define NO_ADJUSTMENT	((struct adjustment){ .decimals = -1 })

/* Gives NULL, or as a new string what is wrong. @value must last as long as the others. */
char *take_value_option(struct source_setup *source, struct adjustment *adjustment, int option,
			const char *value);

/* After the last. Gives NULL, or which do not go together. */
const char *find_value_clash(const struct source_setup *source,
			     const struct adjustment *adjustment);

/* The part of that which concerns a number in registers, wherever those are. */
const char *find_number_clash(const struct tap *tap, const struct adjustment *adjustment);

/* Then this chooses its kind, and fills in the defaults. */
void finish_source(struct source_setup *source);

#endif

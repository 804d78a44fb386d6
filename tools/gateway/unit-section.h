/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading a section [unit N] of the gateway's file. */
#ifndef GATEWAY_UNIT_SECTION_H
#define GATEWAY_UNIT_SECTION_H

#include "feed/file.h"
#include "gateway/config.h"

struct unit_reading {
	struct unit_setup *unit;	/* NULL before the first section */
	struct source_setup source;	/* for the keys that a feed has too */
	struct given_options given;
	bool has_text_order, has_life_counter;
};

/* Each gives NULL, or as a new string what is wrong and where. */
char *begin_unit(struct unit_reading *reading, struct gateway_config *config,
		 const struct key_line *line);
char *take_unit_key(struct unit_reading *reading, struct pool *pool, const struct key_line *line);
char *end_unit(struct unit_reading *reading);

#endif

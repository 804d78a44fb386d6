/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a feed is to do: a source, a view of its values, and all that gets them. */
#ifndef FEED_SETUP_H
#define FEED_SETUP_H

#include "sources/source.h"
#include "views/view.h"

#define MAX_DISPLAYS	64

struct feed_setup {
	struct source_setup source;
	struct view view;
	const char *show;		/* its template, which is read after the last option */

	const char *displays[MAX_DISPLAYS];
	size_t num_displays;
	const char *socket_path;
	const char *copy_path;
	/* May be NULL. It gets each reading, and SCALE_NOTHING when the weight comes off. */
	void (*print)(enum scale_result result, const struct reading *reading);

	/* The first mistake with which a feed can still run, as a site's may have for years. */
	char oversight[LEDDISPLAY_ERROR_SIZE];
};

/* Whether a value comes off once nothing vouches for it. Plain lines leave the last one lit. */
static inline bool is_guarded(const struct feed_setup *setup)
{
	const struct source_setup *source = &setup->source;

	return source->scale || source->command || source->file || source->polls ||
	       takes_payloads(&source->tap) || source->tap.hold_ms || source->tap.num_invalid ||
	       setup->view.rules.count || setup->show || has_arithmetic(&setup->view.adjustment);
}

#endif

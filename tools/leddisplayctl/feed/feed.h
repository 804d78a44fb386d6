/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A feed: an input, what makes values of it, and all that gets them. */
#ifndef LEDDISPLAYCTL_FEED_H
#define LEDDISPLAYCTL_FEED_H

#include "feed/poller.h"
#include "scales/kind.h"
#include "sinks/displays.h"

/* Of @input, only the members before the first empty line. */
struct feed_setup {
	struct input input;
	struct poller poller;		/* with --register, the work of the input's child */
	bool polls;
	bool reconnect;

	const struct scale_kind *kind;	/* NULL for lines */
	const char *field;
	bool pairs;
	bool numbers;
	int64_t hold_ms;
	struct rules rules;

	const char *displays[MAX_DISPLAYS];
	size_t num_displays;
	char property[LEDDISPLAY_NAME_SIZE];
	int decimals;
	const char *socket_path;
	const char *copy_path;
	/* May be NULL. It gets each reading, and SCALE_NOTHING when the weight comes off. */
	void (*publish)(enum scale_result result, const struct reading *reading);

	/* The first mistake with which a feed can still run, as a site's may have for years. */
	char oversight[LEDDISPLAY_ERROR_SIZE];
};

/* Whether a value comes off once nothing vouches for it. Plain lines leave the last one lit. */
static inline bool is_guarded(const struct feed_setup *setup)
{
	return setup->kind || setup->field || setup->numbers || setup->hold_ms ||
	       setup->rules.count || setup->input.child.work;
}

/* Until the input ends. */
enum exit_code feed_run(const struct feed_setup *setup);

#endif

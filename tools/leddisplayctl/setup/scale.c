// SPDX-License-Identifier: GPL-2.0-or-later
/* From a scale under two loads to its feed. One load can fit a kind by chance. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "scale/fitting.h"
#include "scales/draft.h"
#include "setup/dialog.h"
#include "setup/files.h"
#include "setup/port.h"

#define FEWEST_LOADS	2
#define MOST_LOADS	4

struct load {
	struct reading shown;
	struct found_line line;
};

struct weighing {
	struct port port;
	struct load loads[MOST_LOADS];
	size_t count;
};

static bool is_new_load(const struct weighing *weighing, const struct reading *shown)
{
	for (size_t i = 0; i < weighing->count; i++)
		if (trial_reads(&(struct trial){ NULL, SCALE_WEIGHT, *shown },
				&weighing->loads[i].shown))
			return false;

	return strpbrk(shown->weight, "123456789");
}

static bool take_load(struct weighing *weighing)
{
	struct load *load = &weighing->loads[weighing->count];
	const struct found_line *first = &weighing->loads[0].line;

	puts(weighing->count ? "Change the load. Best go below zero: tare it, and take it off." :
			       "Set the scale to send continuously, and put a load on it.");
	while (!read_shown(&load->shown, ask(NULL, "What does its indicator show, at rest?")) ||
	       !is_new_load(weighing, &load->shown))
		puts("That must be a new weight other than 0, with no thousands separator.");

	puts("Listening to the scale.");
	if (!find_line(&weighing->port, weighing->count ? first->asked_as : NULL, &load->line)) {
		puts(load->line.sample.len ? "What it sends makes no sense at any usual speed." :
					     "Nothing comes. Check its cable and its menu.");
		return false;
	}
	weighing->port.baud = first->baud;
	weighing->port.format = first->format;
	weighing->count++;

	return true;
}

static bool reads_all(const struct weighing *weighing, const struct scale_kind *kind)
{
	for (size_t i = 0; i < weighing->count; i++) {
		const struct load *load = &weighing->loads[i];
		struct trial trial = sample_try(&load->line.sample, kind);

		if (!fit_is_usable(&trial, &load->line, &load->shown))
			return false;
	}

	return true;
}

/* Gives how many built-in kinds read every load, and one of them. */
static size_t count_kinds(const struct weighing *weighing, const struct scale_kind **kind)
{
	struct trial fits[NUM_BUILT_IN];
	size_t count = sample_survey(&weighing->loads[0].line.sample, SCALE_WEIGHT, fits), left = 0;

	for (size_t i = 0; i < count; i++) {
		if (reads_all(weighing, fits[i].kind)) {
			*kind = fits[i].kind;
			left++;
		}
	}

	return left;
}

/* A draft of one load that reads the others too, or NULL. */
static const char *describe(struct bench *bench, const struct weighing *weighing)
{
	const char *keys = pool_keep(&bench->pool, line_keys(&weighing->loads[0].line)), *text;
	char draft[DRAFT_SIZE];

	for (size_t i = 0; i < weighing->count; i++) {
		const struct load *load = &weighing->loads[i];
		struct scale_kind *kind = pool_new(&bench->pool, sizeof(*kind));

		if (draft_description(&load->line.sample, &load->shown, draft))
			continue;
		text = bench_text(bench, "%s%s", draft, keys);
		if (description_parse(&(struct description){ kind }, text) &&
		    reads_all(weighing, kind))
			return text;
	}

	return NULL;
}

/* Gives the feed's value for "scale", or NULL. */
static const char *find_kind(struct bench *bench, struct weighing *weighing, const char *label)
{
	const struct scale_kind *kind = NULL;
	const char *description, *name;
	size_t kinds;

	do {
		if (!take_load(weighing))
			return NULL;
		kinds = count_kinds(weighing, &kind);
	} while (weighing->count < FEWEST_LOADS || (kinds > 1 && weighing->count < MOST_LOADS));
	if (kinds == 1)
		return kind->name;

	description = kinds ? NULL : describe(bench, weighing);
	if (!description) {
		puts("Setup cannot tell how to read this scale. See scale-descriptions.md.");
		return NULL;
	}
	name = scale_find_kind(label) ? bench_text(bench, "%s-own", label) : label;

	return save_file(bench_text(bench, CONFIG_FOLDER "%s.scale", name), description) ? name :
											   NULL;
}

static bool has_seen_thousands(const struct weighing *weighing)
{
	for (size_t i = 0; i < weighing->count; i++)
		if (llabs(atoll(weighing->loads[i].shown.weight)) >= 1000)
			return true;

	return false;
}

static const char *ask_port(struct bench *bench)
{
	for (;;) {
		const char *port = ask("", "A scale's port, such as /dev/ttyUSB1? Enter for none.");

		if (!*port)
			return NULL;
		if (!access(port, F_OK) && !is_same_port(port, bench->port))
			return pool_keep(&bench->pool, lasting_name(port));
		puts("That is no port, or it is the display's.");
	}
}

bool set_up_scale(struct bench *bench, const char *label, const char **feed)
{
	struct weighing *weighing = pool_new(&bench->pool, sizeof(*weighing));
	const struct port *port = &weighing->port;
	const char *kind, *path, *text;

	weighing->port.path = ask_port(bench);
	if (!port->path)
		return true;
	kind = find_kind(bench, weighing, label);
	if (!kind)
		return false;

	if (!has_seen_thousands(weighing))
		puts("Warning: check a load of 1000 or more too. 1,250 may read as 1.250.");

	text = bench_text(bench, "scale = %s\ninput = %s\nbaud = %u\nformat = %s\ndisplay = %s\n",
			  kind, port->path, port->baud, port->format, label);
	path = bench_text(bench, CONFIG_FOLDER "%s.feed", label);
	*feed = save_file(path, text) ? path : NULL;

	return *feed;
}

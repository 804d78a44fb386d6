// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Options that give the driver's own files their first values. Such an option has its
 * file's name: expire-ms is for expire_ms, band-expire-ms for band/expire_ms, and
 * expire-ms-by-area for that file in each of many areas.
 */
#include <linux/bitmap.h>
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "models/unit.h"

/* One pair of AREAS=VALUE. Colons part them, since a comma ends a parameter in config.txt. */
static int start_pair(const struct ledd_folder *folder, struct ledd_access *access,
		      const char *name, char *pair)
{
	DECLARE_BITMAP(chosen, LEDD_MAX_TEXTS);
	const char *areas = strsep(&pair, "=");
	struct ledd_value value;
	int err;

	if (!pair || bitmap_parselist(areas, chosen, folder->instances) ||
	    bitmap_empty(chosen, folder->instances))
		return ledd_fail(access->why, -EINVAL,
				 "%s takes areas from 0 to %u with their values, as 1-2=VALUE:3=VALUE",
				 name, folder->instances - 1);

	err = ledd_value_parse(access->prop, pair, strlen(pair), &value, access->why) ?:
	      ledd_value_resolve(access->prop, ledd_property_max(access->prop, access->unit),
				 &value, access->why);
	for_each_set_bit(access->instance, chosen, folder->instances)
		err = err ?: access->prop->set(access, &value);

	return err;
}

static int start_pairs(const struct ledd_folder *folder, struct ledd_access *access,
		       const char *name, const char *text)
{
	char *copy = kstrdup(text, GFP_KERNEL), *rest = copy;
	int err = copy ? 0 : ledd_out_of_memory(access->why);

	while (rest && !err)
		err = start_pair(folder, access, name, strsep(&rest, ":"));
	kfree(copy);

	return err;
}

static int start_file(const struct ledd_folder *folder, struct ledd_access *access,
		      const struct ledd_options *options)
{
	const struct ledd_property *prop = access->prop;
	struct ledd_value value = { }, untouched = { };
	char name[LEDDISPLAY_NAME_SIZE];

	if (folder->instances > 1)
		scnprintf(name, sizeof(name), "%s-by-%s", prop->name, folder->name);
	else
		scnprintf(name, sizeof(name), "%s%s%s", folder->name ?: "", folder->name ? "-" : "",
			  prop->name);
	strreplace(name, '_', '-');
	if (!ledd_option_is_set(options, name))
		return 0;
	if (ledd_option_string(options, name))
		return start_pairs(folder, access, name, ledd_option_string(options, name));

	access->instance = folder->first;
	value.number = ledd_option(options, name);
	if (!(prop->needs & ~access->unit->features))
		return prop->set(access, &value);

	prop->get(access, &untouched);
	if (value.number == untouched.number)
		return 0;

	return ledd_fail(access->why, -EINVAL, "%s, set up like this, cannot do %s",
			 ledd_model_name(access->unit->model), name);
}

static int start_folders(const struct ledd_folder *folder, struct ledd_access *access,
			 const struct ledd_options *options)
{
	int err = 0;

	for (; folder->properties; folder++)
		for (access->prop = folder->properties; access->prop->name && !err; access->prop++)
			if (access->prop->flags & LEDD_LOCAL)
				err = start_file(folder, access, options);

	return err;
}

/* The model's come last, so that what is said of area 0 is not undone by a default. */
int ledd_unit_start(struct ledd_unit *unit, struct ledd_state *state,
		    const struct ledd_options *options, struct ledd_reason *why)
{
	struct ledd_access access = { .unit = unit, .state = state, .why = why };

	return start_folders(ledd_unit_folders, &access, options) ?:
	       start_folders(unit->model->folders, &access, options);
}

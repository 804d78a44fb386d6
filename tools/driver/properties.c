// SPDX-License-Identifier: GPL-2.0-or-later
/* Looking a name up in the tables of all models. */
#include "driver/properties.h"
#include "libleddisplay/names.h"
#include "models/table.h"
#include "models/unit.h"

/* Gives what follows the folder in @path, or NULL if that is another's. */
static const char *within(const struct ledd_folder *folder, const char *path)
{
	if (!folder->name)
		return path;
	if (strncmp(path, folder->name, strlen(folder->name)))
		return NULL;
	path += strlen(folder->name);
	if (folder->instances)
		path += strspn(path, "0123456789");

	return *path == '/' ? path + 1 : NULL;
}

static bool is_among(const struct ledd_folder *folder, const char *path)
{
	for (; folder->properties; folder++) {
		const char *name = within(folder, path);

		for (const struct ledd_property *prop = folder->properties; prop->name; prop++)
			if (name && !strcmp(name, prop->name))
				return true;
	}

	return false;
}

bool any_model_has(const char *spelling)
{
	char path[LEDDISPLAY_NAME_SIZE];

	if (!property_name(path, spelling, strlen(spelling)))
		return false;
	for (unsigned int i = 0; i < ledd_model_count; i++)
		if (is_among(ledd_models[i]->folders, path))
			return true;

	return is_among(ledd_unit_folders, path);
}

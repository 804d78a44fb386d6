// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding a scale's description, and reading it. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/key-file.h"
#include "common/memory.h"
#include "feed/scale-file.h"

#define SCALE_PATH	"/etc/leddisplay/%s.scale"

static char *take_key(void *context, const char *origin, const char *key, const char *value)
{
	struct description *description = context;

	if (description_add(description, key, value))
		return NULL;

	return format_text("%s: %s", origin, description->fault);
}

static char *no_such_kind(const char *name, const char *path)
{
	char *kinds = format_text("%s", ""), *error;

	for (size_t i = 0; i < NUM_BUILT_IN; i++) {
		char *so_far = kinds;

		kinds = format_text("%s%s, ", so_far, built_in_kind(i)->name);
		free(so_far);
	}
	error = format_text("--scale is %sor a description, not '%s': there is no %s", kinds, name,
			    path);
	free(kinds);

	return error;
}

const struct scale_kind *load_scale(const char *name, struct scale_kind *room, char **error)
{
	struct description description = { room };
	bool is_path = strchr(name, '/');
	char *path;

	if (scale_find_kind(name))
		return scale_find_kind(name);

	*room = (struct scale_kind){ .name = name };
	path = is_path ? format_text("%s", name) : format_text(SCALE_PATH, name);
	if (!is_path && access(path, F_OK) && errno == ENOENT)
		*error = no_such_kind(name, path);
	else
		*error = key_file_read(path, take_key, &description);
	if (!*error && !description_finish(&description))
		*error = format_text("%s: %s", path, description.fault);
	free(path);

	return *error ? NULL : room;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Flattens a shape's tables into the one list that sysfs and the ioctls share. */
#include <linux/slab.h>

#include "frontend/frontend.h"

static LIST_HEAD(catalogs);
static DEFINE_MUTEX(catalogs_lock);	/* covers the list; a catalog never changes */

/* Counts on from @count, and fills @entries unless that is NULL. */
static unsigned int list_folder(const struct ledd_folder *folder, unsigned int instance,
				u16 features, struct ledd_entry *entries, unsigned int count)
{
	const struct ledd_property *prop;

	for (prop = folder->properties; prop->name; prop++) {
		struct ledd_entry *entry;

		if (prop->needs & ~features)
			continue;
		count++;
		if (!entries)
			continue;

		entry = &entries[count - 1];
		entry->prop = prop;
		entry->instance = folder->first + instance;
		if (folder->name)
			scnprintf(entry->folder, sizeof(entry->folder),
				  folder->instances ? "%s%u" : "%s", folder->name, instance);
	}

	return count;
}

static unsigned int list_shape(const struct ledd_shape *shape, struct ledd_entry *entries)
{
	const struct ledd_folder *tables[] = {
		shape->model_folders, shape->core_folders, ledd_node_folders
	};
	unsigned int count = 0, table, instance;
	const struct ledd_folder *folder;

	for (table = 0; table < ARRAY_SIZE(tables); table++)
		for (folder = tables[table]; folder && folder->properties; folder++)
			for (instance = 0; instance < (folder->instances ?: 1); instance++)
				count = list_folder(folder, instance, shape->features, entries,
						    count);

	return count;
}

static struct ledd_catalog *build(const struct ledd_shape *shape)
{
	unsigned int count = list_shape(shape, NULL);
	struct ledd_catalog *catalog;

	catalog = kvzalloc(struct_size(catalog, entries, count), GFP_KERNEL);
	if (!catalog)
		return NULL;

	catalog->shape = *shape;
	catalog->count = list_shape(shape, catalog->entries);
	catalog->groups = ledd_sysfs_groups(catalog);
	if (!catalog->groups) {
		kvfree(catalog);
		return NULL;
	}

	list_add(&catalog->link, &catalogs);
	return catalog;
}

const struct ledd_catalog *ledd_catalog_get(const struct ledd_shape *shape)
{
	struct ledd_catalog *catalog;

	mutex_lock(&catalogs_lock);
	list_for_each_entry(catalog, &catalogs, link)
		if (catalog->shape.model_folders == shape->model_folders &&
		    catalog->shape.features == shape->features)
			goto unlock;
	catalog = build(shape);
unlock:
	mutex_unlock(&catalogs_lock);

	return catalog;
}

void ledd_catalogs_free(void)
{
	struct ledd_catalog *catalog, *next;

	list_for_each_entry_safe(catalog, next, &catalogs, link) {
		kfree(catalog->groups);
		kvfree(catalog);
	}
}

void ledd_entry_path(const struct ledd_entry *entry, char path[LEDDISPLAY_NAME_SIZE])
{
	scnprintf(path, LEDDISPLAY_NAME_SIZE, "%s%s%s", entry->folder, *entry->folder ? "/" : "",
		  entry->prop->name);
}

const struct ledd_entry *ledd_catalog_find(const struct ledd_catalog *catalog, const char *path)
{
	const char *slash = strchr(path, '/');
	const char *name = slash ? slash + 1 : path;
	size_t folder_len = slash ? slash - path : 0;
	const struct ledd_entry *entry;

	for (entry = catalog->entries; entry < catalog->entries + catalog->count; entry++)
		if (!strcmp(entry->prop->name, name) && strlen(entry->folder) == folder_len &&
		    !strncmp(entry->folder, path, folder_len))
			return entry;

	return NULL;
}

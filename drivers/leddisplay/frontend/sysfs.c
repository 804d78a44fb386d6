// SPDX-License-Identifier: GPL-2.0-or-later
/* A file for each entry of a catalog. */
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "frontend/frontend.h"

static ssize_t entry_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	const struct ledd_entry *entry = container_of(attribute, struct ledd_entry, attribute);
	struct ledd_item item = ledd_entry_item(entry);
	struct ledd_reason why;
	char *text;
	int ret;

	text = kmalloc(LEDDISPLAY_TEXT_SIZE, GFP_KERNEL);
	if (!text)
		return -ENOMEM;

	item.value.text = text;
	ret = ledd_node_get(to_ledd_node(dev), &item, &why) ?: sysfs_emit(buf, "%s\n", text);
	kfree(text);

	return ret;
}

static ssize_t entry_store(struct device *dev, struct device_attribute *attribute, const char *buf,
			   size_t len)
{
	const struct ledd_entry *entry = container_of(attribute, struct ledd_entry, attribute);
	char *bytes;
	int err;

	err = ledd_node_check_size(to_ledd_node(dev), len);
	if (err)
		return err;

	bytes = kmemdup_nul(buf, len, GFP_KERNEL);
	if (!bytes)
		return -ENOMEM;

	err = ledd_node_write(to_ledd_node(dev), ledd_entry_item(entry), bytes, len, NULL);
	kfree(bytes);

	return err ? err : (ssize_t)len;
}

static struct attribute *init_attribute(struct ledd_entry *entry, bool of_bus)
{
	struct device_attribute *attribute = &entry->attribute;

	/* Two lockdep classes, since a write to a bus's file can remove a display's files. */
	sysfs_attr_init(&attribute->attr);
	if (of_bus)
		sysfs_attr_init(&attribute->attr);

	attribute->attr.name = entry->prop->name;
	attribute->attr.mode = (entry->prop->get ? 0444 : 0) |
			       (ledd_property_is_writable(entry->prop) ? 0200 : 0);
	attribute->show = entry_show;
	attribute->store = entry_store;

	return &attribute->attr;
}

static bool starts_group(const struct ledd_catalog *catalog, unsigned int index)
{
	return !index || strcmp(catalog->entries[index].folder, catalog->entries[index - 1].folder);
}

/* One block: the list of groups, the groups, and the list of attributes of each. */
const struct attribute_group **ledd_sysfs_groups(struct ledd_catalog *catalog)
{
	const struct attribute_group **list;
	struct attribute_group *groups;
	unsigned int count = 0, i;
	struct attribute **slot;

	for (i = 0; i < catalog->count; i++)
		count += starts_group(catalog, i);

	list = kzalloc((count + 1) * sizeof(*list) + count * sizeof(*groups) +
		       (catalog->count + count) * sizeof(*slot), GFP_KERNEL);
	if (!list)
		return NULL;
	groups = (void *)(list + count + 1);
	slot = (void *)(groups + count);

	for (count = 0, i = 0; i < catalog->count; i++) {
		struct ledd_entry *entry = &catalog->entries[i];

		if (starts_group(catalog, i)) {
			/* The NULL that ends the group before. */
			slot += !!count;
			groups[count].name = *entry->folder ? entry->folder : NULL;
			groups[count].attrs = slot;
			list[count] = &groups[count];
			count++;
		}
		if (!(entry->prop->flags & LEDD_SENSOR))
			*slot++ = init_attribute(entry, catalog->shape.features & LEDD_IS_BUS);
	}

	return list;
}

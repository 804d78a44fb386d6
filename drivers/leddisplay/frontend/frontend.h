/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ways in from user space. All of them find their properties in a node's catalog. */
#ifndef LEDD_FRONTEND_H
#define LEDD_FRONTEND_H

#include <linux/fs.h>

#include "core/display.h"
#include "core/node.h"

/* One property in one folder. */
struct ledd_entry {
	struct device_attribute attribute;
	const struct ledd_property *prop;
	unsigned int instance;
	char folder[16];	/* empty for the device's own */
};

/* The properties of all the nodes of one shape. It lasts as long as the module. */
struct ledd_catalog {
	struct list_head link;
	struct ledd_shape shape;
	const struct attribute_group **groups;
	unsigned int count;
	struct ledd_entry entries[];
};

/* An open character device. */
struct ledd_file {
	struct ledd_node *node;
	struct ledd_ticket ticket;	/* of its changes that did not wait */
	u32 watches;			/* LEDDISPLAY_WATCH_* */
	unsigned int status_seen;
	unsigned int shown_seen;
	bool is_admin;			/* it is a bus, and its opener may change that */
};

static inline bool ledd_node_is_bus(const struct ledd_node *node)
{
	return node->catalog->shape.features & LEDD_IS_BUS;
}

static inline struct ledd_item ledd_entry_item(const struct ledd_entry *entry)
{
	return (struct ledd_item){ .prop = entry->prop, .instance = entry->instance };
}

const struct ledd_catalog *ledd_catalog_get(const struct ledd_shape *shape);
const struct ledd_entry *ledd_catalog_find(const struct ledd_catalog *catalog, const char *path);
void ledd_entry_path(const struct ledd_entry *entry, char path[LEDDISPLAY_NAME_SIZE]);
void ledd_catalogs_free(void);

const struct attribute_group **ledd_sysfs_groups(struct ledd_catalog *catalog);

extern const struct file_operations ledd_display_fops;
extern const struct file_operations ledd_bus_fops;

long ledd_ioctl(struct file *file, unsigned int cmd, unsigned long arg);

static inline struct ledd_ticket *ledd_file_ticket(struct file *file)
{
	struct ledd_file *lf = file->private_data;

	return file->f_flags & O_NONBLOCK ? &lf->ticket : NULL;
}

#if IS_REACHABLE(CONFIG_HWMON)
int ledd_hwmon_add(struct ledd_node *node);
void ledd_hwmon_del(struct ledd_node *node);
#else
static inline int ledd_hwmon_add(struct ledd_node *node) { return 0; }
static inline void ledd_hwmon_del(struct ledd_node *node) { }
#endif

extern const struct ledd_frontend ledd_frontend;

struct ledd_node *ledd_node_find(dev_t devt);
int ledd_classes_register(const struct file_operations *display_fops,
			  const struct file_operations *bus_fops);
void ledd_classes_unregister(void);

#endif

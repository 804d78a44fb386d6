// SPDX-License-Identifier: GPL-2.0-or-later
/* The two classes, and a node's device in its class. */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/xarray.h>

#include "common/compat.h"
#include "frontend/frontend.h"

struct ledd_class {
	struct class class;
	const char *prefix;	/* of a device's name, before its number */
	unsigned int minors;
	int major;
	struct xarray nodes;	/* by number; its lock keeps a node while it is looked up */
};

static char *display_devnode(LEDD_CLASS_DEVICE *dev, umode_t *mode)
{
	return kasprintf(GFP_KERNEL, "leddisplay%s", dev_name(dev));
}

static char *bus_devnode(LEDD_CLASS_DEVICE *dev, umode_t *mode)
{
	return kasprintf(GFP_KERNEL, "leddisplay-%s", dev_name(dev));
}

/* Takes no lock, since news is announced with the display's held. */
static int display_uevent(LEDD_CLASS_DEVICE *dev, struct kobj_uevent_env *env)
{
	const struct ledd_display *display = container_of(dev, struct ledd_display, node.dev);
	const struct ledd_unit *unit = display->unit;

	return add_uevent_var(env, "LEDDISPLAY_MODEL=%s", ledd_model_name(unit->model)) ?:
	       add_uevent_var(env, "LEDDISPLAY_ADDRESS=%u", unit->address) ?:
	       add_uevent_var(env, "LEDDISPLAY_LABEL=%s", unit->label) ?:
	       add_uevent_var(env, "LEDDISPLAY_LINK=%s", ledd_link_names[READ_ONCE(unit->link)]) ?:
	       add_uevent_var(env, "LEDDISPLAY_HEALTH=%s",
			      ledd_health_names[READ_ONCE(unit->health)]);
}

static void node_release(struct device *dev)
{
	to_ledd_node(dev)->ops->release(to_ledd_node(dev));
}

static struct ledd_class displays = {
	.class = { .name = "leddisplay", .devnode = display_devnode, .dev_uevent = display_uevent },
	.prefix = "",
	.minors = 4096,
};

static struct ledd_class buses = {
	.class = { .name = "leddisplay_bus", .devnode = bus_devnode },
	.prefix = "bus",
	.minors = 256,
};

static struct ledd_class *class_of(const struct ledd_node *node)
{
	return ledd_node_is_bus(node) ? &buses : &displays;
}

static int node_init(struct ledd_node *node, const struct ledd_shape *shape, struct device *parent)
{
	struct ledd_class *class;
	u32 number;
	int err;

	node->catalog = ledd_catalog_get(shape);
	if (!node->catalog)
		return -ENOMEM;

	class = class_of(node);
	err = xa_alloc(&class->nodes, &number, NULL, XA_LIMIT(0, class->minors - 1), GFP_KERNEL);
	if (err)
		return err;

	node->number = number;
	device_initialize(&node->dev);
	device_set_pm_not_required(&node->dev);
	node->dev.class = &class->class;
	node->dev.parent = parent;
	node->dev.devt = MKDEV(class->major, number);
	node->dev.groups = node->catalog->groups;
	node->dev.release = node_release;

	return 0;
}

static int node_add(struct ledd_node *node)
{
	struct ledd_class *class = class_of(node);

	return dev_set_name(&node->dev, "%s%u", class->prefix, node->number) ?:
	       xa_err(xa_store(&class->nodes, node->number, node, GFP_KERNEL)) ?:
	       device_add(&node->dev) ?: ledd_hwmon_add(node);
}

/* Returns the node with a reference to its device, or NULL. */
struct ledd_node *ledd_node_find(dev_t devt)
{
	struct ledd_class *class = MAJOR(devt) == buses.major ? &buses : &displays;
	struct ledd_node *node;

	xa_lock(&class->nodes);
	node = xa_load(&class->nodes, MINOR(devt));
	if (node)
		get_device(&node->dev);
	xa_unlock(&class->nodes);

	return node;
}

/* Two limits, so that a bus full of displays that come up hides no trouble. */
static void log_health(struct ledd_node *node)
{
	const struct ledd_unit *unit = to_display(node)->unit;

	if (unit->health < LEDD_HAS_EXPIRED)
		dev_warn_ratelimited(&node->dev, "address %u: health is %s\n", unit->address,
				     ledd_health_names[unit->health]);
	else
		dev_info_ratelimited(&node->dev, "address %u: health is %s\n", unit->address,
				     ledd_health_names[unit->health]);
}

static void notify_shown(struct ledd_node *node, u16 texts)
{
	const struct ledd_catalog *catalog = node->catalog;
	const struct ledd_entry *entry;

	for (entry = catalog->entries; entry < catalog->entries + catalog->count; entry++)
		if ((entry->prop->flags & LEDD_SHOWN) && (texts & BIT(entry->instance)))
			sysfs_notify(&node->dev.kobj, *entry->folder ? entry->folder : NULL,
				     entry->prop->name);
}

static void node_announce(struct ledd_node *node, const struct ledd_news *news)
{
	if (news->status) {
		WRITE_ONCE(node->status_changes, node->status_changes + 1);
		sysfs_notify(&node->dev.kobj, NULL, "status");
	}
	if (news->health) {
		sysfs_notify(&node->dev.kobj, NULL, "health");
		log_health(node);
	}
	if (news->shown)
		notify_shown(node, news->shown);
	if (news->shown || news->health)
		WRITE_ONCE(node->shown_changes, node->shown_changes + 1);
	if (news->status || news->shown || news->health)
		wake_up_all(&node->wait);
	if (news->is_for_udev)
		kobject_uevent(&node->dev.kobj, KOBJ_CHANGE);
}

static void node_del(struct ledd_node *node)
{
	ledd_hwmon_del(node);
	if (device_is_registered(&node->dev))
		device_del(&node->dev);
}

/* The number is free at once, so a display that is plugged in again gets it back. */
static void node_put(struct ledd_node *node)
{
	xa_erase(&class_of(node)->nodes, node->number);
	put_device(&node->dev);
}

const struct ledd_frontend ledd_frontend = {
	.init = node_init,
	.add = node_add,
	.announce = node_announce,
	.del = node_del,
	.put = node_put,
};

static int register_class(struct ledd_class *class, const struct file_operations *fops)
{
	int err;

	xa_init_flags(&class->nodes, XA_FLAGS_ALLOC);
	class->major = __register_chrdev(0, 0, class->minors, class->class.name, fops);
	if (class->major < 0)
		return class->major;

	err = class_register(&class->class);
	if (err)
		__unregister_chrdev(class->major, 0, class->minors, class->class.name);

	return err;
}

static void unregister_class(struct ledd_class *class)
{
	class_unregister(&class->class);
	__unregister_chrdev(class->major, 0, class->minors, class->class.name);
	xa_destroy(&class->nodes);
}

int ledd_classes_register(const struct file_operations *display_fops,
			  const struct file_operations *bus_fops)
{
	int err = register_class(&buses, bus_fops);

	if (err)
		return err;

	err = register_class(&displays, display_fops);
	if (err)
		unregister_class(&buses);

	return err;
}

void ledd_classes_unregister(void)
{
	unregister_class(&displays);
	unregister_class(&buses);
	ledd_catalogs_free();
}

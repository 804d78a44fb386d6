/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A node is a display or a bus as the front ends see it: a device with properties. */
#ifndef LEDD_NODE_H
#define LEDD_NODE_H

#include <linux/device.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "common/property.h"

struct ledd_catalog;

/* A feature beside those of the models. */
#define LEDD_IS_BUS	BIT(15)

/* What has changed of a display. */
struct ledd_news {
	bool status;
	bool health;
	u16 shown;		/* a bit for each text of which something else may be lit */
	bool is_for_udev;	/* the link or the health has, now or since udev was last told */
};

struct ledd_node_ops {
	int (*get)(struct ledd_node *node, struct ledd_item *item, struct ledd_reason *why);
	int (*set)(struct ledd_node *node, struct ledd_change *change);
	int (*limit)(struct ledd_node *node, const struct ledd_property *prop);
	void (*describe)(struct ledd_node *node, struct leddisplay_info *info);
	void (*release)(struct ledd_node *node);
};

/* Which properties a node has. Nodes of one shape share their description. */
struct ledd_shape {
	const struct ledd_folder *model_folders;
	const struct ledd_folder *core_folders;
	u16 features;
};

/**
 * struct ledd_frontend - how a node appears to user space
 * @init: gives it a number and a device
 * @add: makes it appear. Even after a failure the owner marks it as gone, and calls @del.
 * @announce: there is @news of it. The owner's lock is held, and it is not gone.
 * @del: waits for reads and writes in sysfs, so those who block must have been released
 * @put: frees its number, and lets go of its device
 */
struct ledd_frontend {
	int (*init)(struct ledd_node *node, const struct ledd_shape *shape, struct device *parent);
	int (*add)(struct ledd_node *node);
	void (*announce)(struct ledd_node *node, const struct ledd_news *news);
	void (*del)(struct ledd_node *node);
	void (*put)(struct ledd_node *node);
};

struct ledd_node {
	struct device dev;
	const struct ledd_node_ops *ops;
	const struct ledd_frontend *frontend;
	const struct ledd_catalog *catalog;
	struct device *hwmon;
	atomic64_t *counters;
	unsigned int number;

	/* Written under the owner's lock, before waking @wait. */
	bool gone;
	unsigned int status_changes;
	unsigned int shown_changes;	/* those of health too */
	wait_queue_head_t wait;

	spinlock_t error_lock;		/* covers last_error */
	struct ledd_reason last_error;
};

#define to_ledd_node(d)	container_of(d, struct ledd_node, dev)

extern const struct ledd_folder ledd_node_folders[];

int ledd_node_get(struct ledd_node *node, struct ledd_item *item, struct ledd_reason *why);
int ledd_node_set(struct ledd_node *node, struct ledd_change *change);
int ledd_node_check_size(struct ledd_node *node, size_t len);
int ledd_node_write(struct ledd_node *node, struct ledd_item item, char *bytes, size_t len,
		    struct ledd_ticket *ticket);
void ledd_node_note(struct ledd_node *node, const char *error);
int ledd_node_record(struct ledd_node *node, int err, const struct ledd_reason *why);
int ledd_node_recall(struct ledd_node *node, int err, struct ledd_reason *why);

static inline int ledd_node_is_gone(struct ledd_reason *why)
{
	return ledd_fail(why, -ENODEV, "the device is gone");
}

/* Once this has succeeded the owner lets go with ledd_node_put(), and @ops->release follows. */
static inline int ledd_node_init(struct ledd_node *node, const struct ledd_node_ops *ops,
				 const struct ledd_frontend *frontend,
				 const struct ledd_shape *shape, struct device *parent)
{
	node->ops = ops;
	node->frontend = frontend;
	init_waitqueue_head(&node->wait);
	spin_lock_init(&node->error_lock);

	return frontend->init(node, shape, parent);
}

static inline void ledd_node_put(struct ledd_node *node)
{
	node->frontend->put(node);
}

#endif

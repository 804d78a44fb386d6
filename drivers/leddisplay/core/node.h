/* SPDX-License-Identifier: GPL-2.0 */
/* A node is a display or a bus as the front ends see it: a device with properties. */
#ifndef LEDD_NODE_H
#define LEDD_NODE_H

#include <linux/device.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "common/property.h"

struct ledd_catalog;
struct ledd_ticket;

/* A feature beside those of the models. */
#define LEDD_IS_BUS	BIT(15)

/* One property of one node, with a value to set or room to get it. */
struct ledd_item {
	const struct ledd_property *prop;
	unsigned int instance;
	struct ledd_value value;
};

/**
 * struct ledd_change - values to be set together, all or none
 * @items: the values, which setting may cut up
 * @count: how many
 * @ticket: follows the change in place of a caller that will not wait; or NULL
 * @failed: on failure, the index of the item at fault, or @count
 * @why: on failure, the reason
 */
struct ledd_change {
	struct ledd_item *items;
	unsigned int count;
	struct ledd_ticket *ticket;
	unsigned int failed;
	struct ledd_reason why;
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
	const struct ledd_folder *model_folders;	/* NULL for a bus */
	const struct ledd_folder *core_folders;
	u16 features;
};

struct ledd_node {
	struct device dev;
	const struct ledd_node_ops *ops;
	const struct ledd_catalog *catalog;
	struct device *hwmon;
	atomic64_t *counters;
	unsigned int number;

	/* Written under the owner's lock, before waking @wait. */
	bool gone;
	unsigned int status_changes;
	wait_queue_head_t wait;

	spinlock_t error_lock;		/* covers last_error */
	struct ledd_reason last_error;
};

#define to_node(d)	container_of(d, struct ledd_node, dev)

extern const struct ledd_folder ledd_node_folders[];

int ledd_node_get(struct ledd_node *node, struct ledd_item *item, struct ledd_reason *why);
int ledd_node_set(struct ledd_node *node, struct ledd_change *change);
int ledd_node_record(struct ledd_node *node, int err, const struct ledd_reason *why);
int ledd_node_recall(struct ledd_node *node, int err, struct ledd_reason *why);

static inline int ledd_node_is_gone(struct ledd_reason *why)
{
	return ledd_fail(why, -ENODEV, "the device is gone");
}

/*
 * What the front ends do for the core. Once ledd_node_init() has succeeded, the
 * owner lets go with ledd_node_put(), and the last user calls @ops->release.
 */
int ledd_node_init(struct ledd_node *node, const struct ledd_node_ops *ops,
		   const struct ledd_shape *shape, struct device *parent);
int ledd_node_add(struct ledd_node *node);
void ledd_node_announce(struct ledd_node *node, bool link_changed);
void ledd_node_del(struct ledd_node *node);
void ledd_node_put(struct ledd_node *node);

#endif

// SPDX-License-Identifier: GPL-2.0
/* What displays and buses have in common: the rules of access, last_error and statistics. */
#include <linux/kernel.h>

#include "core/node.h"
#include "link/link.h"

/* Keeps the reason for last_error if @err is a failure, and returns @err. */
int ledd_node_record(struct ledd_node *node, int err, const struct ledd_reason *why)
{
	if (!err || err == -ERESTARTSYS)
		return err;

	spin_lock(&node->error_lock);
	strscpy(node->last_error.text, why->text, sizeof(node->last_error.text));
	spin_unlock(&node->error_lock);

	return err;
}

/* The reverse, for a failure that another thread met. */
int ledd_node_recall(struct ledd_node *node, int err, struct ledd_reason *why)
{
	spin_lock(&node->error_lock);
	*why = node->last_error;
	spin_unlock(&node->error_lock);

	return err;
}

/* @item->value.text has room for LEDDISPLAY_TEXT_SIZE, and is filled for every type. */
int ledd_node_get(struct ledd_node *node, struct ledd_item *item, struct ledd_reason *why)
{
	int err;

	if (!item->prop->get)
		return ledd_fail(why, -EACCES, "%s can only be written", item->prop->name);

	item->value = (struct ledd_value){ .text = item->value.text };
	err = node->ops->get(node, item, why);
	if (err)
		return ledd_node_record(node, err, why);

	ledd_value_spell(item->prop, &item->value);
	return 0;
}

static int check_access(struct ledd_change *change)
{
	for (change->failed = 0; change->failed < change->count; change->failed++) {
		const struct ledd_property *prop = change->items[change->failed].prop;

		if (!ledd_property_is_writable(prop))
			return ledd_fail(&change->why, -EACCES, "%s can only be read", prop->name);
		if ((prop->flags & LEDD_COMMAND) && change->count > 1)
			return ledd_fail(&change->why, -EINVAL, "%s is a command and is set alone",
					 prop->name);
	}

	return 0;
}

int ledd_node_set(struct ledd_node *node, struct ledd_change *change)
{
	int err = check_access(change) ?: node->ops->set(node, change);

	return ledd_node_record(node, err, &change->why);
}

static int last_error_get(const struct ledd_access *access, struct ledd_value *value)
{
	struct ledd_reason last;

	ledd_node_recall(access->node, 0, &last);
	ledd_value_print(value, "%s", last.text);

	return 0;
}

static int counter_get(const struct ledd_access *access, struct ledd_value *value)
{
	value->number = atomic64_read(&access->node->counters[access->prop->id]);
	return 0;
}

static const struct ledd_property node_properties[] = {
	{ .name = "last_error", .type = LEDD_TEXT, .get = last_error_get },
	{ }
};

#define COUNTER(file, counter)							\
	.name = (file), .type = LEDD_COUNT, .id = (counter), .get = counter_get

static const struct ledd_property statistics[] = {
	{ COUNTER("frames_sent", LEDD_FRAMES_SENT) },
	{ COUNTER("replies", LEDD_REPLIES) },
	{ COUNTER("exceptions", LEDD_EXCEPTIONS) },
	{ COUNTER("timeouts", LEDD_TIMEOUTS) },
	{ COUNTER("damaged_replies", LEDD_DAMAGED_REPLIES) },
	{ COUNTER("retries", LEDD_RETRIES) },
	{ COUNTER("partial_frames", LEDD_PARTIAL_FRAMES), .needs = LEDD_IS_BUS },
	{ COUNTER("stray_replies", LEDD_STRAY_REPLIES), .needs = LEDD_IS_BUS },
	{ COUNTER("noise_bytes", LEDD_NOISE_BYTES), .needs = LEDD_IS_BUS },
	{ COUNTER("echoes", LEDD_ECHOES), .needs = LEDD_IS_BUS },
	{ COUNTER("busy_line", LEDD_BUSY_LINE), .needs = LEDD_IS_BUS },
	{ }
};

const struct ledd_folder ledd_node_folders[] = {
	{ .properties = node_properties },
	{ .name = "statistics", .properties = statistics },
	{ }
};

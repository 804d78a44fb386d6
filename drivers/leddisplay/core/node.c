// SPDX-License-Identifier: GPL-2.0-or-later
/* What displays and buses have in common: the rules of access, last_error and statistics. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "core/node.h"
#include "link/link.h"

/* Sets last_error. */
void ledd_node_note(struct ledd_node *node, const char *error)
{
	spin_lock(&node->error_lock);
	strscpy(node->last_error.text, error, sizeof(node->last_error.text));
	spin_unlock(&node->error_lock);
}

/* Keeps the reason for last_error if @err is a failure, and returns @err. */
int ledd_node_record(struct ledd_node *node, int err, const struct ledd_reason *why)
{
	if (err && err != -ERESTARTSYS && err != -EAGAIN)
		ledd_node_note(node, why->text);

	return err;
}

/* The reverse, for a caller that has the node to itself. */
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
	/* That the driver has no copy is no fault of the display's. */
	if (err)
		return item->no_frame ? err : ledd_node_record(node, err, why);

	ledd_value_spell(item->prop, &item->value);
	return 0;
}

int ledd_node_set(struct ledd_node *node, struct ledd_change *change)
{
	int err = ledd_change_check_access(change) ?: node->ops->set(node, change);

	return ledd_node_record(node, err, &change->why);
}

/* sysfs would cut a longer write into pieces, each of which would be taken for a value. */
int ledd_node_check_size(struct ledd_node *node, size_t len)
{
	struct ledd_reason why;

	if (len < LEDDISPLAY_TEXT_SIZE)
		return 0;

	ledd_explain(&why, "a value is at most %d bytes", LEDDISPLAY_TEXT_SIZE - 1);
	return ledd_node_record(node, -ERANGE, &why);
}

/* Sets one property from text. @bytes has room for a NUL after its @len bytes. */
int ledd_node_write(struct ledd_node *node, struct ledd_item item, char *bytes, size_t len,
		    struct ledd_ticket *ticket)
{
	struct ledd_change change = { .items = &item, .count = 1, .ticket = ticket };
	int err;

	err = ledd_value_parse(item.prop, bytes, len, &item.value, &change.why);
	if (err)
		return ledd_node_record(node, err, &change.why);

	return ledd_node_set(node, &change);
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
	{ COUNTER("slowest_reply_us", LEDD_SLOWEST_REPLY_US) },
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

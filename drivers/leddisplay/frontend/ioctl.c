// SPDX-License-Identifier: GPL-2.0-or-later
/* The ioctls of both character devices. */
#include <linux/nospec.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "common/text.h"
#include "core/bus.h"
#include "frontend/frontend.h"

/* The sizes are part of the ioctl numbers, and must not depend on the ABI. */
static_assert(sizeof(struct leddisplay_info) == 160);
static_assert(sizeof(struct leddisplay_property) == 224);
static_assert(sizeof(struct leddisplay_value) == 4168);
static_assert(sizeof(struct leddisplay_values) == 192);
static_assert(sizeof(struct leddisplay_dots) == 1048);
static_assert(sizeof(struct leddisplay_result) == 192);
static_assert(sizeof(struct leddisplay_modbus) == 544);

#define is_zero(array)		(!memchr_inv(array, 0, sizeof(array)))
#define is_terminated(array)	memchr(array, '\0', sizeof(array))

static int get_info(struct ledd_node *node, void __user *arg)
{
	struct leddisplay_info info = {
		.number = node->number,
		.num_properties = node->catalog->count,
	};

	node->ops->describe(node, &info);

	return copy_to_user(arg, &info, sizeof(info)) ? -EFAULT : 0;
}

static u32 user_type(const struct ledd_property *prop)
{
	if (ledd_property_is_text(prop))
		return LEDDISPLAY_TYPE_TEXT;
	if (prop->type == LEDD_BOOL)
		return LEDDISPLAY_TYPE_BOOL;

	return prop->type == LEDD_ENUM ? LEDDISPLAY_TYPE_ENUM : LEDDISPLAY_TYPE_INT;
}

static int get_property(struct ledd_node *node, void __user *arg)
{
	const struct ledd_catalog *catalog = node->catalog;
	const struct ledd_property *prop;
	const struct ledd_entry *entry;
	struct leddisplay_property out;

	if (copy_from_user(&out, arg, sizeof(out)))
		return -EFAULT;
	if (!is_zero(out.reserved) || out.index >= catalog->count)
		return -EINVAL;

	entry = &catalog->entries[array_index_nospec(out.index, catalog->count)];
	prop = entry->prop;
	out = (struct leddisplay_property){
		.index = out.index,
		.type = user_type(prop),
		.flags = (prop->get ? LEDDISPLAY_PROP_READ : 0) |
			 (ledd_property_is_writable(prop) ? LEDDISPLAY_PROP_WRITE : 0) |
			 (prop->flags & LEDD_COMMAND ? LEDDISPLAY_PROP_COMMAND : 0),
		.min = prop->min,
		.max = prop->type == LEDD_COUNT ? S64_MAX : node->ops->limit(node, prop),
	};
	ledd_entry_path(entry, out.name);
	if (prop->choices)
		ledd_text_join(out.choices, sizeof(out.choices), prop->choices);

	return copy_to_user(arg, &out, sizeof(out)) ? -EFAULT : 0;
}

static int look_up(struct ledd_node *node, const struct leddisplay_value *value,
		   struct ledd_item *item, struct ledd_reason *why)
{
	const struct ledd_entry *entry;
	struct ledd_quote quote;

	if (!is_zero(value->reserved) || (value->flags & ~LEDDISPLAY_VALUE_NUMBER))
		return ledd_fail(why, -EINVAL, "a reserved member or flag is not zero");
	if (!is_terminated(value->name))
		return ledd_fail(why, -EINVAL, "a name does not end in a NUL");

	entry = ledd_catalog_find(node->catalog, value->name);
	if (!entry)
		return ledd_fail(why, -ENOENT, "there is no property %s",
				 ledd_quote(&quote, value->name));

	*item = ledd_entry_item(entry);
	return 0;
}

static int get_value(struct ledd_node *node, struct leddisplay_value *value, u32 flags,
		     struct ledd_reason *why)
{
	struct ledd_item item;
	int err;

	err = look_up(node, value, &item, why);
	if (err)
		return err;

	item.no_frame = flags & LEDDISPLAY_GET_NO_FRAME;
	item.value.text = value->text;
	err = ledd_node_get(node, &item, why);
	value->flags = ledd_property_is_text(item.prop) ? 0 : LEDDISPLAY_VALUE_NUMBER;
	value->number = item.value.number;

	return err;
}

static int get_values(struct ledd_node *node, struct leddisplay_value *values, u32 flags,
		      struct ledd_change *change)
{
	int err;

	for (change->failed = 0; change->failed < change->count; change->failed++) {
		err = get_value(node, &values[change->failed], flags, &change->why);
		if (err)
			return err;
	}

	return 0;
}

static int read_item(struct ledd_node *node, struct leddisplay_value *value, struct ledd_item *item,
		     struct ledd_reason *why)
{
	int err = look_up(node, value, item, why);

	if (err)
		return err;

	if (value->flags & LEDDISPLAY_VALUE_NUMBER) {
		item->value.number = value->number;
		if (!ledd_property_is_text(item->prop))
			return 0;
		scnprintf(value->text, sizeof(value->text), "%lld", value->number);
	}
	if (!is_terminated(value->text))
		return ledd_fail(why, -EINVAL, "a text does not end in a NUL");

	return ledd_value_parse(item->prop, value->text, strlen(value->text), &item->value, why);
}

static int set_values(struct ledd_node *node, struct leddisplay_value *values,
		      struct ledd_change *change)
{
	int err = 0;

	change->items = kcalloc(change->count, sizeof(*change->items), GFP_KERNEL);
	if (!change->items)
		return ledd_fail(&change->why, -ENOMEM, "out of memory");

	for (change->failed = 0; change->failed < change->count; change->failed++) {
		err = read_item(node, &values[change->failed], &change->items[change->failed],
				&change->why);
		if (ledd_node_record(node, err, &change->why))
			break;
	}
	if (!err)
		err = ledd_node_set(node, change);
	kfree(change->items);

	return err;
}

static int report(struct leddisplay_values __user *arg, int err, struct ledd_change *change)
{
	change->why.text[LEDDISPLAY_ERROR_SIZE - 1] = '\0';
	if (err && (put_user(change->failed, &arg->failed) ||
		    copy_to_user(arg->error, change->why.text, strlen(change->why.text) + 1)))
		return -EFAULT;

	return err;
}

static int access_values(struct file *file, struct leddisplay_values __user *arg, bool set)
{
	const struct ledd_file *lf = file->private_data;
	struct ledd_node *node = lf->node;
	struct ledd_change change = { .ticket = ledd_file_ticket(file) };
	struct leddisplay_values head;
	struct leddisplay_value *values;
	size_t size;
	int err = 0;

	if (copy_from_user(&head, arg, sizeof(head)))
		return -EFAULT;

	change.count = head.count;
	change.failed = head.count;
	change.at_once = head.flags & LEDDISPLAY_SET_AT_ONCE;
	if (set && !(file->f_mode & FMODE_WRITE))
		err = ledd_fail(&change.why, -EBADF, "the device is not open for writing");
	else if (set && ledd_node_is_bus(node) && !lf->is_admin)
		err = ledd_fail(&change.why, -EPERM, "changing a bus needs root");
	else if ((head.flags & ~(set ? LEDDISPLAY_SET_AT_ONCE : LEDDISPLAY_GET_NO_FRAME)) ||
		 !is_zero(head.reserved))
		err = ledd_fail(&change.why, -EINVAL, "a reserved member or flag is not zero");
	else if (!head.count || head.count > LEDDISPLAY_MAX_VALUES)
		err = ledd_fail(&change.why, -EINVAL, "one call takes 1 to %d values",
				LEDDISPLAY_MAX_VALUES);
	else if (READ_ONCE(node->gone))
		err = ledd_node_is_gone(&change.why);
	if (err)
		return report(arg, err, &change);

	size = array_size(head.count, sizeof(*values));
	values = vmemdup_user(arg->values, size);
	if (IS_ERR(values))
		return PTR_ERR(values);

	err = set ? set_values(node, values, &change) :
		    get_values(node, values, head.flags, &change);
	if (!err && !set && copy_to_user(arg->values, values, size))
		err = ledd_fail(&change.why, -EFAULT, "the values cannot be written back");
	kvfree(values);

	return report(arg, err, &change);
}

static int get_dots(struct ledd_display *display, void __user *arg)
{
	struct leddisplay_dots *dots = memdup_user(arg, sizeof(*dots));
	int err = -EINVAL;

	if (IS_ERR(dots))
		return PTR_ERR(dots);

	if (is_zero(dots->reserved) &&
	    !(dots->flags & ~(LEDDISPLAY_DOTS_BAND | LEDDISPLAY_DOTS_FAULTS)))
		err = ledd_display_read_dots(display, dots);
	if (!err && copy_to_user(arg, dots, sizeof(*dots)))
		err = -EFAULT;
	kfree(dots);

	return err;
}

static int watch(struct ledd_file *lf, void __user *arg)
{
	u32 watches;

	if (copy_from_user(&watches, arg, sizeof(watches)))
		return -EFAULT;
	if (watches & ~(LEDDISPLAY_WATCH_RESULT | LEDDISPLAY_WATCH_SHOWN))
		return -EINVAL;

	ledd_display_watch_ticket(to_display(lf->node), &lf->ticket,
				  watches & LEDDISPLAY_WATCH_RESULT);
	WRITE_ONCE(lf->watches, watches);
	wake_up_all(&lf->node->wait);

	return 0;
}

static int get_result(struct ledd_file *lf, void __user *arg)
{
	struct leddisplay_result out = { };
	struct ledd_reason why;

	out.result = -ledd_display_result(to_display(lf->node), &lf->ticket, &why);
	if (out.result && out.result != EINPROGRESS)
		strscpy(out.error, why.text, sizeof(out.error));

	return copy_to_user(arg, &out, sizeof(out)) ? -EFAULT : 0;
}

static int exchange_modbus(const struct ledd_file *lf, void __user *arg)
{
	struct leddisplay_modbus *exchange = memdup_user(arg, sizeof(*exchange));
	int err = -EINVAL;

	if (IS_ERR(exchange))
		return PTR_ERR(exchange);

	if (is_zero(exchange->reserved) && !(exchange->flags & ~LEDDISPLAY_MODBUS_ONCE))
		err = lf->is_admin || ledd_raw_is_plain_read(exchange) ?
		      ledd_bus_exchange(to_bus(lf->node), exchange) : -EPERM;
	if (!err && copy_to_user(arg, exchange, sizeof(*exchange)))
		err = -EFAULT;
	kfree(exchange);

	return err;
}

long ledd_ioctl(struct file *file, unsigned int cmd, unsigned long address)
{
	struct ledd_node *node = ((struct ledd_file *)file->private_data)->node;
	void __user *arg = (void __user *)address;

	/* These two also say why they fail. */
	if (cmd == LEDDISPLAY_GET || cmd == LEDDISPLAY_SET)
		return access_values(file, arg, cmd == LEDDISPLAY_SET);
	if (READ_ONCE(node->gone))
		return -ENODEV;

	switch (cmd) {
	case LEDDISPLAY_GET_INFO:
		return get_info(node, arg);
	case LEDDISPLAY_GET_PROPERTY:
		return get_property(node, arg);
	case LEDDISPLAY_GET_DOTS:
		return ledd_node_is_bus(node) ? -ENOTTY : get_dots(to_display(node), arg);
	case LEDDISPLAY_WATCH:
		return ledd_node_is_bus(node) ? -ENOTTY : watch(file->private_data, arg);
	case LEDDISPLAY_GET_RESULT:
		return ledd_node_is_bus(node) ? -ENOTTY : get_result(file->private_data, arg);
	case LEDDISPLAY_MODBUS:
		if (!ledd_node_is_bus(node))
			return -ENOTTY;
		return file->f_mode & FMODE_WRITE ?
		       exchange_modbus(file->private_data, arg) : -EBADF;
	default:
		return -ENOTTY;
	}
}

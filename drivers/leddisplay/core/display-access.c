// SPDX-License-Identifier: GPL-2.0-or-later
/* Getting and setting a display's properties. */
#include <linux/ctype.h>
#include <linux/nls.h>

#include "core/display.h"

/* Loading a module can take long, so it is done without the lock. Says whether it is there. */
static bool load_charset(struct ledd_display *display)
{
	struct ledd_unit *unit = display->unit;
	struct nls_table *nls;

	if (!unit->model->charset || READ_ONCE(unit->nls))
		return unit->model->charset;

	nls = load_nls(unit->model->charset);
	if (!nls)
		return false;

	mutex_lock(&display->lock);
	if (unit->nls)
		unload_nls(nls);
	else
		WRITE_ONCE(unit->nls, nls);
	mutex_unlock(&display->lock);

	return true;
}

static int user_errno(int err)
{
	return err == -ENOPKG ? -EILSEQ : err;
}

/* Where the display cannot be asked, it gives the value that a user wrote. */
static int get_live(struct ledd_display *display, struct ledd_item *item, struct ledd_reason *why)
{
	struct ledd_access access = ledd_display_access(display, item, why);
	int err, written_err;

	if (display->unit->features & LEDD_HAS_REPLIES)
		err = ledd_job_read(display, item, why);
	else
		err = ledd_fail(why, -ENODATA, "a broadcast address cannot be asked for its %s",
				item->prop->name);
	if (!err || err == -ERESTARTSYS || err == -ENODEV || err == -ENOPKG)
		return err;

	item->value.len = 0;
	written_err = item->prop->get(&access, &item->value);

	return written_err == -ENODATA ? err : written_err;
}

static int get(struct ledd_display *display, struct ledd_item *item, struct ledd_reason *why)
{
	struct ledd_access access;
	int err;

	item->value.len = 0;

	mutex_lock(&display->lock);
	/* The timer's work may be waiting for a CPU. */
	ledd_display_update(display);
	access = ledd_display_access(display, item, why);
	if (display->node.gone)
		err = ledd_node_is_gone(why);
	else if ((item->prop->flags & LEDD_LIVE) && !item->no_frame &&
		 access.state == ledd_sync_wanted(&display->sync))
		err = get_live(display, item, why);
	else
		err = item->prop->get(&access, &item->value);
	mutex_unlock(&display->lock);

	if (err == -ENODATA && access.state != ledd_sync_wanted(&display->sync))
		ledd_explain(why, "no text has been written under the message");
	else if (err == -ENODATA && item->no_frame)
		ledd_explain(why, "%s has been neither written nor read", item->prop->name);

	return err;
}

int ledd_display_get(struct ledd_node *node, struct ledd_item *item, struct ledd_reason *why)
{
	struct ledd_display *display = to_display(node);
	int err = get(display, item, why);

	if (err == -ENOPKG && load_charset(display))
		err = get(display, item, why);

	return user_errno(err);
}

static bool goes_beyond_ascii(const struct ledd_change *change)
{
	const struct ledd_item *item;
	size_t i;

	for (item = change->items; item < change->items + change->count; item++)
		for (i = 0; item->prop->type == LEDD_TEXT && i < item->value.len; i++)
			if (!isascii(item->value.text[i]))
				return true;

	return false;
}

static int commit(struct ledd_display *display, struct ledd_change *change,
		  struct ledd_ticket *ticket)
{
	int err = ledd_sync_write(&display->sync, change, ticket, ktime_get_boottime());

	if (err || ledd_change_is_local(change))
		return err;

	err = ledd_display_check_reachable(display, &change->why);
	if (err && !bitmap_empty(change->parts, LEDD_MAX_PARTS)) {
		ledd_ticket_put_off(ticket, err, &change->why);
		ledd_sync_promise(&display->sync, ticket);
	}

	return err;
}

static int command(struct ledd_display *display, struct ledd_change *change)
{
	struct ledd_item *item = change->items;

	change->failed = 0;

	return ledd_value_resolve(item->prop, ledd_property_max(item->prop, display->unit),
				  &item->value, &change->why) ?:
	       ledd_job_command(display, item, &change->why);
}

static int lock_changes(struct ledd_display *display, struct ledd_change *change)
{
	if (change->at_once && !mutex_trylock(&display->change_lock))
		return ledd_fail(&change->why, -EAGAIN, "another change or a command is under way");
	if (!change->at_once && mutex_lock_interruptible(&display->change_lock))
		return ledd_fail(&change->why, -ERESTARTSYS, "interrupted by a signal");

	return 0;
}

int ledd_display_set(struct ledd_node *node, struct ledd_change *change)
{
	const struct ledd_property *first = change->items->prop;
	struct ledd_display *display = to_display(node);
	bool changes_state = first->set;
	struct ledd_ticket own;
	int err;

	ledd_ticket_init(&own);
	own.awaited = true;
	if (goes_beyond_ascii(change))
		load_charset(display);

	err = changes_state ? lock_changes(display, change) : 0;
	if (err)
		return err;

	mutex_lock(&display->lock);
	if (node->gone)
		err = ledd_node_is_gone(&change->why);
	else if (first->flags & LEDD_COMMAND)
		err = command(display, change);
	else
		err = commit(display, change, change->ticket ?: &own);
	ledd_display_update(display);
	mutex_unlock(&display->lock);
	if (changes_state)
		mutex_unlock(&display->change_lock);

	if (!err)
		err = ledd_display_await(display, &own, &change->why);
	ledd_display_drop_ticket(display, &own);

	return user_errno(err);
}

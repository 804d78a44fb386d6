// SPDX-License-Identifier: GPL-2.0
/* Getting and setting a display's properties, and waiting for it to follow. */
#include <linux/ctype.h>
#include <linux/freezer.h>
#include <linux/nls.h>
#include <linux/slab.h>

#include "core/display.h"

struct ledd_access ledd_display_access(struct ledd_display *display, const struct ledd_item *item,
				       struct ledd_state *state, struct ledd_reason *why)
{
	return (struct ledd_access){
		.prop = item->prop,
		.instance = item->instance,
		.node = &display->node,
		.unit = display->unit,
		.state = state,
		.why = why,
	};
}

int ledd_display_check_reachable(const struct ledd_display *display, struct ledd_reason *why)
{
	if (display->node.gone)
		return ledd_node_is_gone(why);
	if (display->link == LEDD_OFFLINE)
		return ledd_fail(why, -EHOSTDOWN, "the display at address %u is offline",
				 display->unit->address);

	return 0;
}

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

/* Where the display cannot be asked, the value that a user wrote stands in. */
static int get_live(struct ledd_display *display, struct ledd_item *item, struct ledd_reason *why)
{
	struct ledd_access access = ledd_display_access(display, item, display->wanted, why);
	int err, fallback_err;

	if (display->unit->features & LEDD_HAS_REPLIES)
		err = ledd_job_read(display, item, why);
	else
		err = ledd_fail(why, -ENODATA, "a broadcast address cannot be asked for its %s",
				item->prop->name);
	if (!err || err == -ERESTARTSYS || err == -ENODEV || err == -ENOPKG)
		return err;

	item->value.len = 0;
	fallback_err = item->prop->get(&access, &item->value);

	return fallback_err == -ENODATA ? err : fallback_err;
}

static int get(struct ledd_display *display, struct ledd_item *item, struct ledd_reason *why)
{
	struct ledd_access access = ledd_display_access(display, item, display->wanted, why);
	int err;

	item->value.len = 0;

	mutex_lock(&display->lock);
	if (display->node.gone)
		err = ledd_node_is_gone(why);
	else if (item->prop->flags & LEDD_LIVE)
		err = get_live(display, item, why);
	else
		err = item->prop->get(&access, &item->value);
	mutex_unlock(&display->lock);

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

void ledd_ticket_init(struct ledd_ticket *ticket)
{
	*ticket = (struct ledd_ticket){ };
	INIT_LIST_HEAD(&ticket->link);
}

/* Gives a result to the tickets up to @generation. If the value is @kept, another may follow. */
void ledd_display_settle(struct ledd_display *display, u64 generation, int result, bool kept)
{
	struct ledd_ticket *ticket, *next;

	lockdep_assert_held(&display->lock);

	list_for_each_entry_safe(ticket, next, &display->tickets, link) {
		if (ticket->generation > generation)
			break;
		WRITE_ONCE(ticket->result, result);
		ticket->refused |= result == -EREMOTEIO;
		if (!kept)
			list_del_init(&ticket->link);
		wake_up_all(&display->node.wait);
	}
}

/* Returns what became of the ticket's changes so far. A refusal is reported once. */
int ledd_display_await(struct ledd_display *display, struct ledd_ticket *ticket)
{
	struct ledd_ticket copy;
	int result;

	/* Other threads may keep moving the ticket on to newer changes. */
	mutex_lock(&display->lock);
	copy = *ticket;
	INIT_LIST_HEAD(&copy.link);
	if (copy.result == -EINPROGRESS)
		list_add(&copy.link, &ticket->link);
	mutex_unlock(&display->lock);

	wait_event_freezable(display->node.wait, READ_ONCE(copy.result) != -EINPROGRESS);

	mutex_lock(&display->lock);
	list_del(&copy.link);
	result = copy.result == -EINPROGRESS ? -EINTR : copy.result;
	if (copy.refused && result != -EINTR) {
		result = -EREMOTEIO;
		ticket->refused = false;
		if (ticket->result == -EREMOTEIO)
			ticket->result = 0;
	}
	mutex_unlock(&display->lock);

	return result;
}

void ledd_display_drop_ticket(struct ledd_display *display, struct ledd_ticket *ticket)
{
	mutex_lock(&display->lock);
	list_del_init(&ticket->link);
	mutex_unlock(&display->lock);
}

static bool is_local(const struct ledd_change *change)
{
	unsigned int i;

	for (i = 0; i < change->count; i++)
		if (!(change->items[i].prop->flags & LEDD_LOCAL))
			return false;

	return true;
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

static int resolve(struct ledd_display *display, struct ledd_item *item, struct ledd_reason *why)
{
	return ledd_value_resolve(item->prop, ledd_property_max(item->prop, display->unit),
				  &item->value, why);
}

static int apply(struct ledd_display *display, struct ledd_change *change, struct ledd_state *draft)
{
	const struct ledd_model_ops *ops = display->unit->model->ops;
	struct ledd_reason *why = &change->why;
	int err;

	for (change->failed = 0; change->failed < change->count; change->failed++) {
		struct ledd_item *item = &change->items[change->failed];
		struct ledd_access access = ledd_display_access(display, item, draft, why);

		err = resolve(display, item, why) ?: item->prop->set(&access, &item->value);
		if (err)
			return err;

		if ((item->prop->flags & LEDD_CONTENT) && !item->instance) {
			draft->text_written = ktime_get_boottime();
			draft->expired = false;
		}
	}

	/* The driver's own settings are no reason to start writing to a display. */
	if (!ops->check || (is_local(change) && !draft->text_written))
		return 0;

	err = ops->check(display->unit, draft, why);
	if (err && change->count == 1)
		change->failed = 0;

	return err;
}

static int commit(struct ledd_display *display, struct ledd_change *change,
		  struct ledd_ticket *ticket)
{
	size_t size = display->unit->model->state_size;
	struct ledd_state *draft = kvmalloc(size, GFP_KERNEL);
	int err;

	if (!draft)
		return ledd_fail(&change->why, -ENOMEM, "out of memory");

	memcpy(draft, display->wanted, size);
	err = apply(display, change, draft);
	if (!err && draft->text_written != display->wanted->text_written)
		display->text_generation = display->wanted_generation + 1;
	if (!err)
		memcpy(display->wanted, draft, size);
	kvfree(draft);
	if (err)
		return err;

	if (!is_local(change)) {
		err = ledd_display_check_reachable(display, &change->why);
		ticket->generation = ++display->wanted_generation;
		ticket->result = err ?: -EINPROGRESS;
		list_move_tail(&ticket->link, &display->tickets);
		if (!display->unit->has_told_size)
			display->unsized_generation = display->wanted_generation;
	}
	ledd_display_update(display);

	return err;
}

static int command(struct ledd_display *display, struct ledd_change *change)
{
	change->failed = 0;

	return resolve(display, change->items, &change->why) ?:
	       ledd_job_command(display, change->items, &change->why);
}

static int await_own(struct ledd_display *display, struct ledd_ticket *ticket,
		     struct ledd_reason *why)
{
	int err = ledd_display_await(display, ticket);

	if (err == -EINTR)
		return ledd_fail(why, err, "interrupted by a signal; the value is kept");

	return err ? ledd_node_recall(&display->node, err, why) : 0;
}

int ledd_display_set(struct ledd_node *node, struct ledd_change *change)
{
	const struct ledd_property *first = change->items->prop;
	struct ledd_display *display = to_display(node);
	bool changes_state = first->set;
	struct ledd_ticket own;
	int err;

	ledd_ticket_init(&own);
	if (goes_beyond_ascii(change))
		load_charset(display);

	if (changes_state && mutex_lock_interruptible(&display->change_lock))
		return ledd_fail(&change->why, -ERESTARTSYS, "interrupted by a signal");

	mutex_lock(&display->lock);
	if (node->gone)
		err = ledd_node_is_gone(&change->why);
	else if (first->flags & LEDD_COMMAND)
		err = command(display, change);
	else
		err = commit(display, change, change->ticket ?: &own);
	mutex_unlock(&display->lock);
	if (changes_state)
		mutex_unlock(&display->change_lock);

	if (!err)
		err = await_own(display, &own, &change->why);
	ledd_display_drop_ticket(display, &own);

	return user_errno(err);
}

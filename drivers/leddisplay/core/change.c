// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Takes a user's change into the wanted state, whole or not at all. While a message
 * is up, the change is made with the hidden text in its place, and then covered again.
 */
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core/expiry.h"
#include "core/sync.h"

struct drafts {
	struct ledd_state *wanted;
	struct ledd_state *hidden;	/* NULL with no message */
};

static struct ledd_state *duplicate(const struct ledd_account *account,
				    const struct ledd_state *state)
{
	size_t size = account->unit->model->state_size;
	struct ledd_state *copy = kvmalloc(size, GFP_KERNEL);

	return copy ? memcpy(copy, state, size) : NULL;
}

static int draft(const struct ledd_account *account, struct ledd_change *change,
		 struct drafts *drafts)
{
	const struct ledd_state *wanted = account->states[LEDD_WANTED];
	const struct ledd_state *hidden = account->has_hidden ? account->states[LEDD_HIDDEN] : NULL;
	int err;

	drafts->wanted = duplicate(account, wanted);
	if (!drafts->wanted)
		return ledd_out_of_memory(&change->why);

	if (hidden)
		ledd_unit_copy_text(account->unit, drafts->wanted, hidden);
	err = ledd_unit_apply(account->unit, drafts->wanted, change);
	if (err || !(hidden || (change->message && change->message->value.len)))
		return err;

	drafts->hidden = duplicate(account, drafts->wanted);
	if (!drafts->hidden)
		return ledd_out_of_memory(&change->why);

	return ledd_unit_cover(account->unit, drafts->wanted, wanted, change);
}

/* How many of its items concern the first text, and how many others need a frame. */
static void count_items(const struct ledd_change *change, unsigned int *hidden,
			unsigned int *others)
{
	const struct ledd_item *item;

	for (item = change->items; item < change->items + change->count; item++) {
		if (ledd_item_is_of_first_text(item))
			++*hidden;
		else if (!(item->prop->flags & LEDD_LOCAL))
			++*others;
	}
}

/* What the change says of the first text goes to the hidden one, and concerns no frame. */
static void hide(struct ledd_account *account, struct ledd_change *change,
		 const struct ledd_state *draft, ktime_t now)
{
	unsigned int hidden = 0, others = 0;

	count_items(change, &hidden, &others);
	if (change->message)
		__set_bit(account->unit->text_part, change->parts);
	else if (!others)
		__clear_bit(account->unit->text_part, change->parts);

	if (!account->has_hidden)
		ledd_hidden_begin(account);
	if (hidden)
		ledd_hidden_replace(account, change, draft, now);
	else
		ledd_unit_copy_text(account->unit, account->states[LEDD_HIDDEN], draft);

	if (!change->message)
		change->texts &= ~BIT(0);
	else if (change->message->value.len)
		change->texts |= BIT(0);
	change->taken_off &= ~BIT(0);
}

/* What is lit is judged anew. Until there is a text, its expiry counts from this moment. */
static void arm(struct ledd_account *account, struct ledd_part *part, struct ledd_state *next,
		ktime_t now)
{
	unsigned int text = part->role.area;
	enum ledd_copy copy;

	if (next->periods.expire_ms[text] == account->states[LEDD_WANTED]->periods.expire_ms[text])
		return;

	part->overdue_at = 0;
	for (copy = 0; copy < LEDD_COPIES; copy++)
		if (!(account->states[copy]->written & part->role.text))
			part->versions[copy].written = now;
}

static void commit(struct ledd_account *account, struct ledd_change *change,
		   struct ledd_state *next, ktime_t now)
{
	size_t size = account->unit->model->state_size;
	bool is_repeat = !memcmp(next, account->states[LEDD_WANTED], size);
	struct ledd_part *part;

	for_each_part(part, account)
		if (part->role.text)
			arm(account, part, next, now);
	memcpy(account->states[LEDD_WANTED], next, size);

	account->generation++;
	for_each_part(part, account) {
		if (test_bit(ledd_part_index(account, part), change->parts))
			ledd_part_write(account, part, change, is_repeat, now);
		/* No refusal of a later text may bring back one that a user has taken off. */
		if (change->taken_off & part->role.text) {
			part->lives_from = account->generation + 1;
			ledd_part_promise(account, part, account->generation);
		}
	}
}

/*
 * A message's writer must not be told of success while STOP is lit in the text's green. So
 * it waits for those parts too. It has not written them, or a refusal would take STOP back.
 */
static void await_stand_ins(struct ledd_account *account, struct ledd_change *change)
{
	const u8 *stand_ins = account->states[LEDD_WANTED]->stand_ins[LEDD_MESSAGE_ROW];
	struct ledd_part *part;
	enum ledd_stand_in id;

	for_each_part(part, account) {
		for_each_stand_in(id, part) {
			if (part->role.text || part->role.area || stand_ins[id] == LEDD_NO_STAND_IN)
				continue;
			__set_bit(ledd_part_index(account, part), change->parts);
			ledd_part_renew_tries(part);
			part->is_owed = true;
		}
	}
}

/* Unless the change needs no frame, @ticket then follows it. */
int ledd_sync_write(struct ledd_sync *sync, struct ledd_change *change, struct ledd_ticket *ticket,
		    ktime_t now)
{
	struct ledd_account *account = &sync->account;
	struct drafts drafts = { };
	int err = draft(account, change, &drafts);

	if (err)
		goto free;

	if (drafts.hidden)
		hide(account, change, drafts.hidden, now);
	commit(account, change, drafts.wanted, now);
	if (drafts.hidden && change->message && !change->message->value.len)
		ledd_message_end(account);
	if (change->message && change->message->value.len)
		await_stand_ins(account, change);
	if (!bitmap_empty(change->parts, LEDD_MAX_PARTS))
		ledd_ticket_follow(ticket, change, account->generation, &account->tickets);
free:
	kvfree(drafts.wanted);
	kvfree(drafts.hidden);

	return err;
}

/* Its writer is told that the parts which it still follows are kept. */
void ledd_sync_promise(struct ledd_sync *sync, const struct ledd_ticket *ticket)
{
	unsigned int index;

	for_each_set_bit(index, ticket->parts, LEDD_MAX_PARTS)
		ledd_part_promise(&sync->account, &sync->account.parts[index], ticket->generation);
}

/* A command has changed the display. No pass is under way, and no copy may undo it. */
void ledd_sync_amend(struct ledd_sync *sync, struct ledd_access *access,
		     const struct ledd_value *value)
{
	enum ledd_copy copy;

	for (copy = 0; copy < LEDD_COPIES; copy++) {
		access->state = sync->account.states[copy];
		access->prop->set(access, value);
	}
	sync->account.newly_shown = U16_MAX;
}

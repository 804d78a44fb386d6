// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The text under a message. No frame carries it, so the display cannot refuse it. But
 * it can refuse a setting of the same change: after "text=FULL color=red" has failed,
 * FULL must not appear in green when the message ends. So each part notes whether it
 * came with the hidden text, and the text from before is there to go back to.
 */
#include <linux/kernel.h>

#include "core/expiry.h"

static void copy_text(struct ledd_account *account, enum ledd_copy to, enum ledd_copy from)
{
	struct ledd_version *versions = account->parts[account->unit->text_part].versions;

	versions[to] = versions[from];
	ledd_unit_copy_text(account->unit, account->states[to], account->states[from]);
}

/* It then counts as older than any other. */
static void drop_former(struct ledd_account *account)
{
	ledd_unit_expire(account->unit, account->states[LEDD_FORMER], 0);
	account->parts[account->unit->text_part].versions[LEDD_FORMER].generation = 0;
}

/* A message is about to cover the wanted text, which may still be refused with its part. */
void ledd_hidden_begin(struct ledd_account *account)
{
	struct ledd_part *text_part = &account->parts[account->unit->text_part], *part;

	copy_text(account, LEDD_HIDDEN, LEDD_WANTED);
	copy_text(account, LEDD_FORMER, LEDD_WANTED);
	drop_former(account);
	for_each_part(part, account)
		part->hides = part == text_part ? BIT(LEDD_HIDDEN) : 0;
	account->has_hidden = true;
}

/* @change, which is to be the next generation, has made the text of @draft the hidden one. */
void ledd_hidden_replace(struct ledd_account *account, const struct ledd_change *change,
			 const struct ledd_state *draft, ktime_t now)
{
	struct ledd_part *text_part = &account->parts[account->unit->text_part], *part;

	copy_text(account, LEDD_FORMER, LEDD_HIDDEN);
	ledd_unit_copy_text(account->unit, account->states[LEDD_HIDDEN], draft);
	text_part->versions[LEDD_HIDDEN].generation = account->generation + 1;
	if (change->texts & BIT(0))
		text_part->versions[LEDD_HIDDEN].written = now;

	for_each_part(part, account) {
		part->hides = part->hides & BIT(LEDD_HIDDEN) ? BIT(LEDD_FORMER) : 0;
		/* No refusal may bring back a text that a user has taken off. */
		if (test_bit(ledd_part_index(account, part), change->parts) &&
		    !(change->taken_off & BIT(0)))
			part->hides |= BIT(LEDD_HIDDEN);
	}
}

static bool goes_with(const struct ledd_account *account, const struct ledd_part *part,
		      enum ledd_copy copy, u64 generation)
{
	return (part->hides & BIT(copy)) &&
	       account->parts[account->unit->text_part].versions[copy].generation > generation;
}

/* That part's wanted copy has just gone back to an older generation. */
void ledd_hidden_take_back(struct ledd_account *account, const struct ledd_part *part)
{
	u64 generation = part->versions[LEDD_WANTED].generation;
	struct ledd_part *other;

	if (!account->has_hidden)
		return;

	if (goes_with(account, part, LEDD_FORMER, generation))
		drop_former(account);
	if (!goes_with(account, part, LEDD_HIDDEN, generation))
		return;

	/* If the message has gone back too, it has uncovered a text that may be the better one. */
	if (part->role.text == BIT(0) && !ledd_part_is_message(account, part, LEDD_WANTED) &&
	    generation >= part->versions[LEDD_FORMER].generation)
		copy_text(account, LEDD_FORMER, LEDD_WANTED);
	copy_text(account, LEDD_HIDDEN, LEDD_FORMER);
	for_each_part(other, account)
		other->hides = other->hides & BIT(LEDD_FORMER) ?
			       BIT(LEDD_HIDDEN) | BIT(LEDD_FORMER) : 0;
}

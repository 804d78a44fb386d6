// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What stands in for a text's settings once it has expired, or while it is a message.
 *
 * A setting that travels in the text's own frame simply follows the text of that frame.
 * One with a frame of its own follows what is lit as well: its stand-in holds from the
 * expiry until a fresh text is acknowledged, or a light could say GO beside an old number.
 */
#include <linux/kernel.h>

#include "core/expiry.h"

/* Under a message, it is the hidden text that counts. */
static const struct ledd_state *first_text(const struct ledd_account *account, enum ledd_copy copy)
{
	return account->states[account->states[copy]->is_message && account->has_hidden ?
			       LEDD_HIDDEN : copy];
}

static u16 expired_in(const struct ledd_account *account, enum ledd_copy copy)
{
	return (account->states[copy]->expired & ~BIT(0)) |
	       (first_text(account, copy)->expired & BIT(0));
}

/* A bit for each text whose settings need their stand-ins, if they have frames of their own. */
u16 ledd_texts_lapsed(const struct ledd_account *account, ktime_t now)
{
	u16 lapsed = expired_in(account, LEDD_WANTED) | expired_in(account, LEDD_ACCEPTED);
	const struct ledd_part *part;

	/* Each message is overdue for the moment that its text takes to come back. */
	for_each_part(part, account)
		if (part->overdue_at &&
		    (!ledd_part_is_message(account, part, LEDD_ACCEPTED) ||
		     now >= ktime_add_ms(part->overdue_at, LEDD_STALE_AFTER_MS)))
			lapsed |= part->role.text;

	return lapsed;
}

/* A text that has been taken off and is lit all the same blinks, unless users say otherwise. */
static bool blinks_unasked(const struct ledd_account *account, const struct ledd_part *part,
			   enum ledd_copy copy)
{
	return account->unit->lacks_dashes && (account->unit->features & LEDD_HAS_BLINK) &&
	       (first_text(account, copy)->is_taken_off ||
		(!part->role.text && first_text(account, LEDD_ACCEPTED)->is_taken_off));
}

static bool is_green(enum ledd_stand_in id, u8 stand_in)
{
	return id == LEDD_COLOR && stand_in == LEDD_GREEN + 1;
}

/*
 * With a frame of its own, the message's colour is also lit beside the text before
 * the message or after it. Red may be so, but green comes late and goes early.
 */
static bool goes_by_message(const struct ledd_account *account, const struct ledd_part *part,
			    enum ledd_copy copy, bool says_go)
{
	bool is_message = account->states[copy]->is_message;
	bool is_lit = part->role.text ? is_message : account->states[LEDD_ACCEPTED]->is_message;

	return !part->role.area && (says_go ? is_message && is_lit : is_message || is_lit);
}

/* Whether one message may still be lit while another is wanted. */
static bool is_between_messages(const struct ledd_account *account)
{
	return account->states[LEDD_WANTED]->is_message &&
	       account->states[LEDD_ACCEPTED]->is_message &&
	       ledd_part_differs(account, &account->parts[account->unit->text_part], LEDD_ACCEPTED);
}

static u8 stand_in(const struct ledd_account *account, const struct ledd_part *part,
		   enum ledd_copy copy, enum ledd_stand_in id, u16 lapsed)
{
	const struct ledd_state *wanted = account->states[LEDD_WANTED];
	u8 for_message = wanted->stand_ins[LEDD_MESSAGE_ROW][id];

	/* GO's green must not reach the STOP that it replaces. */
	if (is_green(id, for_message) && !part->role.text && !part->role.area &&
	    is_between_messages(account))
		return wanted->standing[0][id];
	if (for_message != LEDD_NO_STAND_IN &&
	    goes_by_message(account, part, copy, is_green(id, for_message)))
		return for_message;
	if (!(lapsed & BIT(part->role.area)))
		return LEDD_NO_STAND_IN;

	return wanted->stand_ins[part->role.area][id] ?:
	       id == LEDD_BLINK && blinks_unasked(account, part, copy) ? true + 1 :
									 LEDD_NO_STAND_IN;
}

/* Sets those that the part should have now, and says whether they are others than before. */
bool ledd_stand_ins_choose(struct ledd_account *account, const struct ledd_part *part, u16 lapsed)
{
	u8 *standing = account->states[LEDD_WANTED]->standing[part->role.area];
	bool have_changed = false;
	enum ledd_stand_in id;

	for_each_stand_in(id, part) {
		u8 chosen = stand_in(account, part, LEDD_WANTED, id,
				     part->role.text ? expired_in(account, LEDD_WANTED) : lapsed);

		have_changed |= standing[id] != chosen;
		standing[id] = chosen;
	}

	return have_changed;
}

/* Gives the part's snapshot those for its next frame. None of its frames may be under way. */
void ledd_stand_ins_ready(struct ledd_account *account, const struct ledd_part *part)
{
	struct ledd_state *snapshot = account->states[LEDD_SNAPSHOT];
	unsigned int area = part->role.area;
	enum ledd_stand_in id;

	for_each_stand_in(id, part) {
		snapshot->standing[area][id] =
			part->role.text ? stand_in(account, part, LEDD_SNAPSHOT, id,
						   expired_in(account, LEDD_SNAPSHOT)) :
					  account->states[LEDD_WANTED]->standing[area][id];
		if (snapshot->standing[area][id] != LEDD_NO_STAND_IN)
			snapshot->stood_in[id] |= BIT(area);
	}
}

/* Whether the display has yet to acknowledge one that the part should have, or a green's end. */
bool ledd_stand_in_is_owed(const struct ledd_account *account, const struct ledd_part *part)
{
	const u8 *wanted = account->states[LEDD_WANTED]->standing[part->role.area];
	const u8 *accepted = account->states[LEDD_ACCEPTED]->standing[part->role.area];
	/* A pass that has not ended well may have lit another value over the accepted one. */
	bool is_unsure = !part->role.text && part->may_be_lit;
	enum ledd_stand_in id;

	for_each_stand_in(id, part)
		if (wanted[id] == LEDD_NO_STAND_IN ? is_green(id, accepted[id]) :
						     wanted[id] != accepted[id] || is_unsure)
			return true;

	return false;
}

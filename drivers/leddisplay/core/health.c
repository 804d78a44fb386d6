// SPDX-License-Identifier: GPL-2.0-or-later
/* A display's health, which goes by what may be lit and not by what is wanted. */
#include <linux/kernel.h>

#include "core/expiry.h"

#define REFUSING_AFTER_MS	3000

/*
 * A frame of that part has arrived, or may have. Say that the display has acknowledged
 * dashes, and then gets 12, whose reply is lost. The accepted copy still has dashes,
 * which never grow old, but 12 may be lit. So @unconfirmed_written notes when 12 was
 * written, for lit_until(). Later texts with no reply do not move that time, since 12
 * may be the only one that has arrived.
 */
void ledd_health_sent(struct ledd_account *account, struct ledd_part *part)
{
	bool has_dashes = ledd_part_is_expired(account, part, LEDD_ACCEPTED);

	if (part->may_be_lit || (has_dashes && ledd_part_is_expired(account, part, LEDD_SNAPSHOT)))
		return;

	part->may_be_lit = true;
	part->unconfirmed_written = part->versions[LEDD_SNAPSHOT].written;
}

/* The display has answered, and will not take that part. */
void ledd_health_objected(struct ledd_account *account, const struct ledd_part *part, ktime_t now)
{
	if (part->role.kind == LEDD_SETTING)
		return;

	if (!account->objector)
		account->first_objection = now;
	account->last_objection = now;
	account->objector = part;
}

/* The part's pass is about to be accepted. One that had nothing to send proves little. */
void ledd_health_finishing(struct ledd_account *account, struct ledd_part *part, ktime_t now)
{
	if (part == account->objector &&
	    (part->phase != LEDD_OFFERING ||
	     now >= ktime_add_ms(account->last_objection, REFUSING_AFTER_MS)))
		account->objector = NULL;
	if ((account->states[LEDD_SNAPSHOT]->written & part->role.text) &&
	    !ledd_part_is_expired(account, part, LEDD_SNAPSHOT))
		account->has_taken_text = true;

	if (!account->unit->lacks_dashes || !ledd_part_is_expired(account, part, LEDD_SNAPSHOT))
		part->overdue_at = 0;
}

/* When the time of that copy's text is up; no later than @now if a user has ended it. */
static ktime_t time_up(const struct ledd_account *account, const struct ledd_part *part,
		       enum ledd_copy copy, ktime_t now)
{
	ktime_t until = ledd_text_expiry(account, part, copy);

	return ledd_text_is_overdue(account, part, copy, now) ? min(now, until) : until;
}

/* Likewise for what may be lit. */
static ktime_t lit_until(const struct ledd_account *account, const struct ledd_part *part,
			 ktime_t now)
{
	u32 period = ledd_text_period(account, part, LEDD_SNAPSHOT);

	if (!ledd_part_is_expired(account, part, LEDD_ACCEPTED))
		return time_up(account, part, LEDD_ACCEPTED, now);
	if (account->unit->lacks_dashes ||
	    (part->may_be_lit && ledd_part_is_expired(account, part, LEDD_WANTED)))
		return now;

	/* A later text may have replaced the dashes, and only its reply been lost. */
	return part->may_be_lit && period ? ktime_add_ms(part->unconfirmed_written, period) :
					    KTIME_MAX;
}

/* Notes when the time of the lit text was up. Returns when health may next change by itself. */
ktime_t ledd_health_watch(struct ledd_account *account, struct ledd_part *part, ktime_t now)
{
	ktime_t next = lit_until(account, part, now);

	/* A message whose reply was lost may end sooner than the text that it has replaced. */
	if (ledd_part_is_message(account, part, LEDD_SNAPSHOT) &&
	    (part->may_be_lit || ledd_part_in_pass(part)))
		next = min(next, time_up(account, part, LEDD_SNAPSHOT, now));

	if (!part->overdue_at && next <= now)
		part->overdue_at = next;
	if (part->overdue_at)
		next = ktime_add_ms(part->overdue_at, LEDD_STALE_AFTER_MS);

	return next > now ? next : KTIME_MAX;
}

enum ledd_health ledd_health_of(const struct ledd_account *account, ktime_t now)
{
	const struct ledd_unit *unit = account->unit;
	const struct ledd_part *part;
	bool has_expired = false, has_given_up = false;

	for_each_part(part, account) {
		if (part->overdue_at && now >= ktime_add_ms(part->overdue_at, LEDD_STALE_AFTER_MS))
			return LEDD_IS_STALE;
		/* That setting is the light that should have turned red. */
		has_given_up |= part->phase == LEDD_LEFT_ALONE &&
				ledd_stand_in_is_owed(account, part);
		has_expired |= part->overdue_at ||
			       ledd_part_is_expired(account, part, ledd_latest_text(account, part));
	}

	if (unit->link == LEDD_OFFLINE)
		return LEDD_IS_OFFLINE;
	if (account->objector &&
	    account->last_objection >= ktime_add_ms(account->first_objection, REFUSING_AFTER_MS))
		return LEDD_IS_REFUSING;
	if (has_given_up || (account->has_refused_text && !account->has_taken_text))
		return LEDD_IS_REFUSING;
	if (unit->fault)
		return LEDD_HAS_FAULT;
	if (has_expired)
		return LEDD_HAS_EXPIRED;
	if (unit->link == LEDD_ONLINE)
		return LEDD_IS_OK;

	return unit->link == LEDD_UNKNOWN ? LEDD_IS_UNKNOWN : LEDD_IS_UNCONFIRMED;
}

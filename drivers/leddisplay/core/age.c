// SPDX-License-Identifier: GPL-2.0-or-later
/* What time does to a wanted text, and to a message. */
#include <linux/kernel.h>

#include "core/expiry.h"

/* The hidden text is wanted again, as a new generation. Its writer was told that it is kept. */
void ledd_message_end(struct ledd_account *account)
{
	u64 generation = ++account->generation;
	struct ledd_state *wanted = account->states[LEDD_WANTED];
	struct ledd_state *hidden = account->states[LEDD_HIDDEN];
	struct ledd_part *part = &account->parts[account->unit->text_part];

	if (wanted->is_message && !(hidden->written & BIT(0)))
		ledd_unit_expire(account->unit, hidden, 0);

	if ((hidden->written | hidden->expired) & BIT(0)) {
		ledd_unit_copy_text(account->unit, wanted, hidden);
		part->versions[LEDD_WANTED].generation = generation;
		part->versions[LEDD_WANTED].written = part->versions[LEDD_HIDDEN].written;
		part->changed = generation;
		part->retry_at = 0;
		ledd_part_promise(account, part, generation);
	}

	account->has_hidden = false;
}

/* At an orderly end, whatever can expire does so at once. */
static bool is_up(const struct ledd_account *account, const struct ledd_part *part,
		  enum ledd_copy copy, enum ledd_ending ending, ktime_t now)
{
	ktime_t expiry = ledd_text_expiry(account, part, copy);

	return ending ? expiry != KTIME_MAX : now >= expiry;
}

static void age_message(struct ledd_account *account, struct ledd_part *part,
			enum ledd_ending ending, ktime_t now)
{
	bool is_over = is_up(account, part, LEDD_WANTED, ending, now);
	enum ledd_copy copy;

	/* A driver that goes for good uncovers no text, since nobody would look after that. */
	for (copy = LEDD_HIDDEN; copy <= LEDD_FORMER; copy++)
		if ((is_over && ending == LEDD_FOR_GOOD) || is_up(account, part, copy, ending, now))
			ledd_unit_expire(account->unit, account->states[copy], 0);
	if (is_over)
		ledd_part_fail_writers(account, part, LEDD_WANTED);
	/* A refusal or a command may have ended it, too. */
	if (is_over || !account->states[LEDD_WANTED]->is_message)
		ledd_message_end(account);
}

/* Returns when that text next needs this. */
ktime_t ledd_text_age(struct ledd_account *account, struct ledd_part *part,
		      enum ledd_ending ending, ktime_t now)
{
	if (ledd_latest_text(account, part) == LEDD_HIDDEN)
		age_message(account, part, ending, now);

	if (is_up(account, part, LEDD_WANTED, ending, now) ||
	    ledd_text_is_overdue(account, part, LEDD_WANTED, now)) {
		ledd_unit_expire(account->unit, account->states[LEDD_WANTED], part->role.area);
		part->retry_at = 0;
		/* There may be no pass to tell them. */
		if (ending)
			ledd_part_fail_writers(account, part, LEDD_WANTED);
	}

	return min(ledd_text_expiry(account, part, LEDD_WANTED),
		   ledd_text_expiry(account, part, ledd_latest_text(account, part)));
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* When a text's time is up. */
#include <linux/kernel.h>

#include "core/expiry.h"

/* How long that copy's text may stay; 0 is for ever. */
u32 ledd_text_period(const struct ledd_account *account, const struct ledd_part *part,
		     enum ledd_copy copy)
{
	struct ledd_state *wanted = account->states[LEDD_WANTED];

	if (ledd_part_is_message(account, part, copy) && wanted->periods.message_ms)
		return wanted->periods.message_ms;

	return part->role.text ? wanted->periods.expire_ms[part->role.area] : 0;
}

/* KTIME_MAX if never, or if it is off already. */
ktime_t ledd_text_expiry(const struct ledd_account *account, const struct ledd_part *part,
			 enum ledd_copy copy)
{
	u32 period = ledd_text_period(account, part, copy);

	if (!period || ledd_part_is_expired(account, part, copy))
		return KTIME_MAX;

	return ktime_add_ms(part->versions[copy].written, period);
}

/* An older text is no better than a newer one that has expired, and likewise a message. */
static bool is_outlived(const struct ledd_account *account, const struct ledd_part *part,
			enum ledd_copy copy)
{
	if (ledd_part_is_message(account, part, copy))
		return !ledd_part_is_message(account, part, LEDD_WANTED);

	return !ledd_part_is_expired(account, part, copy) &&
	       (part->versions[copy].generation < part->lives_from ||
		ledd_part_is_expired(account, part, ledd_latest_text(account, part)));
}

bool ledd_text_is_overdue(const struct ledd_account *account, const struct ledd_part *part,
			  enum ledd_copy copy, ktime_t now)
{
	if (!part->role.text || ledd_part_is_expired(account, part, copy))
		return false;

	/* A later text does not revive the one that is lit. */
	return (copy == LEDD_ACCEPTED && part->overdue_at) || is_outlived(account, part, copy) ||
	       now >= ledd_text_expiry(account, part, copy);
}

/* Whether the part's next pass takes off what has ended, and is not just a newer value. */
bool ledd_text_must_go(const struct ledd_account *account, const struct ledd_part *part)
{
	return part->role.text &&
	       (part->phase == LEDD_DASHING || is_outlived(account, part, LEDD_ACCEPTED));
}

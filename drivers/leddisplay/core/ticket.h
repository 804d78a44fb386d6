/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Who waits for which parts of a display's state, and what they are told. */
#ifndef LEDD_TICKET_H
#define LEDD_TICKET_H

#include <linux/bitmap.h>
#include <linux/list.h>

#include "common/property.h"

/**
 * struct ledd_ticket - follows changes to the display; covered by its lock
 * @link: in the display's tickets, while it has parts
 * @generation: that of its latest change
 * @parts: those that have been neither shown nor given up
 * @texts: those that it has written, and that the display has yet to acknowledge
 * @result: -EINPROGRESS, then what the write returns. While it still has parts,
 *	they are kept, and another result may follow.
 * @failure: the error of a part that was given up
 * @failed_texts: those that were given up, and of which its writer has not been told
 * @why: the reason for @failure, or else for @result
 * @awaited: somebody sleeps on it, or polls it
 */
struct ledd_ticket {
	struct list_head link;
	u64 generation;
	DECLARE_BITMAP(parts, LEDD_MAX_PARTS);
	u16 texts;
	int result;
	int failure;
	u16 failed_texts;
	struct ledd_reason why;
	bool awaited;
};

static inline void ledd_ticket_init(struct ledd_ticket *ticket)
{
	*ticket = (struct ledd_ticket){ };
	INIT_LIST_HEAD(&ticket->link);
}

void ledd_ticket_follow(struct ledd_ticket *ticket, const struct ledd_change *change,
			u64 generation, struct list_head *tickets);
void ledd_ticket_close(struct ledd_ticket *ticket, unsigned int part, u16 text, int err,
		       const struct ledd_reason *why);
void ledd_ticket_put_off(struct ledd_ticket *ticket, int err, const struct ledd_reason *why);
void ledd_ticket_abandon(struct ledd_ticket *ticket, const struct ledd_reason *why);
int ledd_ticket_report(struct ledd_ticket *ticket, const struct ledd_ticket *seen,
		       struct ledd_reason *why);

#endif

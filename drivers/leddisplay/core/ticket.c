// SPDX-License-Identifier: GPL-2.0-or-later
/* A ticket gathers the fates of its parts into one result. */
#include "core/ticket.h"

/*
 * A descriptor's ticket takes one change after another. A refusal lasts until it has
 * been reported. So does the failure of a text, unless this change replaces that text:
 * after text=777 has expired unsent, color=green must not end in a success, but
 * text=778 may. A setting that was left alone fails no later change.
 */
void ledd_ticket_follow(struct ledd_ticket *ticket, const struct ledd_change *change,
			u64 generation, struct list_head *tickets)
{
	u16 replaced = change->texts | change->taken_off | (change->message ? BIT(0) : 0);

	bitmap_or(ticket->parts, ticket->parts, change->parts, LEDD_MAX_PARTS);
	ticket->generation = generation;
	ticket->texts = (ticket->texts & ~replaced) | change->texts;
	WRITE_ONCE(ticket->result, -EINPROGRESS);

	ticket->failed_texts &= ~replaced;
	if (ticket->failure != -EREMOTEIO && !ticket->failed_texts)
		ticket->failure = 0;
	list_move_tail(&ticket->link, tickets);
}

/* That part, which holds @text if any, has been shown; or been given up with @err. */
void ledd_ticket_close(struct ledd_ticket *ticket, unsigned int part, u16 text, int err,
		       const struct ledd_reason *why)
{
	if (err && ticket->failure != -EREMOTEIO) {
		ticket->failure = err;
		ticket->why = *why;
	}
	if (err)
		ticket->failed_texts |= text;

	ticket->texts &= ~text;
	__clear_bit(part, ticket->parts);
	if (!bitmap_empty(ticket->parts, LEDD_MAX_PARTS))
		return;

	WRITE_ONCE(ticket->result, ticket->failure);
	list_del_init(&ticket->link);
}

/* Its writer gets @err now, and the ticket goes on following its parts. */
void ledd_ticket_put_off(struct ledd_ticket *ticket, int err, const struct ledd_reason *why)
{
	if (!ticket->failure)
		ticket->why = *why;
	WRITE_ONCE(ticket->result, err);
}

/* The display is going. */
void ledd_ticket_abandon(struct ledd_ticket *ticket, const struct ledd_reason *why)
{
	if (ticket->failure != -EREMOTEIO)
		ticket->failure = 0;
	ledd_ticket_put_off(ticket, -ENODEV, why);
	list_del_init(&ticket->link);
}

/*
 * Gives the writer of @ticket the result that @seen has, or -EINPROGRESS. That is the
 * ticket itself, or a copy which has followed only its earlier changes.
 */
int ledd_ticket_report(struct ledd_ticket *ticket, const struct ledd_ticket *seen,
		       struct ledd_reason *why)
{
	int result = seen->failure ?: seen->result;

	if (seen->result == -EINPROGRESS && result != -EREMOTEIO)
		return -EINPROGRESS;

	*why = seen->why;
	ticket->failed_texts &= ~seen->failed_texts;
	if (result == -EREMOTEIO) {
		ticket->failure = 0;
		if (ticket->result == -EREMOTEIO)
			WRITE_ONCE(ticket->result, 0);
	}

	return result;
}

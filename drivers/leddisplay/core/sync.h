/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Keeps a display in step with its wanted state, in rounds: each part that is
 * not resting has a pass, in the model's order. Like the parts' account, it
 * takes no lock and reads no clock. Its callers only send it events.
 */
#ifndef LEDD_SYNC_H
#define LEDD_SYNC_H

#include "core/expiry.h"
#include "scheduler/scheduler.h"

/**
 * struct ledd_sync - the machine
 * @account: the parts
 * @refreshed: when the last refresh began
 * @pass: the one that the model was last asked about
 * @in_round: one is under way
 * @is_due: a round is owed
 * @follows_up: likewise, but it need not come before a job
 * @is_idle: the last round had nothing to send, so there is nothing to refresh
 * @ending: an enum ledd_ending; in one, no text that can expire stays
 * @is_gone: nothing is sent any more
 */
struct ledd_sync {
	struct ledd_account account;
	ktime_t refreshed;
	struct ledd_pass pass;
	bool in_round;
	bool is_due;
	bool follows_up;
	bool is_idle;
	u8 ending;
	bool is_gone;
};

struct ledd_unit *ledd_sync_init(struct ledd_sync *sync, struct ledd_node *node,
				 struct ledd_options *options, struct ledd_reason *why,
				 ktime_t now);
void ledd_sync_release(struct ledd_sync *sync);

/* Events from users. The first three are in change.c. */
int ledd_sync_write(struct ledd_sync *sync, struct ledd_change *change, struct ledd_ticket *ticket,
		    ktime_t now);
void ledd_sync_promise(struct ledd_sync *sync, const struct ledd_ticket *ticket);
void ledd_sync_amend(struct ledd_sync *sync, struct ledd_access *access,
		     const struct ledd_value *value);
void ledd_sync_doubt(struct ledd_sync *sync);
void ledd_sync_forget(struct ledd_sync *sync);
bool ledd_sync_leave(struct ledd_sync *sync, enum ledd_ending ending);
void ledd_sync_return(struct ledd_sync *sync);
void ledd_sync_remove(struct ledd_sync *sync);

/* From the clock, which is told when to come again, and from the wire. */
ktime_t ledd_sync_age(struct ledd_sync *sync, ktime_t now);
bool ledd_sync_next(struct ledd_sync *sync, struct ledd_request *request, bool may_begin,
		    ktime_t now);
void ledd_sync_answered(struct ledd_sync *sync, const struct ledd_request *request,
			const struct ledd_reply *reply, ktime_t now);
void ledd_sync_missed(struct ledd_sync *sync, const struct ledd_outcome *outcome, int err,
		      const struct ledd_reason *why, ktime_t now);
void ledd_sync_unconfirmed(struct ledd_sync *sync, const struct ledd_outcome *outcome);
void ledd_sync_offline(struct ledd_sync *sync, int err, const struct ledd_reason *why);

/* round.c, for sync.c: */
void ledd_round_begin(struct ledd_sync *sync, bool refresh, ktime_t now);
bool ledd_round_next(struct ledd_sync *sync, struct ledd_request *request, ktime_t now);
void ledd_round_choose_stand_ins(struct ledd_account *account, ktime_t now);

/* KTIME_MAX is never. */
ktime_t ledd_sync_due(const struct ledd_sync *sync, enum ledd_queue *queue, ktime_t now);
bool ledd_sync_is_free(const struct ledd_sync *sync, u64 generation);

static inline struct ledd_state *ledd_sync_wanted(const struct ledd_sync *sync)
{
	return sync->account.states[LEDD_WANTED];
}

/* The state that a property is read from. */
static inline struct ledd_state *ledd_sync_state_of(const struct ledd_sync *sync,
						    const struct ledd_item *item)
{
	if (item->prop->flags & LEDD_SHOWN)
		return sync->account.states[LEDD_ACCEPTED];
	if (sync->account.has_hidden && ledd_item_is_of_first_text(item))
		return sync->account.states[LEDD_HIDDEN];

	return ledd_sync_wanted(sync);
}

#endif

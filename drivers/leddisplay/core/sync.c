// SPDX-License-Identifier: GPL-2.0-or-later
/* When a display is owed a round, and the events that concern all of its parts. */
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core/sync.h"

/* A display's own watchdog outlasts so many refresh periods, and so a lost frame or two. */
#define REFRESHES_A_WATCHDOG	3

static const struct ledd_model *model_of(const struct ledd_sync *sync)
{
	return sync->account.unit->model;
}

/* The first round identifies a display that can be read, and sends others nothing. */
struct ledd_unit *ledd_sync_init(struct ledd_sync *sync, struct ledd_node *node,
				 struct ledd_options *options, struct ledd_reason *why, ktime_t now)
{
	size_t size = ALIGN(options->model->state_size, sizeof(u64));
	struct ledd_account *account = &sync->account;
	void *states = kvcalloc(LEDD_COPIES, size, GFP_KERNEL);
	struct ledd_unit *unit;
	struct ledd_part *part;
	enum ledd_copy copy;

	if (!states)
		return ERR_PTR(ledd_out_of_memory(why));

	account->states[LEDD_WANTED] = states;
	unit = ledd_unit_new(options, states, why);
	if (IS_ERR(unit))
		return unit;

	account->unit = unit;
	account->parts = kvcalloc(unit->parts, sizeof(*part), GFP_KERNEL);
	if (!account->parts)
		return ERR_PTR(ledd_out_of_memory(why));

	for (copy = LEDD_SNAPSHOT; copy < LEDD_COPIES; copy++)
		account->states[copy] = memcpy(states + copy * size, states, size);
	for_each_part(part, account) {
		part->role = unit->model->ops->role(unit, ledd_part_index(account, part));
		for (copy = 0; copy < LEDD_COPIES; copy++)
			part->versions[copy].written = now;
	}
	account->node = node;
	INIT_LIST_HEAD(&account->tickets);
	sync->refreshed = now;
	sync->is_due = true;

	return unit;
}

/* Also after ledd_sync_init() has failed. */
void ledd_sync_release(struct ledd_sync *sync)
{
	if (sync->account.unit)
		ledd_unit_free(sync->account.unit);
	kvfree(sync->account.parts);
	kvfree(sync->account.states[LEDD_WANTED]);
}

/* The model may have learned that the display lacks something. */
void ledd_sync_doubt(struct ledd_sync *sync)
{
	sync->is_due = true;
}

/* The display may hold anything. */
void ledd_sync_forget(struct ledd_sync *sync)
{
	model_of(sync)->ops->forget(sync->account.unit);
	ledd_settings_renew_tries(&sync->account);
}

/* Whether something is lit that must not stay so. */
static bool is_pressing(const struct ledd_account *account, const struct ledd_part *part)
{
	return ledd_text_must_go(account, part) || ledd_stand_in_is_owed(account, part);
}

/* Begins an orderly end, unless there is nothing to take off. */
bool ledd_sync_leave(struct ledd_sync *sync, enum ledd_ending ending)
{
	struct ledd_account *account = &sync->account;
	struct ledd_part *part;

	if (sync->ending)
		return false;

	for_each_part(part, account)
		if (ledd_text_period(account, part, LEDD_WANTED) || is_pressing(account, part))
			sync->ending = ending;
	if (!sync->ending)
		return false;

	/* What has been failing gets its tries anew, since they are the last. */
	ledd_settings_renew_tries(account);
	for_each_part(part, account) {
		part->misses = 0;
		part->failures = 0;
		part->retry_at = 0;
	}
	sync->is_due = true;

	return true;
}

/* The end was only a sleep. */
void ledd_sync_return(struct ledd_sync *sync)
{
	sync->is_due |= sync->ending;
	sync->ending = LEDD_NOT_ENDING;
	sync->is_gone = false;
}

void ledd_sync_remove(struct ledd_sync *sync)
{
	ledd_parts_abandon(&sync->account);
	sync->is_gone = true;
}

/* Lets texts expire, and their stand-ins follow. */
ktime_t ledd_sync_age(struct ledd_sync *sync, ktime_t now)
{
	struct ledd_account *account = &sync->account;
	ktime_t next = KTIME_MAX;
	struct ledd_part *part;

	for_each_part(part, account) {
		if (part->role.text) {
			next = min(next, ledd_text_age(account, part, sync->ending, now));
			next = min(next, ledd_health_watch(account, part, now));
		}
	}
	ledd_round_choose_stand_ins(account, now);

	return next;
}

static ktime_t refresh_due(const struct ledd_sync *sync)
{
	unsigned int period = ledd_sync_wanted(sync)->periods.refresh_ms;

	if (!period || sync->is_idle || sync->ending)
		return KTIME_MAX;

	period = min_not_zero(period, sync->account.unit->watchdog_ms / REFRESHES_A_WATCHDOG);

	return ktime_add_ms(sync->refreshed, period);
}

/* When it next wants a turn, and in which @queue. */
ktime_t ledd_sync_due(const struct ledd_sync *sync, enum ledd_queue *queue, ktime_t now)
{
	const struct ledd_model_ops *ops = model_of(sync)->ops;
	const struct ledd_account *account = &sync->account;
	ktime_t due = sync->is_due || sync->follows_up ? 0 : refresh_due(sync);
	const struct ledd_part *part;

	*queue = LEDD_ROUTINE;
	if (sync->is_gone)
		return KTIME_MAX;

	for_each_part(part, account) {
		if (part->phase == LEDD_LEFT_ALONE)
			continue;
		if (part->retry_at <= now && ledd_part_differs(account, part, LEDD_ACCEPTED))
			*queue = min_t(u8, *queue, is_pressing(account, part) ? LEDD_REMOVAL :
										LEDD_URGENT);
		if (part->retry_at)
			due = min(due, part->retry_at);
		else if (ledd_part_in_pass(part) || part->is_owed ||
			 ledd_part_differs(account, part, LEDD_ACCEPTED))
			due = 0;
		else if (ops->due && part->role.text)
			due = min(due, ops->due(account->unit, ledd_sync_wanted(sync)));
	}
	if (sync->ending && due <= now)
		*queue = LEDD_REMOVAL;

	return due;
}

/* Whether an exchange that must follow @generation can go between two rounds now. */
bool ledd_sync_is_free(const struct ledd_sync *sync, u64 generation)
{
	const struct ledd_account *account = &sync->account;
	const struct ledd_part *part;

	for_each_part(part, account) {
		u64 awaited = min(generation, part->versions[LEDD_WANTED].generation);

		/* One that rests after a failure may do so for ever. */
		if (ledd_part_in_pass(part) || part->is_owed ||
		    (part->retry_at ? !part->was_put_off :
				      part->versions[LEDD_SNAPSHOT].generation < awaited))
			return false;
	}

	return !sync->is_due && !sync->ending;
}

static void begin_round(struct ledd_sync *sync, ktime_t now)
{
	bool refresh = now >= refresh_due(sync);

	sync->is_idle = model_of(sync)->ops->sends_all;
	if (refresh || model_of(sync)->ops->sends_all)
		sync->refreshed = now;
	sync->is_due = false;
	sync->follows_up = false;
	ledd_round_begin(sync, refresh, now);
}

/* A part that is failing holds an orderly end up only if something must come off by it. */
static bool is_owed_at_end(const struct ledd_account *account, const struct ledd_part *part)
{
	if (part->failures >= LEDD_TRIES)
		return false;
	if (is_pressing(account, part))
		return true;

	return (ledd_part_in_pass(part) || part->retry_at || part->is_owed ||
		ledd_part_stands_apart(account, part, LEDD_WANTED, LEDD_ACCEPTED)) &&
	       (part->role.text || !(part->misses || part->failures));
}

/* Ends an orderly end that has nothing more to send. */
static void look_for_end(struct ledd_sync *sync)
{
	const struct ledd_part *part;

	if (!sync->ending || sync->is_due)
		return;

	for_each_part(part, &sync->account)
		if (is_owed_at_end(&sync->account, part))
			return;
	sync->is_gone = true;
}

/* Builds the next frame of the round under way or, if it @may_begin one, of a new one. */
bool ledd_sync_next(struct ledd_sync *sync, struct ledd_request *request, bool may_begin,
		    ktime_t now)
{
	enum ledd_queue unused;
	bool has_frame;

	if (sync->is_gone)
		return false;

	ledd_sync_age(sync, now);
	has_frame = ledd_round_next(sync, request, now);
	if (!has_frame && may_begin && now >= ledd_sync_due(sync, &unused, now)) {
		begin_round(sync, now);
		has_frame = ledd_round_next(sync, request, now);
	}

	sync->is_idle &= !has_frame;
	if (!has_frame)
		look_for_end(sync);

	return has_frame;
}

/* Lets the model learn from a reply, and gives true if it can carry on whatever the verdict. */
static bool tell_model(struct ledd_sync *sync, const struct ledd_request *request,
		       const struct ledd_reply *reply)
{
	struct ledd_unit *unit = sync->account.unit;
	bool carries_on = unit->model->ops->done(unit, &sync->pass, reply);

	if (ledd_may_have_arrived(reply) && !(request->flags & LEDD_IS_GUARD))
		ledd_health_sent(&sync->account, &sync->account.parts[sync->pass.part]);
	if (unit->has_restarted)
		ledd_settings_renew_tries(&sync->account);
	unit->has_restarted = false;

	return carries_on;
}

/* The display has answered the round's last frame. */
void ledd_sync_answered(struct ledd_sync *sync, const struct ledd_request *request,
			const struct ledd_reply *reply, ktime_t now)
{
	struct ledd_account *account = &sync->account;
	struct ledd_part *part = &account->parts[sync->pass.part];
	bool carries_on = tell_model(sync, request, reply);
	struct ledd_request unsent = *request;
	struct ledd_reason why;

	if (reply->verdict == LEDD_TAKEN || carries_on) {
		ledd_part_taken(part, request->flags & LEDD_IS_GUARD);
		/* What one part's frame has done or found may concern those before it. */
		sync->follows_up = !model_of(sync)->ops->sends_all;
	} else if (reply->verdict == LEDD_BUSY) {
		ledd_health_objected(account, part, now);
		ledd_explain_busy(&why, account->unit);
		ledd_part_wait(account, part, &why, now);
	} else {
		ledd_health_objected(account, part, now);
		request->framing->explain(reply, &why);
		ledd_part_refused(account, part, reply->verdict, &why, now);
	}

	/* Looking for the next frame now lets a writer go without waiting for another turn. */
	ledd_sync_next(sync, &unsent, false, now);
}

/*
 * It has not. That ends the round, so that the other parts come before the retry,
 * and show whether the display is there at all. Writers get @err if it is given up.
 */
void ledd_sync_missed(struct ledd_sync *sync, const struct ledd_outcome *outcome, int err,
		      const struct ledd_reason *why, ktime_t now)
{
	struct ledd_part *part = &sync->account.parts[sync->pass.part];

	tell_model(sync, outcome->request, outcome->reply);
	sync->in_round = false;
	if (part->misses++ >= outcome->retries) {
		/* An orderly end gives more retries, and those are the last. */
		if (sync->ending)
			part->failures = LEDD_TRIES;
		ledd_part_put_off(&sync->account, part, err, why, now);
	}
	look_for_end(sync);
}

/* The frame may have arrived, and that it cannot be known is no fault of the display's. */
void ledd_sync_unconfirmed(struct ledd_sync *sync, const struct ledd_outcome *outcome)
{
	tell_model(sync, outcome->request, outcome->reply);
}

/* The display has stopped answering. It is probed with a round's first frame. */
void ledd_sync_offline(struct ledd_sync *sync, int err, const struct ledd_reason *why)
{
	struct ledd_part *part;

	for_each_part(part, &sync->account)
		ledd_part_offline(&sync->account, part, err, why);
	ledd_sync_forget(sync);
	sync->account.objector = NULL;
	sync->is_due = true;
	sync->is_gone |= sync->ending;
}

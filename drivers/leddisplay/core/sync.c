// SPDX-License-Identifier: GPL-2.0
/* The rounds that keep a display in step, and the events that concern all of its parts. */
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core/expiry.h"
#include "core/sync.h"

/* A display's own watchdog outlasts so many refresh periods, and so a lost frame or two. */
#define REFRESHES_A_WATCHDOG	3

static const struct ledd_model *model_of(const struct ledd_sync *sync)
{
	return sync->account.unit->model;
}

static unsigned int round_end(const struct ledd_sync *sync)
{
	return 2 * sync->account.unit->parts;
}

/* The first round identifies a display that can be read, and sends others nothing. */
struct ledd_unit *ledd_sync_init(struct ledd_sync *sync, struct ledd_node *node,
				 struct ledd_options *options, struct ledd_reason *why, ktime_t now)
{
	size_t size = ALIGN(options->model->state_size, sizeof(u64));
	struct ledd_account *account = &sync->account;
	void *states = kvcalloc(LEDD_KEPT, size, GFP_KERNEL);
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

	for (copy = LEDD_SNAPSHOT; copy < LEDD_KEPT; copy++)
		account->states[copy] = memcpy(states + copy * size, states, size);
	for_each_part(part, account) {
		part->role = unit->model->ops->role(unit, ledd_part_index(account, part));
		for (copy = 0; copy < LEDD_COPIES; copy++)
			part->versions[copy].written = now;
	}
	account->node = node;
	INIT_LIST_HEAD(&account->tickets);
	sync->refreshed = now;
	sync->place = round_end(sync);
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
	kvfree(sync->account.states[LEDD_KEPT]);
	kvfree(sync->account.states[LEDD_HIDDEN]);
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
	ledd_parts_pardon(&sync->account);
}

/* Begins an orderly end, unless there is no text to take off. */
bool ledd_sync_leave(struct ledd_sync *sync)
{
	struct ledd_account *account = &sync->account;
	struct ledd_part *part;

	if (sync->is_leaving)
		return false;

	for_each_part(part, account)
		sync->is_leaving |= ledd_text_period(account, part, LEDD_WANTED) ||
				    ledd_text_must_go(account, part);
	if (!sync->is_leaving)
		return false;

	/* What has been failing gets its tries anew, since they are the last. */
	ledd_parts_pardon(account);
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
	sync->is_due |= sync->is_leaving;
	sync->is_leaving = false;
	sync->is_gone = false;
}

void ledd_sync_remove(struct ledd_sync *sync)
{
	ledd_parts_abandon(&sync->account);
	sync->is_gone = true;
}

/* Lets texts expire, and frees what is no longer needed. */
ktime_t ledd_sync_age(struct ledd_sync *sync, ktime_t now)
{
	struct ledd_account *account = &sync->account;
	ktime_t next = KTIME_MAX;
	bool is_accepted = true;
	struct ledd_part *part;

	for_each_part(part, account) {
		if (part->role.text) {
			next = min(next, ledd_text_age(account, part, sync->is_leaving, now));
			next = min(next, ledd_health_watch(account, part, now));
		}
		is_accepted &= part->versions[LEDD_WANTED].generation ==
			       part->versions[LEDD_ACCEPTED].generation;
	}
	if (is_accepted && !account->states[LEDD_HIDDEN]) {
		kvfree(account->states[LEDD_KEPT]);
		account->states[LEDD_KEPT] = NULL;
	}

	/* A setting that has been left alone now has another value to try. */
	if (sync->stand_ins != ledd_stand_ins_wanted(account)) {
		sync->stand_ins = ledd_stand_ins_wanted(account);
		sync->is_due = true;
		ledd_parts_pardon(account);
	}

	return next;
}

static ktime_t refresh_due(const struct ledd_sync *sync)
{
	unsigned int period = ledd_sync_wanted(sync)->periods.refresh_ms;

	if (!period || sync->is_idle || sync->is_leaving)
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
			*queue = min_t(u8, *queue, ledd_text_must_go(account, part) ?
						   LEDD_REMOVAL : LEDD_URGENT);
		if (part->retry_at)
			due = min(due, part->retry_at);
		else if (ledd_part_in_pass(part) || ledd_part_differs(account, part, LEDD_ACCEPTED))
			due = 0;
		else if (ops->due && part->role.text)
			due = min(due, ops->due(account->unit, ledd_sync_wanted(sync)));
	}
	if (sync->is_leaving && due <= now)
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
		if (ledd_part_in_pass(part) ||
		    (part->retry_at ? !part->failures :
				      part->versions[LEDD_SNAPSHOT].generation < awaited))
			return false;
	}

	return !sync->is_due && !sync->is_leaving;
}

static void begin_round(struct ledd_sync *sync, ktime_t now)
{
	bool refresh = now >= refresh_due(sync);
	struct ledd_account *account = &sync->account;
	struct ledd_part *part;

	sync->is_idle = model_of(sync)->ops->sends_all;
	if (refresh || model_of(sync)->ops->sends_all)
		sync->refreshed = now;
	sync->place = 0;
	sync->is_due = false;
	sync->follows_up = false;

	for_each_part(part, account)
		ledd_part_join_round(account, part, refresh, now);
}

static bool is_on_way_back(const struct ledd_sync *sync)
{
	return sync->place >= sync->account.unit->parts;
}

/* The pass at this place in the round. */
static struct ledd_pass pass_of(const struct ledd_sync *sync)
{
	return (struct ledd_pass){
		.state = sync->account.states[LEDD_SNAPSHOT],
		.part = is_on_way_back(sync) ? round_end(sync) - 1 - sync->place : sync->place,
		.is_late = is_on_way_back(sync),
	};
}

/* Gives true if the part has a frame. If not, it has left this place in the round. */
static bool ask_model(struct ledd_sync *sync, const struct ledd_pass *pass,
		      struct ledd_request *request, ktime_t now)
{
	struct ledd_account *account = &sync->account;
	struct ledd_part *part = &account->parts[pass->part];
	struct ledd_reason why;
	int ret;

	ledd_part_turn(account, part, now);
	ledd_stand_ins_apply(account, part);
	why.text[0] = '\0';
	ret = model_of(sync)->ops->next(account->unit, pass, request, &why);
	if (ret >= 0 && why.text[0])
		ledd_node_note(account->node, why.text);

	if (!ret) {
		ledd_health_finishing(account, part, now);
		ledd_part_finished(account, part);
	} else if (ret == -EAGAIN && !pass->is_late) {
		sync->place++;
	} else if (ret == -EAGAIN) {
		ledd_explain(&why, "the display does not take what must come before it");
		ledd_part_wait(account, part, &why, now);
	} else if (ret == -ESTALE) {
		ledd_part_lost(account, part, &why, now);
	} else if (ret < 0) {
		ledd_part_refused(account, part, LEDD_REFUSED, &why, now);
	}

	return ret > 0;
}

/* A text that has lost one frame still goes ahead of a setting that may be silent for good. */
static bool is_failing(const struct ledd_part *part)
{
	return part->role.kind == LEDD_CONTENTS ? part->misses > 1 : part->misses || part->failures;
}

/*
 * A failing part waits for the way back. There its miss would end the round before the place
 * of a text that must come off. So such a text gets as many tries as all the others together.
 */
static bool must_wait(const struct ledd_account *account, const struct ledd_pass *pass)
{
	const struct ledd_part *asking = &account->parts[pass->part], *part;
	unsigned int all_misses = 0;

	if (!pass->is_late)
		return is_failing(asking);

	for_each_part(part, account)
		all_misses += part->misses;
	for (part = account->parts; part < asking; part++)
		if (part->in_round && is_failing(part) && ledd_text_must_go(account, part) &&
		    2 * part->misses < all_misses)
			return true;

	return false;
}

/* The round goes straight to a text that must come off, and to the others on its way back. */
static void hurry_removal(struct ledd_sync *sync, ktime_t now)
{
	struct ledd_account *account = &sync->account;
	struct ledd_part *part;

	for_each_part(part, account) {
		if (ledd_text_must_go(account, part) && !is_failing(part) &&
		    now >= part->retry_at &&
		    (part->in_round || !ledd_part_is_expired(account, part, LEDD_SNAPSHOT))) {
			ledd_part_join_round(account, part, false, now);
			sync->place = ledd_part_index(account, part);
			return;
		}
	}
}

static bool next_in_round(struct ledd_sync *sync, struct ledd_request *request, ktime_t now)
{
	if (sync->place < round_end(sync))
		hurry_removal(sync, now);

	while (sync->place < round_end(sync)) {
		const struct ledd_pass pass = pass_of(sync);

		if (!sync->account.parts[pass.part].in_round || must_wait(&sync->account, &pass))
			sync->place++;
		else if (ask_model(sync, &pass, request, now))
			return true;
	}

	return false;
}

/* Whether an orderly end has anything more to send. */
static bool is_owing(const struct ledd_sync *sync)
{
	const struct ledd_account *account = &sync->account;
	const struct ledd_part *part;

	for_each_part(part, account)
		if (ledd_part_in_pass(part) ||
		    ((part->retry_at || ledd_text_must_go(account, part)) &&
		     part->failures < LEDD_TRIES))
			return true;

	return sync->is_due;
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
	has_frame = next_in_round(sync, request, now);
	if (!has_frame && may_begin && now >= ledd_sync_due(sync, &unused, now)) {
		begin_round(sync, now);
		has_frame = next_in_round(sync, request, now);
	}

	sync->is_idle &= !has_frame;
	sync->is_gone = sync->is_leaving && !has_frame && !is_owing(sync);

	return has_frame;
}

/* Lets the model learn from a reply, and gives true if it can carry on whatever the verdict. */
static bool tell_model(struct ledd_sync *sync, const struct ledd_request *request,
		       const struct ledd_reply *reply)
{
	struct ledd_unit *unit = sync->account.unit;
	const struct ledd_pass pass = pass_of(sync);
	bool carries_on = unit->model->ops->done(unit, &pass, reply);

	if (ledd_may_have_arrived(reply) && !(request->flags & LEDD_IS_GUARD))
		ledd_health_sent(&sync->account, &sync->account.parts[pass.part]);
	if (unit->has_restarted)
		ledd_parts_pardon(&sync->account);
	unit->has_restarted = false;

	return carries_on;
}

/* The display has answered the round's last frame. */
void ledd_sync_answered(struct ledd_sync *sync, const struct ledd_request *request,
			const struct ledd_reply *reply, ktime_t now)
{
	struct ledd_account *account = &sync->account;
	struct ledd_part *part = &account->parts[pass_of(sync).part];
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
	struct ledd_part *part = &sync->account.parts[pass_of(sync).part];

	tell_model(sync, outcome->request, outcome->reply);
	sync->place = round_end(sync);
	if (part->misses++ >= outcome->retries)
		ledd_part_put_off(&sync->account, part, err, why, now);
}

/* The display has stopped answering. It is probed with a round's first frame. */
void ledd_sync_offline(struct ledd_sync *sync, int err)
{
	struct ledd_part *part;

	for_each_part(part, &sync->account)
		ledd_part_offline(&sync->account, part, err);
	ledd_sync_forget(sync);
	sync->account.objector = NULL;
	sync->is_due = true;
	sync->is_gone |= sync->is_leaving;
}

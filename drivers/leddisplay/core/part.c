// SPDX-License-Identifier: GPL-2.0-or-later
/* What becomes of one part of a display's state, and of those who wait for it. */
#include <linux/kernel.h>

#include "core/expiry.h"

#define FIRST_RETRY_MS		100
#define LATER_RETRY_MS		1000
#define BUSY_PATIENCE_MS	5000

static u64 generation_of(const struct ledd_part *part, enum ledd_copy copy)
{
	return part->versions[copy].generation;
}

/* The wanted stand-ins follow from the texts, so no older copy brings its own back. */
static void copy_part(struct ledd_account *account, struct ledd_part *part, enum ledd_copy to,
		      enum ledd_copy from)
{
	struct ledd_state *target = account->states[to], *source = account->states[from];
	unsigned int area = part->role.area;
	enum ledd_stand_in id;

	part->versions[to] = part->versions[from];
	ledd_unit_copy(account->unit, ledd_part_index(account, part), part->role, target, source);
	if (to == LEDD_WANTED)
		return;

	for_each_stand_in(id, part)
		target->standing[area][id] = source->standing[area][id];
}

static void take_snapshot(struct ledd_account *account, struct ledd_part *part)
{
	account->states[LEDD_SNAPSHOT]->periods = account->states[LEDD_WANTED]->periods;
	copy_part(account, part, LEDD_SNAPSHOT, LEDD_WANTED);
}

/* Whether the ticket waits for a value of that part which is no newer than that copy. */
static bool is_covered(const struct ledd_account *account, const struct ledd_part *part,
		       const struct ledd_ticket *ticket, enum ledd_copy copy)
{
	return test_bit(ledd_part_index(account, part), ticket->parts) &&
	       min(ticket->generation, generation_of(part, LEDD_WANTED)) <=
	       generation_of(part, copy);
}

static void tell(struct ledd_account *account, struct ledd_part *part, struct ledd_ticket *ticket,
		 int result, const struct ledd_reason *why)
{
	ledd_ticket_close(ticket, ledd_part_index(account, part), part->role.text, result, why);
	wake_up_all(&account->node->wait);
}

/*
 * A writer has been told that its value is kept. If a newer one has replaced it
 * before any pass took it, the promise goes to that one.
 */
void ledd_part_promise(struct ledd_account *account, struct ledd_part *part, u64 generation)
{
	generation = min(generation, generation_of(part, LEDD_WANTED));
	if (generation > generation_of(part, ledd_part_fallback(part)))
		copy_part(account, part, LEDD_KEPT,
			  generation <= generation_of(part, LEDD_SNAPSHOT) ? LEDD_SNAPSHOT :
									     LEDD_WANTED);
}

/* That copy is kept, and its writers get @err. */
static void fail_for_now(struct ledd_account *account, struct ledd_part *part, enum ledd_copy copy,
			 int err, const struct ledd_reason *why)
{
	struct ledd_ticket *ticket;

	ledd_part_promise(account, part, generation_of(part, copy));
	list_for_each_entry(ticket, &account->tickets, link)
		if (is_covered(account, part, ticket, copy))
			ledd_ticket_put_off(ticket, err, why);
	wake_up_all(&account->node->wait);
}

static void expire(struct ledd_account *account, struct ledd_part *part, enum ledd_copy copy)
{
	ledd_unit_expire(account->unit, account->states[copy], part->role.area);
}

/* There is something new to try, so it need not rest any longer, unless the display is busy. */
void ledd_part_renew_tries(struct ledd_part *part)
{
	if (!part->busy_since)
		part->retry_at = 0;
	if (part->role.kind == LEDD_SETTING)
		part->failures = 0;
	if (part->phase == LEDD_LEFT_ALONE)
		part->phase = LEDD_IDLE;
}

/*
 * The change is in the wanted state already. A repeat joins the pass that carries
 * its value, or a writer that signals keep restarting would never finish.
 */
void ledd_part_write(struct ledd_account *account, struct ledd_part *part,
		     const struct ledd_change *change, bool is_repeat, ktime_t now)
{
	u64 generation = account->generation;
	struct ledd_version *wanted = &part->versions[LEDD_WANTED];
	bool joins = is_repeat && ledd_part_in_pass(part) &&
		     !ledd_part_differs(account, part, LEDD_SNAPSHOT) &&
		     wanted->generation != generation_of(part, LEDD_ACCEPTED);

	if (change->texts & part->role.text) {
		wanted->written = now;
		part->text_generation = generation;
	}
	if (!is_repeat)
		part->changed = generation;
	if (joins) {
		part->versions[LEDD_SNAPSHOT] = (struct ledd_version){
			generation, wanted->written
		};
		if (generation_of(part, LEDD_KEPT) == wanted->generation)
			part->versions[LEDD_KEPT] = part->versions[LEDD_SNAPSHOT];
	}
	part->replaced = wanted->generation;
	wanted->generation = generation;
	ledd_part_renew_tries(part);
}

/* That copy's time is up. What follows must not confirm a text that never got through. */
void ledd_part_fail_writers(struct ledd_account *account, struct ledd_part *part,
			    enum ledd_copy copy)
{
	static const struct ledd_reason why = {
		"the text expired before the display acknowledged it"
	};
	struct ledd_ticket *ticket, *next;

	list_for_each_entry_safe(ticket, next, &account->tickets, link) {
		if (!(ticket->texts & part->role.text) || !is_covered(account, part, ticket, copy))
			continue;
		if (ticket->result == -EINPROGRESS)
			ledd_node_note(account->node, why.text);
		ledd_part_promise(account, part, ticket->generation);
		tell(account, part, ticket, -ETIMEDOUT, &why);
	}
}

/* Starts a pass for the snapshot. */
static void begin(struct ledd_account *account, struct ledd_part *part, enum ledd_phase phase,
		  bool refresh, ktime_t now)
{
	const struct ledd_pass pass = {
		account->states[LEDD_SNAPSHOT], ledd_part_index(account, part)
	};

	if (ledd_text_is_overdue(account, part, LEDD_SNAPSHOT, now))
		expire(account, part, LEDD_SNAPSHOT);
	if (ledd_part_is_expired(account, part, LEDD_SNAPSHOT)) {
		part->lives_from = max(part->lives_from, generation_of(part, LEDD_SNAPSHOT) + 1);
		ledd_part_fail_writers(account, part, LEDD_SNAPSHOT);
		/* Its frames still carry a number, which must be the one that is lit anyway. */
		if (account->unit->lacks_dashes)
			ledd_unit_copy_characters(account->unit, account->states[LEDD_SNAPSHOT],
						  account->states[LEDD_ACCEPTED]);
	}

	ledd_stand_ins_ready(account, part);
	part->phase = phase;
	account->unit->model->ops->begin(account->unit, &pass, refresh, now);
}

/* Once a frame is taken a newer value waits, or a quick writer could keep a pass from ending. */
static bool may_start_over(const struct ledd_account *account, const struct ledd_part *part)
{
	return part->phase == LEDD_OFFERING && ledd_part_differs(account, part, LEDD_SNAPSHOT);
}

void ledd_part_join_round(struct ledd_account *account, struct ledd_part *part, bool refresh,
			  ktime_t now)
{
	part->in_round = part->phase != LEDD_LEFT_ALONE && now >= part->retry_at;
	if (!part->in_round)
		return;

	part->retry_at = 0;
	part->is_owed = false;
	part->is_deferred = false;
	if (part->phase == LEDD_IDLE || may_start_over(account, part)) {
		take_snapshot(account, part);
		begin(account, part, LEDD_OFFERING,
		      refresh || (part->role.kind == LEDD_CHECK && part->was_put_off), now);
	}
}

/* A frame is about to be built. A text is the newest there is, and never an overdue one. */
void ledd_part_freshen(struct ledd_account *account, struct ledd_part *part, ktime_t now)
{
	if (part->role.text && may_start_over(account, part))
		take_snapshot(account, part);
	else if (!ledd_text_is_overdue(account, part, LEDD_SNAPSHOT, now))
		return;

	begin(account, part, LEDD_OFFERING, false, now);
}

/* A guard is no progress, since it is repeated with the frame that it guards. */
void ledd_part_taken(struct ledd_part *part, bool is_guard)
{
	if (part->phase == LEDD_OFFERING)
		part->phase = LEDD_SENDING;
	if (is_guard)
		return;

	part->misses = 0;
	part->busy_since = 0;
}

static void end_pass(struct ledd_part *part)
{
	part->phase = LEDD_IDLE;
	part->in_round = false;
	part->misses = 0;
	part->busy_since = 0;
}

/* The display has been away, which explains whatever it did not take. */
void ledd_settings_renew_tries(struct ledd_account *account)
{
	struct ledd_part *part;

	for_each_part(part, account) {
		if (part->role.kind != LEDD_SETTING)
			continue;
		part->failures = 0;
		if (part->phase == LEDD_LEFT_ALONE) {
			part->phase = LEDD_IDLE;
			part->is_owed = true;
		}
	}
}

/* Whether the snapshot may look other than the accepted copy. */
static bool shows_something_else(const struct ledd_account *account, const struct ledd_part *part)
{
	u64 accepted = generation_of(part, LEDD_ACCEPTED);

	if (!part->role.text && !part->role.stand_ins)
		return false;

	return (generation_of(part, LEDD_SNAPSHOT) != accepted && part->changed > accepted) ||
	       ledd_part_is_expired(account, part, LEDD_SNAPSHOT) !=
	       ledd_part_is_expired(account, part, LEDD_ACCEPTED) ||
	       ledd_part_stands_apart(account, part, LEDD_SNAPSHOT, LEDD_ACCEPTED);
}

/* Whether the display has acknowledged it, though a later setting of its part may still wait. */
static bool has_latest_text(const struct ledd_account *account, const struct ledd_part *part)
{
	return generation_of(part, LEDD_ACCEPTED) >= part->text_generation &&
	       !ledd_part_is_expired(account, part, LEDD_ACCEPTED);
}

/* The pass has no frame left. */
void ledd_part_finished(struct ledd_account *account, struct ledd_part *part)
{
	struct ledd_ticket *ticket, *next;

	if (shows_something_else(account, part))
		account->newly_shown |= BIT(part->role.area);
	copy_part(account, part, LEDD_ACCEPTED, LEDD_SNAPSHOT);
	part->may_be_lit = false;
	list_for_each_entry_safe(ticket, next, &account->tickets, link) {
		if (is_covered(account, part, ticket, LEDD_ACCEPTED))
			tell(account, part, ticket, 0, NULL);
		else if (has_latest_text(account, part))
			ticket->texts &= ~part->role.text;
	}

	if (part->phase != LEDD_DASHING) {
		if (part->role.kind != LEDD_SETTING) {
			if (part->was_put_off && part->phase == LEDD_SENDING)
				ledd_settings_renew_tries(account);
			part->failures = 0;
		}
		part->was_put_off = false;
		part->had_second_try = false;
	}
	end_pass(part);
}

/*
 * Ends a pass that has failed. If the text that is lit is overdue its dashes go
 * next, or a writer whose values always fail would hold them off.
 */
static void end_failed_pass(struct ledd_account *account, struct ledd_part *part, ktime_t retry_at,
			    ktime_t now)
{
	bool were_dashes = ledd_part_is_expired(account, part, LEDD_SNAPSHOT);

	end_pass(part);
	part->retry_at = retry_at;
	if (were_dashes || !ledd_text_is_overdue(account, part, LEDD_ACCEPTED, now))
		return;

	copy_part(account, part, LEDD_SNAPSHOT, LEDD_ACCEPTED);
	expire(account, part, LEDD_SNAPSHOT);
	begin(account, part, LEDD_DASHING, false, now);
	part->retry_at = 0;
}

static void leave_alone(struct ledd_account *account, struct ledd_part *part,
			const struct ledd_reason *why)
{
	char name[sizeof("register 65535 (FFFFH)")] = "a setting";
	struct ledd_ticket *ticket, *next;
	struct ledd_reason note;

	if (part->role.address != LEDD_NO_REGISTER)
		scnprintf(name, sizeof(name), "register %u (%04XH)", part->role.address,
			  part->role.address);
	ledd_explain(&note, "%s is left alone until it is set again: %s", name, why->text);
	ledd_node_note(account->node, note.text);

	/* No result will follow, and a descriptor's later changes must not wait for one. */
	list_for_each_entry_safe(ticket, next, &account->tickets, link)
		if (is_covered(account, part, ticket, LEDD_WANTED))
			tell(account, part, ticket,
			     ticket->result == -EBADMSG ? -EBADMSG : -ETIMEDOUT, &note);

	end_pass(part);
	part->phase = LEDD_LEFT_ALONE;
	part->retry_at = 0;
}

/* The snapshot stays wanted, and is tried again. Its writers get @err. */
void ledd_part_put_off(struct ledd_account *account, struct ledd_part *part, int err,
		       const struct ledd_reason *why, ktime_t now)
{
	bool has_newer = part->phase != LEDD_DASHING &&
			 ledd_part_differs(account, part, LEDD_SNAPSHOT);
	unsigned int rest_ms = part->failures ? LATER_RETRY_MS : FIRST_RETRY_MS;

	ledd_node_note(account->node, why->text);
	fail_for_now(account, part, LEDD_SNAPSHOT, err, why);
	part->was_put_off = true;
	part->failures = min(part->failures + 1, LEDD_TRIES);
	if (part->role.kind == LEDD_SETTING && part->failures == LEDD_TRIES && !has_newer)
		leave_alone(account, part, why);
	else
		end_failed_pass(account, part, has_newer ? 0 : ktime_add_ms(now, rest_ms), now);
}

/* The fallback is wanted again, and the writers of anything newer get -EREMOTEIO. */
static void take_back(struct ledd_account *account, struct ledd_part *part,
		      const struct ledd_reason *why, ktime_t now)
{
	const struct ledd_model_ops *ops = account->unit->model->ops;
	enum ledd_copy older = ledd_part_fallback(part);
	struct ledd_ticket *ticket, *next;
	bool is_stale = ledd_text_is_overdue(account, part, older, now);
	/* Otherwise the display may have taken some of what it was sent, and is owed a pass. */
	bool is_untouched = ops->sends_all && part->phase == LEDD_OFFERING && !part->may_be_lit;

	list_for_each_entry_safe(ticket, next, &account->tickets, link)
		if (is_covered(account, part, ticket, LEDD_WANTED) &&
		    !is_covered(account, part, ticket, older))
			tell(account, part, ticket, -EREMOTEIO, why);

	copy_part(account, part, LEDD_WANTED, older);
	if (is_stale || (part->role.text == BIT(0) &&
			 !ops->can_restore(account->unit, account->states[LEDD_WANTED])))
		expire(account, part, LEDD_WANTED);
	ledd_hidden_take_back(account, part);

	end_failed_pass(account, part, is_untouched ? 0 : now, now);
	if (part->phase == LEDD_IDLE)
		take_snapshot(account, part);
	part->had_second_try = false;
	part->was_put_off = false;
	part->failures = 0;
}

/*
 * One part of the change @generation has been refused, and the others follow it where
 * that is harmless. After "text=FULL color=red", a refused colour thus takes FULL back
 * before it is lit in green. A part stays as it is in three cases:
 *
 * - A later change has written it too, so its wanted generation is no longer this one.
 * - Its fallback is not what this change has @replaced. Either the fallback is this
 *   very change, which has been acknowledged or promised as kept. Or an earlier change
 *   is still under way in this part, and would be taken back for no fault of its own.
 * - It is a text that @may_be_lit, and going back would show an older one over it.
 */
static void take_back_change(struct ledd_account *account, u64 generation,
			     const struct ledd_reason *why, ktime_t now)
{
	struct ledd_part *part;

	for_each_part(part, account)
		if (generation_of(part, LEDD_WANTED) == generation &&
		    generation_of(part, ledd_part_fallback(part)) == part->replaced &&
		    !(part->role.text && part->may_be_lit))
			take_back(account, part, why, now);
}

static bool is_awaited(const struct ledd_account *account, const struct ledd_part *part)
{
	const struct ledd_ticket *ticket;

	list_for_each_entry(ticket, &account->tickets, link)
		if (ticket->awaited && ticket->result == -EINPROGRESS &&
		    is_covered(account, part, ticket, LEDD_SNAPSHOT))
			return true;

	return false;
}

/* The display, or its model, will not have the snapshot. */
void ledd_part_refused(struct ledd_account *account, struct ledd_part *part,
		       enum ledd_verdict verdict, const struct ledd_reason *why, ktime_t now)
{
	u64 refused = generation_of(part, LEDD_SNAPSHOT), newest = generation_of(part, LEDD_WANTED);
	bool is_kept = refused == generation_of(part, LEDD_KEPT);

	if (refused == generation_of(part, LEDD_ACCEPTED) ||
	    (verdict == LEDD_FAILING && (is_kept || !is_awaited(account, part)))) {
		ledd_part_put_off(account, part, -ETIMEDOUT, why, now);
		return;
	}

	ledd_node_note(account->node, why->text);
	if (is_kept)
		part->versions[LEDD_KEPT].generation = 0;

	/* A newer value may replace the one at fault. Only one try, lest a writer stall us. */
	if (newest != refused && !part->had_second_try) {
		part->had_second_try = true;
		end_failed_pass(account, part, 0, now);
		return;
	}

	account->has_refused_text |= part->role.text;
	take_back(account, part, why, now);
	take_back_change(account, refused, why, now);
	take_back_change(account, newest, why, now);
}

/* The display has lost the setting. It gets it again, but not for ever. */
void ledd_part_lost(struct ledd_account *account, struct ledd_part *part,
		    const struct ledd_reason *why, ktime_t now)
{
	if (part->failures + 1 < LEDD_TRIES)
		part->failures++;
	else
		ledd_part_refused(account, part, LEDD_REFUSED, why, now);
}

/* When to ask a busy display again; 0 once it has been asked enough. */
ktime_t ledd_patience(ktime_t *busy_since, ktime_t now)
{
	if (!*busy_since)
		*busy_since = now;

	return now < ktime_add_ms(*busy_since, BUSY_PATIENCE_MS) ?
	       ktime_add_ms(now, FIRST_RETRY_MS) : 0;
}

/* The display is busy, or other parts must come first. @why is for when that lasts too long. */
void ledd_part_wait(struct ledd_account *account, struct ledd_part *part,
		    const struct ledd_reason *why, ktime_t now)
{
	part->in_round = false;
	part->misses = 0;
	part->retry_at = ledd_patience(&part->busy_since, now);
	if (part->retry_at)
		return;

	/* All that asking counts as its tries. */
	part->failures = LEDD_TRIES;
	ledd_part_put_off(account, part, -ETIMEDOUT, why, now);
}

/* All that is wanted is kept, and its writers get @err. */
void ledd_part_offline(struct ledd_account *account, struct ledd_part *part, int err,
		       const struct ledd_reason *why)
{
	fail_for_now(account, part, LEDD_WANTED, err, why);
	end_pass(part);
	part->was_put_off = false;
	part->retry_at = 0;
	part->failures = 0;
}

void ledd_parts_abandon(struct ledd_account *account)
{
	struct ledd_ticket *ticket, *next;
	struct ledd_reason why;

	ledd_node_is_gone(&why);
	list_for_each_entry_safe(ticket, next, &account->tickets, link)
		ledd_ticket_abandon(ticket, &why);
	wake_up_all(&account->node->wait);
}

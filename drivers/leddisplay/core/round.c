// SPDX-License-Identifier: GPL-2.0-or-later
/* One round: which part comes next, and what the model says of it. */
#include <linux/kernel.h>

#include "core/sync.h"

/*
 * A round takes its parts rank by rank. A miss ends it, and the next begins at the top.
 * So a part that keeps missing comes late, or it would shut out all those behind it.
 * The late ranks go through the parts backwards: a model that asks for a part to come
 * later does so because of parts that follow it.
 */
enum rank {
	TEXT_MUST_GO,
	STAND_IN_IS_OWED,
	SOUND,
	FIRST_LATE_RANK,
	FAILING_TEXT_MUST_GO = FIRST_LATE_RANK,
	FAILING_OR_DEFERRED,
	RANKS
};

/* A text that has lost one frame still goes ahead of a setting that may be silent for good. */
static bool is_failing(const struct ledd_part *part)
{
	return part->role.kind == LEDD_CONTENTS ? part->misses > 1 : part->misses || part->failures;
}

/*
 * @all_misses is the sum of every part's. Say that an orderly end has ten tries, that
 * three settings are silent for good, and that noise has hit the dashes twice. All four
 * parts are then failing. If the settings always came first, they would use up the
 * tries. If the dashes did, a silent text would keep a light from turning red. So the
 * dashes come first for as long as they have had less than half of the misses.
 */
static enum rank rank_of(const struct ledd_account *account, const struct ledd_part *part,
			 unsigned int all_misses)
{
	bool must_go = ledd_text_must_go(account, part);

	if (is_failing(part) || part->is_deferred)
		return must_go && 2 * part->misses < all_misses ? FAILING_TEXT_MUST_GO :
								  FAILING_OR_DEFERRED;
	if (must_go)
		return TEXT_MUST_GO;

	/* A probe is the round's first frame, and a setting is the likelier to be ignored. */
	if (account->unit->link != LEDD_OFFLINE && ledd_stand_in_is_owed(account, part))
		return STAND_IN_IS_OWED;

	return SOUND;
}

/* A setting that has been left alone then has another value to try. */
void ledd_round_choose_stand_ins(struct ledd_account *account, ktime_t now)
{
	u16 lapsed = ledd_texts_lapsed(account, now);
	struct ledd_part *part;

	for_each_part(part, account) {
		if (!part->role.stand_ins || !ledd_stand_ins_choose(account, part, lapsed))
			continue;
		ledd_part_renew_tries(part);
		/* The value that it had no answer to may have acted. */
		part->is_owed |= part->was_put_off;
	}
}

/* All at once, since a setting can ride in another's frame. A text's are fixed for its pass. */
static void ready_stand_ins(struct ledd_account *account)
{
	struct ledd_part *part;

	for_each_part(part, account)
		if (part->role.stand_ins && !part->role.text)
			ledd_stand_ins_ready(account, part);
}

static void finish(struct ledd_account *account, struct ledd_part *part, ktime_t now)
{
	bool is_new_text = part->role.text && ledd_part_differs(account, part, LEDD_ACCEPTED);

	ledd_health_finishing(account, part, now);
	ledd_part_finished(account, part);
	if (!is_new_text)
		return;

	ledd_health_watch(account, part, now);
	ledd_round_choose_stand_ins(account, now);
	ready_stand_ins(account);
}

/* Gives true if the part has a frame. */
static bool ask_model(struct ledd_sync *sync, struct ledd_part *part, bool is_late,
		      struct ledd_request *request, ktime_t now)
{
	struct ledd_account *account = &sync->account;
	struct ledd_reason why;
	int ret;

	sync->pass = (struct ledd_pass){
		account->states[LEDD_SNAPSHOT], ledd_part_index(account, part), is_late
	};
	ledd_part_freshen(account, part, now);
	why.text[0] = '\0';
	ret = account->unit->model->ops->next(account->unit, &sync->pass, request, &why);
	if (ret >= 0 && why.text[0])
		ledd_node_note(account->node, why.text);

	if (!ret) {
		finish(account, part, now);
	} else if (ret == -EAGAIN && !is_late) {
		part->is_deferred = true;
	} else if (ret == -EAGAIN) {
		ledd_explain(&why, "the display does not take what must come before it");
		ledd_part_wait(account, part, &why, now);
	} else if (ret == -ESTALE) {
		ledd_part_lost(account, part, &why, now);
	} else if (ret < 0) {
		ledd_health_objected(account, part, now);
		ledd_part_refused(account, part, LEDD_REFUSED, &why, now);
	}

	return ret > 0;
}

void ledd_round_begin(struct ledd_sync *sync, bool refresh, ktime_t now)
{
	struct ledd_part *part;

	sync->in_round = true;
	for_each_part(part, &sync->account)
		ledd_part_join_round(&sync->account, part, refresh, now);
}

/* A text whose time has come since it had its place does not wait for the next round. */
static void rejoin_if_it_must_go(struct ledd_account *account, struct ledd_part *part, ktime_t now)
{
	if (!part->in_round && ledd_text_must_go(account, part) && !is_failing(part) &&
	    !ledd_part_is_expired(account, part, LEDD_SNAPSHOT))
		ledd_part_join_round(account, part, false, now);
}

/* Builds the next frame of the round under way; or ends that round. */
bool ledd_round_next(struct ledd_sync *sync, struct ledd_request *request, ktime_t now)
{
	struct ledd_account *account = &sync->account;
	unsigned int parts = account->unit->parts, all_misses = 0, i;
	struct ledd_part *part;
	enum rank rank;

	if (!sync->in_round)
		return false;

	ready_stand_ins(account);
	for_each_part(part, account) {
		all_misses += part->misses;
		if (part->role.text)
			rejoin_if_it_must_go(account, part, now);
	}

	for (rank = 0; rank < RANKS; rank++) {
		bool is_late = rank >= FIRST_LATE_RANK;

		for (i = 0; i < parts; i++) {
			part = &account->parts[is_late ? parts - 1 - i : i];
			while (part->in_round && rank_of(account, part, all_misses) <= rank)
				if (ask_model(sync, part, is_late, request, now))
					return true;
		}
	}
	sync->in_round = false;

	return false;
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The account of a display's state, part by part: what is wanted, what was
 * acknowledged, who waits, when it expires and how often it has failed. It takes
 * no lock and reads no clock. Documentation/architecture.md has its table.
 *
 * Each change is a generation. A pass sends a snapshot of one part, and covers
 * all the generations before it, so the latest value wins and nothing queues up.
 */
#ifndef LEDD_PART_H
#define LEDD_PART_H

#include "core/node.h"
#include "core/ticket.h"
#include "models/unit.h"

/* A setting may be EEPROM, which even a write that fails may wear. */
#define LEDD_TRIES	3

enum ledd_copy {
	LEDD_WANTED,	/* all that has been written */
	LEDD_SNAPSHOT,	/* that of the last pass */
	LEDD_ACCEPTED,	/* the last that the display acknowledged */
	LEDD_KEPT,	/* one that a writer was told is kept; it counts if it is newer */
	LEDD_HIDDEN,	/* while a message is wanted, the first text that it stands over */
	LEDD_FORMER,	/* the one that was hidden before that */
	LEDD_COPIES
};

enum ledd_phase {
	LEDD_IDLE,
	LEDD_OFFERING,		/* in a pass that has had no frame taken */
	LEDD_SENDING,		/* in one that has */
	LEDD_DASHING,		/* in one that takes the accepted text off, ahead of a newer one */
	LEDD_LEFT_ALONE,	/* a setting that keeps failing */
};

struct ledd_version {
	u64 generation;
	ktime_t written;	/* its text's age counts from this */
};

/**
 * struct ledd_part - the account of one part
 * @versions: of each copy
 * @replaced: the generation that was wanted before the last write
 * @changed: that of the last write which was no mere repeat
 * @text_generation: that of the last write of its text
 * @lives_from: the oldest whose text has neither expired nor been taken off since
 * @retry_at: it rests until then, and is owed a pass then; or 0
 * @busy_since: when the display began to say so; or 0
 * @overdue_at: when the time of the text that may be lit was up; or 0
 * @unconfirmed_written: while @may_be_lit over dashes, when that text was written
 * @role: what the model says it is
 * @phase: an enum ledd_phase
 * @misses: of its frames, in a row
 * @failures: of a setting, since it was written; of any other part, in a row
 * @was_put_off: its last pass was
 * @is_owed: a pass, though it neither differs nor rests
 * @had_second_try: it was refused, and a newer value has taken that one's place
 * @in_round: it has yet to have its place in the round under way
 * @is_deferred: in that round, the model has asked for the other parts first
 * @hides: a bit for LEDD_HIDDEN and LEDD_FORMER, if the change that wrote that text
 *	wrote this part too
 * @may_be_lit: a frame may have arrived since its last pass ended well, other than
 *	dashes over dashes
 */
struct ledd_part {
	struct ledd_version versions[LEDD_COPIES];
	u64 replaced;
	u64 changed;
	u64 text_generation;
	u64 lives_from;
	ktime_t retry_at;
	ktime_t busy_since;
	ktime_t overdue_at;
	ktime_t unconfirmed_written;
	struct ledd_role role;
	u8 phase;
	u8 misses;
	u8 failures;
	bool was_put_off;
	bool is_owed;
	bool had_second_try;
	bool in_round;
	bool is_deferred;
	u8 hides;
	bool may_be_lit;
};

struct ledd_account {
	struct ledd_node *node;
	struct ledd_unit *unit;
	struct ledd_state *states[LEDD_COPIES];
	struct ledd_part *parts;
	struct list_head tickets;
	u64 generation;			/* of the last change */
	bool has_hidden;		/* LEDD_HIDDEN and LEDD_FORMER count */
	u16 newly_shown;		/* the texts of which pollers have yet to be told */
	bool has_refused_text;		/* ever */
	bool has_taken_text;		/* likewise */

	/* The part that the display last objected to, while it has not taken that since. */
	const struct ledd_part *objector;
	ktime_t first_objection;
	ktime_t last_objection;
};

#define for_each_part(part, account) \
	for (part = (account)->parts; part < (account)->parts + (account)->unit->parts; part++)

static inline enum ledd_stand_in ledd_next_stand_in(const struct ledd_part *part, unsigned int id)
{
	while (id < LEDD_STAND_INS && !(part->role.stand_ins & BIT(id)))
		id++;

	return id;
}

#define for_each_stand_in(id, part) \
	for (id = ledd_next_stand_in(part, 0); id < LEDD_STAND_INS; \
	     id = ledd_next_stand_in(part, (id) + 1))

/* Events of one part. */
void ledd_part_write(struct ledd_account *account, struct ledd_part *part,
		     const struct ledd_change *change, bool is_repeat, ktime_t now);
void ledd_part_promise(struct ledd_account *account, struct ledd_part *part, u64 generation);
void ledd_part_fail_writers(struct ledd_account *account, struct ledd_part *part,
			    enum ledd_copy copy);
void ledd_part_join_round(struct ledd_account *account, struct ledd_part *part, bool refresh,
			  ktime_t now);
void ledd_part_freshen(struct ledd_account *account, struct ledd_part *part, ktime_t now);
void ledd_part_taken(struct ledd_part *part, bool is_guard);
void ledd_part_finished(struct ledd_account *account, struct ledd_part *part);
void ledd_part_wait(struct ledd_account *account, struct ledd_part *part,
		    const struct ledd_reason *why, ktime_t now);
void ledd_part_lost(struct ledd_account *account, struct ledd_part *part,
		    const struct ledd_reason *why, ktime_t now);
void ledd_part_refused(struct ledd_account *account, struct ledd_part *part,
		       enum ledd_verdict verdict, const struct ledd_reason *why, ktime_t now);
void ledd_part_put_off(struct ledd_account *account, struct ledd_part *part, int err,
		       const struct ledd_reason *why, ktime_t now);
void ledd_part_offline(struct ledd_account *account, struct ledd_part *part, int err,
		       const struct ledd_reason *why);
void ledd_part_renew_tries(struct ledd_part *part);

/* Of all. */
void ledd_settings_renew_tries(struct ledd_account *account);
void ledd_parts_abandon(struct ledd_account *account);

ktime_t ledd_patience(ktime_t *busy_since, ktime_t now);

static inline void ledd_explain_busy(struct ledd_reason *why, const struct ledd_unit *unit)
{
	ledd_explain(why, "address %u keeps answering that it is busy", unit->address);
}

static inline unsigned int ledd_part_index(const struct ledd_account *account,
					   const struct ledd_part *part)
{
	return part - account->parts;
}

static inline bool ledd_part_in_pass(const struct ledd_part *part)
{
	return part->phase != LEDD_IDLE && part->phase != LEDD_LEFT_ALONE;
}

static inline bool ledd_part_is_expired(const struct ledd_account *account,
					const struct ledd_part *part, enum ledd_copy copy)
{
	return account->states[copy]->expired & part->role.text;
}

static inline bool ledd_part_is_message(const struct ledd_account *account,
					const struct ledd_part *part, enum ledd_copy copy)
{
	return part->role.text == BIT(0) && account->states[copy]->is_message;
}

/* What a refusal goes back to. */
static inline enum ledd_copy ledd_part_fallback(const struct ledd_part *part)
{
	return part->versions[LEDD_KEPT].generation > part->versions[LEDD_ACCEPTED].generation ?
	       LEDD_KEPT : LEDD_ACCEPTED;
}

/* The copy with the last text that users have written to that part. */
static inline enum ledd_copy ledd_latest_text(const struct ledd_account *account,
					      const struct ledd_part *part)
{
	return part->role.text == BIT(0) && account->has_hidden ? LEDD_HIDDEN : LEDD_WANTED;
}

/* Whether those copies have other stand-ins in force for that part's settings. */
static inline bool ledd_part_stands_apart(const struct ledd_account *account,
					  const struct ledd_part *part, enum ledd_copy one,
					  enum ledd_copy other)
{
	const u8 *ones = account->states[one]->standing[part->role.area];
	const u8 *others = account->states[other]->standing[part->role.area];
	enum ledd_stand_in id;

	for_each_stand_in(id, part)
		if (ones[id] != others[id])
			return true;

	return false;
}

/* Whether something else is wanted than that copy holds. */
static inline bool ledd_part_differs(const struct ledd_account *account,
				     const struct ledd_part *part, enum ledd_copy copy)
{
	return part->versions[LEDD_WANTED].generation != part->versions[copy].generation ||
	       ledd_part_is_expired(account, part, LEDD_WANTED) !=
	       ledd_part_is_expired(account, part, copy) ||
	       ledd_part_stands_apart(account, part, LEDD_WANTED, copy);
}

#endif

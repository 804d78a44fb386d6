/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Questions about the age of a display's texts, and what follows from it. */
#ifndef LEDD_EXPIRY_H
#define LEDD_EXPIRY_H

#include "core/part.h"

/* How long after its time a text that may still be lit is stale. */
#define LEDD_STALE_AFTER_MS	1000

/* Whether an orderly end has begun, and which. */
enum ledd_ending { LEDD_NOT_ENDING, LEDD_FOR_SLEEP, LEDD_FOR_GOOD };

/* expiry.c: */
u32 ledd_text_period(const struct ledd_account *account, const struct ledd_part *part,
		     enum ledd_copy copy);
ktime_t ledd_text_expiry(const struct ledd_account *account, const struct ledd_part *part,
			 enum ledd_copy copy);
bool ledd_text_is_overdue(const struct ledd_account *account, const struct ledd_part *part,
			  enum ledd_copy copy, ktime_t now);
bool ledd_text_must_go(const struct ledd_account *account, const struct ledd_part *part);

/* hidden.c: */
void ledd_hidden_begin(struct ledd_account *account);
void ledd_hidden_replace(struct ledd_account *account, const struct ledd_change *change,
			 const struct ledd_state *draft, ktime_t now);
void ledd_hidden_take_back(struct ledd_account *account, const struct ledd_part *part);

/* stand-in.c: */
u16 ledd_texts_lapsed(const struct ledd_account *account, ktime_t now);
bool ledd_stand_ins_choose(struct ledd_account *account, const struct ledd_part *part, u16 lapsed);
void ledd_stand_ins_ready(struct ledd_account *account, const struct ledd_part *part);
bool ledd_stand_in_is_owed(const struct ledd_account *account, const struct ledd_part *part);

/* age.c: */
ktime_t ledd_text_age(struct ledd_account *account, struct ledd_part *part,
		      enum ledd_ending ending, ktime_t now);
void ledd_message_end(struct ledd_account *account);

/* health.c: */
void ledd_health_sent(struct ledd_account *account, struct ledd_part *part);
void ledd_health_objected(struct ledd_account *account, const struct ledd_part *part, ktime_t now);
void ledd_health_finishing(struct ledd_account *account, struct ledd_part *part, ktime_t now);
ktime_t ledd_health_watch(struct ledd_account *account, struct ledd_part *part, ktime_t now);
enum ledd_health ledd_health_of(const struct ledd_account *account, ktime_t now);

#endif

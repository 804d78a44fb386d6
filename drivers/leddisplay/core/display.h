/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A display: the locks, timers and waiting around its state machine. */
#ifndef LEDD_DISPLAY_H
#define LEDD_DISPLAY_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "core/node.h"
#include "core/sync.h"
#include "models/unit.h"
#include "scheduler/scheduler.h"

/* What the status file says. */
struct ledd_status {
	u8 link;
	bool expired;
	bool fault;
	u8 marks;
};

/* A read or a command. It lives on its caller's stack, and is covered by the display's lock. */
struct ledd_job {
	struct list_head link;
	u64 generation;
	int result;
	struct ledd_query query;
	struct ledd_item *item;			/* NULL for a dot map */
	const struct ledd_request *command;	/* NULL for a read */
	bool has_begun;
	bool acknowledged;
	unsigned int misses;
	ktime_t busy_since;
	ktime_t retry_at;
};

struct ledd_display {
	struct ledd_node node;
	struct ledd_client client;
	struct ledd_scheduler *sched;	/* users must not touch it once the node is gone */
	unsigned int bus_number;
	struct list_head sibling;	/* covered by the bus's config_lock */
	struct hrtimer expiry_timer;
	struct work_struct expiry_work;

	/* Keeps changes back while a command that resets the state is under way. */
	struct mutex change_lock;

	/* Covers everything below, what the pointers lead to, and node.gone. */
	struct mutex lock;
	struct ledd_unit *unit;
	struct ledd_sync sync;
	struct list_head jobs;
	struct ledd_job *job;		/* the one that has begun */
	bool frame_is_jobs;		/* the last one, and not a round's */
	struct ledd_status announced;
	bool owes_uevent;
	ktime_t uevents_paid_at;	/* when it will have its whole burst again */
};

#define to_display(n)	container_of(n, struct ledd_display, node)

static inline const struct ledd_model_ops *ledd_model_ops(const struct ledd_display *display)
{
	return display->unit->model->ops;
}

/* Each file calls only those below it. display.c: */
struct ledd_display *ledd_display_alloc(struct ledd_scheduler *sched, struct ledd_node *bus,
					struct ledd_options *options, struct ledd_reason *why);
int ledd_display_add(struct ledd_display *display);
void ledd_display_leave(struct ledd_display *display, enum ledd_ending ending);
void ledd_display_return(struct ledd_display *display);
void ledd_display_del(struct ledd_display *display);
void ledd_display_resend(struct ledd_display *display);
void ledd_display_distrust(struct ledd_display *display);

/* display-access.c: */
int ledd_display_get(struct ledd_node *node, struct ledd_item *item, struct ledd_reason *why);
int ledd_display_set(struct ledd_node *node, struct ledd_change *change);

/* display-turns.c: */
extern const struct ledd_client_ops ledd_display_client_ops;

/* display-jobs.c. The first takes the lock; the next two drop it while they wait. */
int ledd_display_read_dots(struct ledd_display *display, struct leddisplay_dots *dots);
int ledd_job_read(struct ledd_display *display, struct ledd_item *item, struct ledd_reason *why);
int ledd_job_command(struct ledd_display *display, struct ledd_item *item, struct ledd_reason *why);
bool ledd_job_next(struct ledd_display *display, struct ledd_request *request, ktime_t now);
void ledd_job_answered(struct ledd_display *display, const struct ledd_outcome *outcome,
		       ktime_t now);
void ledd_job_missed(struct ledd_display *display, const struct ledd_outcome *outcome, int err,
		     const struct ledd_reason *why);
void ledd_job_fail_all(struct ledd_display *display, int err, const struct ledd_reason *why);

/* display-wake.c. The first four take the lock. */
int ledd_display_await(struct ledd_display *display, struct ledd_ticket *ticket,
		       struct ledd_reason *why);
int ledd_display_result(struct ledd_display *display, struct ledd_ticket *ticket,
			struct ledd_reason *why);
void ledd_display_watch_ticket(struct ledd_display *display, struct ledd_ticket *ticket,
			       bool is_watched);
void ledd_display_drop_ticket(struct ledd_display *display, struct ledd_ticket *ticket);
void ledd_display_ask_for_turn(struct ledd_display *display, ktime_t now);
void ledd_display_update(struct ledd_display *display);

static inline struct ledd_job *ledd_first_job(struct ledd_display *display)
{
	return list_first_entry_or_null(&display->jobs, struct ledd_job, link);
}

/* When the first job wants a turn, or KTIME_MAX while it has to wait for a round. */
static inline ktime_t ledd_job_due(struct ledd_display *display)
{
	const struct ledd_job *job = ledd_first_job(display);

	if (!job || (!display->job && !ledd_sync_is_free(&display->sync, job->generation)))
		return KTIME_MAX;

	return job->retry_at;
}

static inline struct ledd_access ledd_display_access(struct ledd_display *display,
						     const struct ledd_item *item,
						     struct ledd_reason *why)
{
	return (struct ledd_access){
		.prop = item->prop,
		.instance = item->instance,
		.node = &display->node,
		.unit = display->unit,
		.state = ledd_sync_state_of(&display->sync, item),
		.takes_last_read = item->no_frame && (item->prop->flags & LEDD_LIVE),
		.why = why,
	};
}

static inline int ledd_display_check_reachable(const struct ledd_display *display,
					       struct ledd_reason *why)
{
	if (display->node.gone)
		return ledd_node_is_gone(why);
	if (display->unit->link == LEDD_OFFLINE)
		return ledd_fail(why, -EHOSTDOWN, "the display at address %u is offline",
				 display->unit->address);

	return 0;
}

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Shares the link among clients: whose turn it is, retries and back-off. */
#ifndef LEDD_SCHEDULER_H
#define LEDD_SCHEDULER_H

#include <linux/list.h>
#include <linux/timerqueue.h>

#include "link/link.h"

/* There is no refresh to make up for a last frame that is lost. */
#define LEDD_LEAVING_RETRIES	9U

struct ledd_client;

/**
 * struct ledd_outcome - how a turn ended
 * @err: 0 if the device has answered; an error of ledd_link_exchange(); or
 *	-EINPROGRESS for a blind frame's answer, which is no miss and proves nothing
 * @retries: how often a frame is to be repeated
 * @gave_up: it has missed the retries as well
 * @request: what was to be sent
 * @reply: with its verdict, which is LEDD_DAMAGED after any error
 */
struct ledd_outcome {
	int err;
	unsigned int retries;
	bool gave_up;
	const struct ledd_request *request;
	const struct ledd_reply *reply;
};

/**
 * struct ledd_client_ops - called by the scheduler's thread, with no spinlock held
 * @prepare: builds the frame for this turn; false if there is none after all
 * @complete: takes the outcome. After a guard that was taken, @prepare is asked once
 *	more. A frame that it builds may stay unsent, and must then be built again.
 */
struct ledd_client_ops {
	bool (*prepare)(struct ledd_client *client, struct ledd_request *request);
	void (*complete)(struct ledd_client *client, const struct ledd_outcome *outcome);
};

enum ledd_queue {
	LEDD_REMOVAL,	/* a text or a signal must come off */
	LEDD_URGENT,	/* somebody waits for it */
	LEDD_ROUTINE,	/* refreshing and scrolling */
	LEDD_READING,	/* a user's read */
	LEDD_RETRY,	/* a retry whose turn came right after another miss, or an early probe */
	LEDD_PROBE,	/* a device that has long stopped answering, or never did */
	LEDD_QUEUES
};

/* What a client may send. It is less than any frame while its address rests. */
enum ledd_leeway {
	LEDD_ANY_FRAME,
	LEDD_SAME_FRAME,	/* only the one that it has just missed */
	LEDD_BLIND_FRAME,	/* any, but the answer may be a late one of another device's */
};

/**
 * struct ledd_turn - one frame, or a guard and the frame that it guards
 * @line_err: the line's error, if that keeps the frame from being sent
 * @leeway: what may be sent
 *
 * The others say what came of it.
 *
 * @quiet_until: the client's address must rest until then; or 0 if it adds nothing to that
 * @had_frame: the client had something to send
 * @had_read: that was a user's read
 * @had_answer: the device has answered, whatever it said
 * @had_progress: it has taken more than a guard
 */
struct ledd_turn {
	int line_err;
	enum ledd_leeway leeway;
	ktime_t quiet_until;
	bool had_frame;
	bool had_read;
	bool had_answer;
	bool had_progress;
};

struct ledd_client {
	const struct ledd_client_ops *ops;
	const struct ledd_framing *framing;
	u8 address;
	u16 timeout_ms;			/* 0 for the bus's */
	u16 gap_ms;			/* the rest that the device needs after a frame */
	bool no_retries;
	atomic64_t counters[LEDD_CLIENT_COUNTERS];

	/* Covered by the scheduler's queue_lock. */
	bool attached;
	bool is_leaving;
	bool is_heard;			/* it has answered since it began to leave */
	unsigned int setbacks;		/* its turns in a row with no progress, since then */
	u8 asked;			/* the queue that it has asked for */
	u8 queue;
	u8 last_served;			/* the queue that its last turn came from */
	ktime_t due;
	ktime_t queued_at;
	struct list_head link;		/* in that queue, when it may go */
	struct timerqueue_node timer;	/* in the scheduler's timers until then */

	/* Changed only during its turn, while it is in no queue. */
	bool offline;
	bool has_answered;		/* ever */
	bool was_busy;
	bool was_blind;			/* its last frame */
	bool defers_reads;		/* it is to begin none in this turn */
	u8 early_probes;		/* those left */
	unsigned int misses;
	unsigned int probe_interval_ms;
	ktime_t not_before;
};

struct ledd_scheduler {
	struct ledd_link link;
	struct task_struct *thread;
	unsigned int retries;
	wait_queue_head_t work;		/* the thread waits here */
	wait_queue_head_t turn_over;

	/* The thread's own. */
	struct ledd_request request;
	struct ledd_reply reply;
	struct ledd_request to_repeat;	/* the repeater's frame */
	bool wants_repeat;		/* the last turn's frame has become that */
	u8 unanswered;			/* the last frame's address, if no reply came; else 0 */
	bool unanswered_again;		/* that address had missed the frame before, too */
	bool missed;			/* the last turn failed, for whatever reason */

	/* Covers everything below, and the clients' places. */
	spinlock_t queue_lock;
	bool stopped;
	unsigned int pauses;		/* no turn starts while there are any */
	struct list_head queues[LEDD_QUEUES];
	struct timerqueue_head timers;
	struct ledd_client *serving;
	ktime_t serving_since;
	const struct ledd_client *last_client;	/* only to compare; it may be gone */
	enum ledd_queue last_served;
	bool writes_have_led;		/* a write has had a turn since routine work last had one */
	ktime_t no_probe_before;
	ktime_t no_read_before;
	ktime_t leave_by;		/* the end of the time that silent clients share */
	ktime_t jammed_since;		/* when the wait for silence began; or 0 */
	unsigned int anonymous_clients;	/* those whose replies name no address */
	ktime_t no_anonymous_probe_before;
	/* The last turn's client, if it may repeat its frame while its address rests. */
	const struct ledd_client *repeater;
	/* A late reply may still come: by address, and last for all that name none. */
	ktime_t quiet_until[U8_MAX + 2];
};

void ledd_scheduler_init(struct ledd_scheduler *sched);
int ledd_scheduler_start(struct ledd_scheduler *sched);
void ledd_scheduler_stop(struct ledd_scheduler *sched);
void ledd_scheduler_pause(struct ledd_scheduler *sched);
void ledd_scheduler_resume(struct ledd_scheduler *sched);
int ledd_scheduler_set_line(struct ledd_scheduler *sched, const struct ledd_line *line,
			    struct ledd_reason *why);

void ledd_client_init(struct ledd_client *client, const struct ledd_client_ops *ops,
		      const struct ledd_framing *framing, u8 address);
void ledd_scheduler_attach(struct ledd_scheduler *sched, struct ledd_client *client);
void ledd_scheduler_detach(struct ledd_scheduler *sched, struct ledd_client *client);
void ledd_schedule(struct ledd_scheduler *sched, struct ledd_client *client, enum ledd_queue queue,
		   ktime_t due);

/* leaving.c. The last two need the queue_lock. */
void ledd_scheduler_set_leaving(struct ledd_scheduler *sched, struct ledd_client *client,
				bool is_leaving);
void ledd_scheduler_await_leaving(struct ledd_scheduler *sched, struct ledd_client *client);
bool ledd_leaving_is_over(const struct ledd_scheduler *sched, const struct ledd_client *client,
			  ktime_t now);
void ledd_leaving_account(struct ledd_scheduler *sched, struct ledd_client *client,
			  const struct ledd_turn *turn, ktime_t duration);

/* serve.c: */
void ledd_scheduler_serve(struct ledd_scheduler *sched, struct ledd_client *client,
			  struct ledd_turn *turn);
int ledd_scheduler_explain(const struct ledd_scheduler *sched, int err, u8 address,
			   struct ledd_reason *why);

/* raw.c: */
int ledd_scheduler_exchange_raw(struct ledd_scheduler *sched, struct leddisplay_modbus *exchange,
				struct ledd_reason *why);
bool ledd_raw_only_reads(const struct leddisplay_modbus *exchange);
bool ledd_raw_is_plain_read(const struct leddisplay_modbus *exchange);

#endif

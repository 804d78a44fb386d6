// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * One thread gives the clients their turns. Whatever one of them does, the others
 * get theirs: a turn has two frames at most, a retry is a turn of its own, and
 * neither a client nor a queue takes every turn while another has a claim.
 * No step walks all the clients: a turn costs the same with 247 as with one.
 */
#include <linux/kthread.h>
#include <linux/sched.h>

#include "port/port.h"
#include "scheduler/scheduler.h"

/* Routine work that is this late takes every other turn. */
#define OVERDUE_MS		250

/* Failed probes may take one part in so many from others' work. */
#define PROBE_SHARE		10

/* Likewise users' reads. It goes by time, since one can last ten times as long as a write. */
#define READ_SHARE		3

static void leave_timers(struct ledd_scheduler *sched, struct ledd_client *client)
{
	if (timerqueue_node_queued(&client->timer))
		timerqueue_del(&sched->timers, &client->timer);
}

static ktime_t *quiet_until(struct ledd_scheduler *sched, const struct ledd_client *client)
{
	return &sched->quiet_until[client->framing->is_anonymous ? U8_MAX + 1 : client->address];
}

/* A miss of any such client makes them all rest, since no reply says whose it is. */
static bool shares_rest(const struct ledd_scheduler *sched, const struct ledd_client *client)
{
	return client->framing->is_anonymous && sched->anonymous_clients > 1;
}

/*
 * A dead sign must not keep its neighbour's old number lit through that rest. So the
 * neighbour's dashes go at once, blind, and once more for an answer when it is over.
 */
static bool may_go_blind(const struct ledd_scheduler *sched, const struct ledd_client *client)
{
	return shares_rest(sched, client) && client->asked == LEDD_REMOVAL && !client->misses &&
	       !client->was_blind;
}

static ktime_t free_from(struct ledd_scheduler *sched, const struct ledd_client *client,
			 ktime_t now)
{
	if (ledd_leaving_is_over(sched, client, now))
		return KTIME_MAX;
	if (client == sched->repeater || may_go_blind(sched, client))
		return 0;
	if (client->offline && shares_rest(sched, client))
		return max(*quiet_until(sched, client), sched->no_anonymous_probe_before);

	return *quiet_until(sched, client);
}

/* Puts a client where it belongs. One that is already in the right queue keeps its place. */
static void place(struct ledd_scheduler *sched, struct ledd_client *client, ktime_t now)
{
	ktime_t from = client->offline && client->is_leaving ? 0 : client->not_before;
	enum ledd_queue queue = client->asked;

	lockdep_assert_held(&sched->queue_lock);

	if (!client->attached || client == sched->serving)
		return;

	from = max(from, free_from(sched, client, now));
	if (client->offline)
		queue = client->early_probes && !client->is_leaving ? LEDD_RETRY : LEDD_PROBE;
	else if (queue >= LEDD_ROUTINE)
		from = max(from, client->due);

	leave_timers(sched, client);
	if (from > now) {
		list_del_init(&client->link);
		client->timer.expires = from;
		if (from != KTIME_MAX)
			timerqueue_add(&sched->timers, &client->timer);
	} else if (list_empty(&client->link) || client->queue != queue) {
		list_move_tail(&client->link, &sched->queues[queue]);
		client->queued_at = now;
	}
	client->queue = queue;
}

/* @passed_over may be NULL. */
static struct ledd_client *first_but(struct ledd_scheduler *sched, enum ledd_queue queue,
				     const struct ledd_client *passed_over)
{
	struct ledd_client *client;

	list_for_each_entry(client, &sched->queues[queue], link)
		if (client != passed_over)
			return client;

	return NULL;
}

static struct ledd_client *first_in(struct ledd_scheduler *sched, enum ledd_queue queue)
{
	return first_but(sched, queue, NULL);
}

static bool is_overdue(const struct ledd_client *routine, ktime_t now)
{
	return routine && now >= ktime_add_ms(routine->due, OVERDUE_MS);
}

static struct ledd_client *first_doubtful(struct ledd_scheduler *sched,
					  const struct ledd_client *passed_over, ktime_t now)
{
	return first_but(sched, LEDD_RETRY, passed_over) ?:
	       now >= sched->no_probe_before ? first_but(sched, LEDD_PROBE, passed_over) : NULL;
}

/* Who has the best claim to the next turn. Work that can wait for an idle line has none. */
static struct ledd_client *best_claim(struct ledd_scheduler *sched,
				      const struct ledd_client *passed_over, ktime_t now)
{
	struct ledd_client *removal = first_but(sched, LEDD_REMOVAL, passed_over);
	struct ledd_client *write = first_but(sched, LEDD_URGENT, passed_over);
	struct ledd_client *routine = first_but(sched, LEDD_ROUTINE, passed_over);
	struct ledd_client *read = first_but(sched, LEDD_READING, passed_over);
	struct ledd_client *doubtful = first_doubtful(sched, passed_over, now);
	/*
	 * Removals that take more than one turn, or never succeed, have every other turn.
	 * So have retries and probes, and the two must not leave none for the writers.
	 */
	bool removals_must_wait = sched->last_served == LEDD_REMOVAL ||
				  (write && sched->last_served >= LEDD_RETRY);

	if (removal && !(removals_must_wait && removal->last_served == LEDD_REMOVAL))
		return removal;
	/* When many go off at once, a refresh waits for their first misses and not for more. */
	if (doubtful && !sched->missed &&
	    !(is_overdue(routine, now) && routine->queued_at < doubtful->queued_at))
		return doubtful;
	if (read && now >= sched->no_read_before)
		return read;
	if (is_overdue(routine, now) && (sched->writes_have_led || !write))
		return routine;

	return write ?: removal;
}

static struct ledd_client *next_in_turn(struct ledd_scheduler *sched, ktime_t now)
{
	return best_claim(sched, sched->last_client, now) ?: best_claim(sched, NULL, now) ?:
	       first_in(sched, LEDD_ROUTINE) ?: first_in(sched, LEDD_READING) ?:
	       first_doubtful(sched, NULL, now);
}

/* Moves a client out of the way if it must not have the turn that has come to it. */
static bool steps_aside(struct ledd_scheduler *sched, struct ledd_client *client, ktime_t now)
{
	/* Another client with the same address may have missed a reply meanwhile. */
	if (free_from(sched, client, now) > now) {
		place(sched, client, now);
		return true;
	}

	/* When many go off at once, each may cost those that still answer one timeout. */
	if (sched->missed && client->misses && client->queue < LEDD_RETRY) {
		client->queue = LEDD_RETRY;
		list_move_tail(&client->link, &sched->queues[LEDD_RETRY]);
		return true;
	}

	return false;
}

/* Returns who may go now. If nobody, @wake_at is when that changes by itself. */
static struct ledd_client *choose(struct ledd_scheduler *sched, ktime_t *wake_at)
{
	struct timerqueue_node *timer;
	struct ledd_client *client;
	ktime_t now = ktime_get();

	*wake_at = KTIME_MAX;
	if (sched->stopped || sched->pauses)
		return NULL;

	while ((timer = timerqueue_getnext(&sched->timers)) && timer->expires <= now)
		place(sched, container_of(timer, struct ledd_client, timer), now);

	do {
		client = next_in_turn(sched, now);
	} while (client && steps_aside(sched, client, now));

	timer = timerqueue_getnext(&sched->timers);
	if (timer)
		*wake_at = timer->expires;
	if (first_in(sched, LEDD_PROBE))
		*wake_at = min(*wake_at, sched->no_probe_before);

	return client;
}

static bool await_work(struct ledd_scheduler *sched)
{
	bool has_work = false;
	DEFINE_WAIT(wait);
	ktime_t wake_at;

	for (;;) {
		prepare_to_wait(&sched->work, &wait, TASK_IDLE);
		if (kthread_should_stop())
			break;

		spin_lock(&sched->queue_lock);
		has_work = choose(sched, &wake_at);
		spin_unlock(&sched->queue_lock);
		if (has_work)
			break;

		schedule_hrtimeout(wake_at == KTIME_MAX ? NULL : &wake_at, HRTIMER_MODE_ABS);
	}
	finish_wait(&sched->work, &wait);

	return has_work;
}

/* Keeps probes and reads to their shares, after a turn that began at @start. */
static void ration(struct ledd_scheduler *sched, const struct ledd_client *client,
		   const struct ledd_turn *turn, ktime_t start, ktime_t now)
{
	if (client->queue == LEDD_PROBE && client->offline &&
	    (first_in(sched, LEDD_REMOVAL) || first_in(sched, LEDD_URGENT) ||
	     is_overdue(first_in(sched, LEDD_ROUTINE), now)))
		sched->no_probe_before = start + PROBE_SHARE * (now - start);

	/* Those that have had to rest get the line for as long again before it is probed. */
	if (turn->quiet_until && client->framing->is_anonymous)
		sched->no_anonymous_probe_before = start + 2 * (turn->quiet_until - start);

	/*
	 * A read that has begun ends in its display's turns for writes, if that has one
	 * waiting. Such frames add up. One that was given a turn for itself has waited
	 * out all that came before, or has found the line idle.
	 */
	if (turn->had_frame && client->queue == LEDD_READING)
		sched->no_read_before = start + READ_SHARE * (now - start);
	else if (turn->had_read)
		sched->no_read_before = max(start, sched->no_read_before) +
					READ_SHARE * (now - start);
}

static void begin_turn(struct ledd_scheduler *sched, struct ledd_client *client,
		       struct ledd_turn *turn)
{
	ktime_t now = ktime_get();

	list_del_init(&client->link);
	sched->serving = client;
	sched->serving_since = now;
	client->defers_reads = client->asked != LEDD_READING && now < sched->no_read_before;
	if (now < *quiet_until(sched, client))
		turn->leeway = client == sched->repeater ? LEDD_SAME_FRAME : LEDD_BLIND_FRAME;
}

static void end_turn(struct ledd_scheduler *sched, struct ledd_client *client,
		     const struct ledd_turn *turn, ktime_t start)
{
	bool is_idle = !first_in(sched, LEDD_REMOVAL) && !first_in(sched, LEDD_URGENT) &&
		       !first_in(sched, LEDD_ROUTINE) && !first_in(sched, LEDD_READING);
	ktime_t now = ktime_get();

	if (turn->quiet_until)
		*quiet_until(sched, client) = turn->quiet_until;
	/* Others go first, or each of many that go off at once would cost them two timeouts. */
	sched->repeater = sched->wants_repeat && is_idle && client->attached ? client : NULL;

	if (turn->had_frame) {
		sched->last_client = client;
		sched->last_served = client->queue;
		client->last_served = client->queue;
	}
	if (client->queue == LEDD_URGENT || client->queue == LEDD_ROUTINE)
		sched->writes_have_led = client->queue == LEDD_URGENT;
	ration(sched, client, turn, start, now);
	ledd_leaving_account(sched, client, turn, now - start);

	sched->serving = NULL;
	place(sched, client, now);
}

static void take_turn(struct ledd_scheduler *sched)
{
	ktime_t start = ktime_get(), unused;
	struct ledd_turn turn = { };
	struct ledd_client *client;

	spin_lock(&sched->queue_lock);
	sched->jammed_since = sched->jammed_since ?: start;
	spin_unlock(&sched->queue_lock);

	/* Choosing comes after the silence, so that the frame carries the newest value. */
	turn.line_err = ledd_link_await_silence(&sched->link);

	spin_lock(&sched->queue_lock);
	if (!turn.line_err)
		sched->jammed_since = 0;
	client = choose(sched, &unused);
	if (client)
		begin_turn(sched, client, &turn);
	spin_unlock(&sched->queue_lock);
	if (!client)
		return;

	ledd_scheduler_serve(sched, client, &turn);

	spin_lock(&sched->queue_lock);
	end_turn(sched, client, &turn, start);
	spin_unlock(&sched->queue_lock);

	wake_up_all(&sched->turn_over);
}

static int scheduler_thread(void *data)
{
	struct ledd_scheduler *sched = data;

	while (await_work(sched))
		take_turn(sched);

	return 0;
}

/* Asks for a turn: now, or for routine work and reads from @due. KTIME_MAX is never. */
void ledd_schedule(struct ledd_scheduler *sched, struct ledd_client *client, enum ledd_queue queue,
		   ktime_t due)
{
	spin_lock(&sched->queue_lock);
	client->asked = queue;
	client->due = due;
	if (queue == LEDD_ROUTINE && due == KTIME_MAX)
		client->is_leaving = false;
	place(sched, client, ktime_get());
	spin_unlock(&sched->queue_lock);

	wake_up(&sched->work);
}

void ledd_client_init(struct ledd_client *client, const struct ledd_client_ops *ops,
		      const struct ledd_framing *framing, u8 address)
{
	client->ops = ops;
	client->framing = framing;
	client->address = address;
	client->asked = LEDD_ROUTINE;
	client->last_served = LEDD_ROUTINE;
	client->due = KTIME_MAX;
	INIT_LIST_HEAD(&client->link);
	timerqueue_init(&client->timer);
}

void ledd_scheduler_attach(struct ledd_scheduler *sched, struct ledd_client *client)
{
	spin_lock(&sched->queue_lock);
	client->attached = true;
	sched->anonymous_clients += client->framing->is_anonymous;
	place(sched, client, ktime_get());
	spin_unlock(&sched->queue_lock);

	wake_up(&sched->work);
}

static bool is_served(struct ledd_scheduler *sched, struct ledd_client *client)
{
	bool served;

	spin_lock(&sched->queue_lock);
	served = sched->serving == client;
	spin_unlock(&sched->queue_lock);

	return served;
}

/* Waits out a turn that is under way. The scheduler does not touch the client afterwards. */
void ledd_scheduler_detach(struct ledd_scheduler *sched, struct ledd_client *client)
{
	spin_lock(&sched->queue_lock);
	sched->anonymous_clients -= client->attached && client->framing->is_anonymous;
	client->attached = false;
	list_del_init(&client->link);
	leave_timers(sched, client);
	if (sched->repeater == client)
		sched->repeater = NULL;
	spin_unlock(&sched->queue_lock);

	wait_event(sched->turn_over, !is_served(sched, client));
}

/* Waits out the turn under way, and holds back the next. */
void ledd_scheduler_pause(struct ledd_scheduler *sched)
{
	spin_lock(&sched->queue_lock);
	sched->pauses++;
	spin_unlock(&sched->queue_lock);

	wait_event(sched->turn_over, is_served(sched, NULL));
}

void ledd_scheduler_resume(struct ledd_scheduler *sched)
{
	spin_lock(&sched->queue_lock);
	sched->pauses--;
	spin_unlock(&sched->queue_lock);

	wake_up(&sched->work);
}

/* Callers must take turns among themselves. */
int ledd_scheduler_set_line(struct ledd_scheduler *sched, const struct ledd_line *line,
			    struct ledd_reason *why)
{
	int err;

	ledd_scheduler_pause(sched);
	err = ledd_port_set_line(sched->link.port, line, why);
	if (!err)
		ledd_link_set_line(&sched->link, line);
	ledd_scheduler_resume(sched);

	return err;
}

void ledd_scheduler_init(struct ledd_scheduler *sched)
{
	enum ledd_queue queue;

	init_waitqueue_head(&sched->work);
	init_waitqueue_head(&sched->turn_over);
	spin_lock_init(&sched->queue_lock);
	timerqueue_init_head(&sched->timers);
	for (queue = 0; queue < LEDD_QUEUES; queue++)
		INIT_LIST_HEAD(&sched->queues[queue]);
}

int ledd_scheduler_start(struct ledd_scheduler *sched)
{
	struct task_struct *thread;

	thread = kthread_run(scheduler_thread, sched, "leddisplay/%u", sched->link.number);
	if (IS_ERR(thread))
		return PTR_ERR(thread);

	/* It runs for microseconds at a time, and the line is idle while it waits for a CPU. */
	sched_set_fifo_low(thread);
	sched->thread = thread;

	return 0;
}

/* Aborts the turn under way. No client is called afterwards. */
void ledd_scheduler_stop(struct ledd_scheduler *sched)
{
	spin_lock(&sched->queue_lock);
	sched->stopped = true;
	spin_unlock(&sched->queue_lock);

	ledd_link_stop(&sched->link);
	if (sched->thread)
		kthread_stop(sched->thread);
	sched->thread = NULL;
	wake_up_all(&sched->turn_over);
}

// SPDX-License-Identifier: GPL-2.0
/*
 * One thread gives the clients turns of one frame each. A retry is a turn of
 * its own, so that a dead display does not hold the line through all of them.
 * No step walks all the clients: a turn costs the same with 247 as with one.
 */
#include <linux/kthread.h>
#include <linux/sched.h>
#include <linux/suspend.h>

#include "bus/bus.h"
#include "port/port.h"

/* Routine work that is this late takes every other turn. */
#define OVERDUE_MS		250

/* Failed probes may take one part in so many from others' work. */
#define PROBE_SHARE		10

static void leave_timers(struct ledd_bus *bus, struct ledd_client *client)
{
	if (timerqueue_node_queued(&client->timer))
		timerqueue_del(&bus->timers, &client->timer);
}

/* Puts a client where it belongs. One that is already in the right queue keeps its place. */
static void place(struct ledd_bus *bus, struct ledd_client *client, ktime_t now)
{
	ktime_t from = max(client->not_before, bus->quiet_until[client->address]);
	enum ledd_queue queue = LEDD_ROUTINE;

	lockdep_assert_held(&bus->queue_lock);

	if (!client->attached || client == bus->serving)
		return;

	if (client->offline)
		queue = LEDD_PROBE;
	else if (client->urgent)
		queue = LEDD_URGENT;
	else
		from = max(from, client->due);

	leave_timers(bus, client);
	if (from > now) {
		list_del_init(&client->turn);
		client->timer.expires = from;
		if (from != KTIME_MAX)
			timerqueue_add(&bus->timers, &client->timer);
	} else if (list_empty(&client->turn) || client->queue != queue) {
		list_move_tail(&client->turn, &bus->queues[queue]);
	}
	client->queue = queue;
}

static struct ledd_client *first_in(struct ledd_bus *bus, enum ledd_queue queue)
{
	return list_first_entry_or_null(&bus->queues[queue], struct ledd_client, turn);
}

static bool routine_is_overdue(struct ledd_bus *bus, ktime_t now)
{
	struct ledd_client *client = first_in(bus, LEDD_ROUTINE);

	return client && now >= ktime_add_ms(client->due, OVERDUE_MS);
}

static struct ledd_client *next_in_turn(struct ledd_bus *bus, ktime_t now)
{
	struct ledd_client *urgent = first_in(bus, LEDD_URGENT);
	struct ledd_client *routine = first_in(bus, LEDD_ROUTINE);
	struct ledd_client *probe = now >= bus->no_probe_before ? first_in(bus, LEDD_PROBE) : NULL;

	if (probe && bus->last_served != LEDD_PROBE)
		return probe;
	if (bus->last_served != LEDD_ROUTINE && routine_is_overdue(bus, now))
		return routine;

	return urgent ?: routine ?: probe;
}

/* Returns who may go now. If nobody, @wake_at is when that changes by itself. */
static struct ledd_client *choose(struct ledd_bus *bus, ktime_t *wake_at)
{
	struct timerqueue_node *timer;
	struct ledd_client *client;
	ktime_t now = ktime_get();

	*wake_at = KTIME_MAX;
	if (bus->stopped || bus->pauses)
		return NULL;

	while ((timer = timerqueue_getnext(&bus->timers)) && timer->expires <= now)
		place(bus, container_of(timer, struct ledd_client, timer), now);

	/* Another client with the same address may have missed a reply meanwhile. */
	while ((client = next_in_turn(bus, now)) && bus->quiet_until[client->address] > now)
		place(bus, client, now);

	timer = timerqueue_getnext(&bus->timers);
	if (timer)
		*wake_at = timer->expires;
	if (first_in(bus, LEDD_PROBE))
		*wake_at = min(*wake_at, bus->no_probe_before);

	return client;
}

static bool await_work(struct ledd_bus *bus)
{
	bool has_work = false;
	DEFINE_WAIT(wait);
	ktime_t wake_at;

	for (;;) {
		prepare_to_wait(&bus->work, &wait, TASK_IDLE);
		if (kthread_should_stop())
			break;

		spin_lock(&bus->queue_lock);
		has_work = choose(bus, &wake_at);
		spin_unlock(&bus->queue_lock);
		if (has_work)
			break;

		schedule_hrtimeout(wake_at == KTIME_MAX ? NULL : &wake_at, HRTIMER_MODE_ABS);
	}
	finish_wait(&bus->work, &wait);

	return has_work;
}

static void take_turn(struct ledd_bus *bus)
{
	struct ledd_client *client;
	ktime_t start = ktime_get();
	unsigned int quiet_ms;
	ktime_t now, unused;
	int line_err;

	/* Choosing comes after the silence, so that the frame carries the newest value. */
	line_err = ledd_link_await_silence(&bus->link);

	spin_lock(&bus->queue_lock);
	client = choose(bus, &unused);
	if (client) {
		list_del_init(&client->turn);
		bus->last_served = client->queue;
		bus->serving = client;
	}
	spin_unlock(&bus->queue_lock);
	if (!client)
		return;

	quiet_ms = ledd_bus_serve(bus, client, line_err);

	spin_lock(&bus->queue_lock);
	now = ktime_get();
	if (quiet_ms)
		bus->quiet_until[client->address] = ktime_add_ms(now, quiet_ms);
	if (client->queue == LEDD_PROBE && client->offline &&
	    (first_in(bus, LEDD_URGENT) || routine_is_overdue(bus, now)))
		bus->no_probe_before = now + (PROBE_SHARE - 1) * (now - start);
	bus->serving = NULL;
	place(bus, client, now);
	spin_unlock(&bus->queue_lock);

	wake_up_all(&bus->turn_over);
}

static int bus_thread(void *data)
{
	struct ledd_bus *bus = data;

	while (await_work(bus))
		take_turn(bus);

	return 0;
}

/* Asks for a turn: now if @urgent, otherwise from @due, which may be KTIME_MAX for never. */
void ledd_bus_schedule(struct ledd_bus *bus, struct ledd_client *client, bool urgent, ktime_t due)
{
	spin_lock(&bus->queue_lock);
	client->urgent = urgent;
	client->due = due;
	place(bus, client, ktime_get());
	spin_unlock(&bus->queue_lock);

	wake_up(&bus->work);
}

void ledd_client_init(struct ledd_client *client, const struct ledd_client_ops *ops, u8 address)
{
	client->ops = ops;
	client->address = address;
	client->due = KTIME_MAX;
	INIT_LIST_HEAD(&client->turn);
	timerqueue_init(&client->timer);
}

void ledd_bus_attach(struct ledd_bus *bus, struct ledd_client *client)
{
	spin_lock(&bus->queue_lock);
	client->attached = true;
	place(bus, client, ktime_get());
	spin_unlock(&bus->queue_lock);

	wake_up(&bus->work);
}

static bool is_served(struct ledd_bus *bus, struct ledd_client *client)
{
	bool served;

	spin_lock(&bus->queue_lock);
	served = bus->serving == client;
	spin_unlock(&bus->queue_lock);

	return served;
}

/* Waits out a turn that is under way. The bus does not touch the client afterwards. */
void ledd_bus_detach(struct ledd_bus *bus, struct ledd_client *client)
{
	spin_lock(&bus->queue_lock);
	client->attached = false;
	list_del_init(&client->turn);
	leave_timers(bus, client);
	spin_unlock(&bus->queue_lock);

	wait_event(bus->turn_over, !is_served(bus, client));
}

/* Waits out the turn under way, and holds back the next. */
static void pause_turns(struct ledd_bus *bus)
{
	spin_lock(&bus->queue_lock);
	bus->pauses++;
	spin_unlock(&bus->queue_lock);

	wait_event(bus->turn_over, is_served(bus, NULL));
}

static void resume_turns(struct ledd_bus *bus)
{
	spin_lock(&bus->queue_lock);
	bus->pauses--;
	spin_unlock(&bus->queue_lock);

	wake_up(&bus->work);
}

/* Callers must take turns among themselves. */
int ledd_bus_set_line(struct ledd_bus *bus, const struct ledd_line *line, struct ledd_reason *why)
{
	int err;

	pause_turns(bus);
	err = ledd_port_set_line(bus->link.port, line, why);
	if (!err)
		ledd_link_set_line(&bus->link, line);
	resume_turns(bus);

	return err;
}

/*
 * The port sleeps with the system. A frozen thread would not do: an adapter that
 * is lost in the sleep is removed before threads thaw, and removal waits for ours.
 */
static int bus_pm_notify(struct notifier_block *notifier, unsigned long event, void *unused)
{
	struct ledd_bus *bus = container_of(notifier, struct ledd_bus, pm_notifier);
	bool suspended = event == PM_SUSPEND_PREPARE || event == PM_HIBERNATION_PREPARE ||
			 event == PM_RESTORE_PREPARE;

	if (suspended && !bus->suspended)
		pause_turns(bus);
	else if (!suspended && bus->suspended)
		resume_turns(bus);
	bus->suspended = suspended;

	return NOTIFY_DONE;
}

void ledd_bus_init(struct ledd_bus *bus)
{
	enum ledd_queue queue;

	init_waitqueue_head(&bus->work);
	init_waitqueue_head(&bus->turn_over);
	spin_lock_init(&bus->queue_lock);
	timerqueue_init_head(&bus->timers);
	for (queue = 0; queue < LEDD_QUEUES; queue++)
		INIT_LIST_HEAD(&bus->queues[queue]);
}

int ledd_bus_start(struct ledd_bus *bus)
{
	struct task_struct *thread;

	thread = kthread_run(bus_thread, bus, "leddisplay/%u", bus->link.number);
	if (IS_ERR(thread))
		return PTR_ERR(thread);

	/* It runs for microseconds at a time, and the line is idle while it waits for a CPU. */
	sched_set_fifo_low(thread);
	bus->thread = thread;
	bus->pm_notifier.notifier_call = bus_pm_notify;
	register_pm_notifier(&bus->pm_notifier);

	return 0;
}

/* Aborts the turn under way. No client is called afterwards. */
void ledd_bus_stop(struct ledd_bus *bus)
{
	spin_lock(&bus->queue_lock);
	bus->stopped = true;
	spin_unlock(&bus->queue_lock);

	ledd_link_stop(&bus->link);
	if (bus->thread) {
		kthread_stop(bus->thread);
		unregister_pm_notifier(&bus->pm_notifier);
	}
	bus->thread = NULL;
	wake_up_all(&bus->turn_over);
}

// SPDX-License-Identifier: GPL-2.0
/*
 * One thread gives the clients turns of one frame each. A retry is a turn of
 * its own, so a dead display never holds the line for longer than one timeout.
 * No step walks all the clients: a turn costs the same with 247 as with one.
 */
#include <linux/kthread.h>
#include <linux/sched.h>

#include "bus/bus.h"
#include "link/modbus.h"
#include "port/port.h"

/* Routine work that is this late takes every other turn. */
#define OVERDUE_MS		250

/* One miss is no proof of absence, even with no retries. */
#define MIN_MISSES_OFFLINE	2U
#define FIRST_PROBE_MS		250U
#define LONGEST_PROBE_MS	2000U
/* Failed probes may take one part in so many from others' work. */
#define PROBE_SHARE		10

/*
 * A reply does not say which request it answers. After a miss, an address is
 * left alone for so many timeouts, lest a late reply confirm a newer value.
 */
#define QUIET_TIMEOUTS		2

#define BUSY_RETRY_MS		100
#define BUSY_PATIENCE_MS	5000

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

	while ((timer = timerqueue_getnext(&bus->timers)) && timer->expires <= now)
		place(bus, container_of(timer, struct ledd_client, timer), now);

	/* Another client with the same address may have missed a reply meanwhile. */
	while ((client = next_in_turn(bus, now)) && bus->quiet_until[client->address] > now)
		place(bus, client, now);

	timer = timerqueue_getnext(&bus->timers);
	*wake_at = timer ? timer->expires : KTIME_MAX;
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
		wake_at = KTIME_MAX;
		has_work = !bus->stopped && choose(bus, &wake_at);
		spin_unlock(&bus->queue_lock);
		if (has_work)
			break;

		schedule_hrtimeout(wake_at == KTIME_MAX ? NULL : &wake_at, HRTIMER_MODE_ABS);
	}
	finish_wait(&bus->work, &wait);

	return has_work;
}

static void count(struct ledd_bus *bus, struct ledd_client *client, enum ledd_counter counter)
{
	atomic64_inc(&bus->link.counters[counter]);
	if (counter < LEDD_CLIENT_COUNTERS)
		atomic64_inc(&client->counters[counter]);
}

static void back_off(struct ledd_client *client)
{
	client->offline = true;
	client->probe_interval_ms = clamp(2 * client->probe_interval_ms, FIRST_PROBE_MS,
					  LONGEST_PROBE_MS);
	client->not_before = ktime_add_ms(ktime_get(), client->probe_interval_ms);
}

static void judge_miss(struct ledd_bus *bus, struct ledd_client *client,
		       struct ledd_outcome *outcome)
{
	if (outcome->err == -EBUSY)
		count(bus, client, LEDD_BUSY_LINE);
	else
		count(bus, client, outcome->err == -EBADMSG ? LEDD_DAMAGED_REPLIES : LEDD_TIMEOUTS);

	if (!client->offline)
		client->misses++;
	outcome->gave_up = client->offline || client->misses > READ_ONCE(bus->retries);
	if (outcome->gave_up && client->misses >= MIN_MISSES_OFFLINE)
		back_off(client);
}

static void judge_answer(struct ledd_bus *bus, struct ledd_client *client,
			 struct ledd_outcome *outcome)
{
	const struct ledd_reply *reply = outcome->reply;
	ktime_t busy_since = client->busy_since;
	ktime_t now = ktime_get();

	client->offline = false;
	client->misses = 0;
	client->probe_interval_ms = 0;
	client->busy_since = 0;

	if (reply->len)
		count(bus, client, LEDD_REPLIES);
	if (!ledd_modbus_is_exception(reply))
		return;

	count(bus, client, LEDD_EXCEPTIONS);
	if (!ledd_modbus_asks_patience(ledd_modbus_exception(reply))) {
		outcome->err = -EREMOTEIO;
		return;
	}

	outcome->err = -EAGAIN;
	outcome->gave_up = busy_since && now >= ktime_add_ms(busy_since, BUSY_PATIENCE_MS);
	if (!outcome->gave_up)
		client->busy_since = busy_since ?: now;
	client->not_before = ktime_add_ms(now, BUSY_RETRY_MS);
}

/* Returns how long the client's address must be left alone, in ms. */
static unsigned int serve(struct ledd_bus *bus, struct ledd_client *client, int line_err)
{
	struct ledd_outcome outcome = { .err = line_err, .reply = &bus->reply };
	struct ledd_link_settings settings;
	unsigned int timeout_ms;

	if (!client->ops->prepare(client, &bus->request)) {
		if (client->offline)
			back_off(client);
		return 0;
	}

	ledd_link_settings(&bus->link, &settings);
	timeout_ms = client->timeout_ms ?: settings.response_timeout_ms;
	if (!line_err) {
		count(bus, client, LEDD_FRAMES_SENT);
		if ((client->misses && !client->offline) || client->busy_since)
			count(bus, client, LEDD_RETRIES);
		outcome.err = ledd_link_exchange(&bus->link, &bus->request, timeout_ms, &bus->reply);
	}
	if (outcome.err == -ENODEV)
		return 0;

	if (outcome.err)
		judge_miss(bus, client, &outcome);
	else
		judge_answer(bus, client, &outcome);
	client->ops->complete(client, &bus->request, &outcome);

	/* A shorter timeout of the client's own does not make the device any quicker. */
	if (!client->misses || line_err)
		return 0;
	return QUIET_TIMEOUTS * max_t(unsigned int, timeout_ms, settings.response_timeout_ms);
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
	client = line_err == -ENODEV ? NULL : choose(bus, &unused);
	if (client) {
		list_del_init(&client->turn);
		bus->last_served = client->queue;
		bus->serving = client;
	}
	spin_unlock(&bus->queue_lock);
	if (!client)
		return;

	quiet_ms = serve(bus, client, line_err);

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

	while (await_work(bus)) {
		mutex_lock(&bus->wire_lock);
		take_turn(bus);
		mutex_unlock(&bus->wire_lock);
	}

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

/* Puts an outcome's error in words, and returns the errno that users get for it. */
int ledd_bus_explain(int err, u8 address, struct ledd_reason *why)
{
	switch (err) {
	case -EBADMSG:
		return ledd_fail(why, err, "only damaged replies from address %u", address);
	case -EBUSY:
		return ledd_fail(why, -ETIMEDOUT,
				 "the line is busy and never falls silent; is a console or another master on it?");
	case -EAGAIN:
		return ledd_fail(why, -ETIMEDOUT, "address %u keeps answering that it is busy",
				 address);
	case -EIO:
		return ledd_fail(why, -ETIMEDOUT, "the port does not take the frame");
	case -ENODEV:
		return ledd_fail(why, err, "the device is gone");
	default:
		return ledd_fail(why, -ETIMEDOUT, "no reply from address %u", address);
	}
}

int ledd_bus_set_line(struct ledd_bus *bus, const struct ledd_line *line, struct ledd_reason *why)
{
	struct ledd_port *port = bus->link.port;
	int err;

	mutex_lock(&bus->wire_lock);
	err = port->ops->set_line(port, line, why);
	if (!err)
		ledd_link_set_line(&bus->link, line);
	mutex_unlock(&bus->wire_lock);

	return err;
}

void ledd_bus_init(struct ledd_bus *bus)
{
	enum ledd_queue queue;

	init_waitqueue_head(&bus->work);
	init_waitqueue_head(&bus->turn_over);
	mutex_init(&bus->wire_lock);
	spin_lock_init(&bus->queue_lock);
	timerqueue_init_head(&bus->timers);
	for (queue = 0; queue < LEDD_QUEUES; queue++)
		INIT_LIST_HEAD(&bus->queues[queue]);
}

int ledd_bus_start(struct ledd_bus *bus)
{
	struct task_struct *thread = kthread_run(bus_thread, bus, "leddisplay/%u", bus->link.number);

	if (IS_ERR(thread))
		return PTR_ERR(thread);

	/* It runs for microseconds at a time, and the line is idle while it waits for a CPU. */
	sched_set_fifo_low(thread);
	bus->thread = thread;

	return 0;
}

/* Aborts the turn under way. No client is called afterwards. */
void ledd_bus_stop(struct ledd_bus *bus)
{
	spin_lock(&bus->queue_lock);
	bus->stopped = true;
	spin_unlock(&bus->queue_lock);

	ledd_link_stop(&bus->link);
	if (bus->thread)
		kthread_stop(bus->thread);
	bus->thread = NULL;
	wake_up_all(&bus->turn_over);
}

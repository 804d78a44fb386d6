// SPDX-License-Identifier: GPL-2.0-or-later
/* Who waits for a display and is woken: its writers, its timer, the scheduler and pollers. */
#include "core/display.h"

/*
 * A signal waits this long for a write to finish. A restarted write is a new one:
 * after SIGSTOP it would bring an old weight back, and two could undo each other.
 */
#define SIGNAL_GRACE_MS	200

/* A display sends so many uevents at once, and then one in each such period. */
#define UEVENT_BURST	4
#define UEVENT_MS	250

static int report(struct ledd_display *display, struct ledd_ticket *ticket,
		  const struct ledd_ticket *seen, struct ledd_reason *why)
{
	int result = ledd_ticket_report(ticket, seen, why);

	/* Whatever else has ended the wait, all that is not shown yet is kept. */
	if (result != -EREMOTEIO && !display->node.gone)
		ledd_sync_promise(&display->sync, seen);

	return result;
}

/* Returns what became of the ticket's changes so far. A refusal is reported once. */
int ledd_display_await(struct ledd_display *display, struct ledd_ticket *ticket,
		       struct ledd_reason *why)
{
	struct ledd_ticket copy;
	int result;

	/* Other threads may keep moving the ticket on to newer changes. */
	mutex_lock(&display->lock);
	copy = *ticket;
	copy.awaited = true;
	INIT_LIST_HEAD(&copy.link);
	if (copy.result == -EINPROGRESS)
		list_add(&copy.link, &ticket->link);
	mutex_unlock(&display->lock);

	if (wait_event_interruptible(display->node.wait, READ_ONCE(copy.result) != -EINPROGRESS))
		wait_event_killable_timeout(display->node.wait,
					    READ_ONCE(copy.result) != -EINPROGRESS,
					    msecs_to_jiffies(SIGNAL_GRACE_MS));

	mutex_lock(&display->lock);
	list_del(&copy.link);
	result = report(display, ticket, &copy, why);
	mutex_unlock(&display->lock);

	if (result == -EINPROGRESS)
		return ledd_fail(why, -ERESTARTSYS, "interrupted by a signal; the value is kept");

	return result;
}

/* Likewise, but gives -EINPROGRESS in place of waiting. */
int ledd_display_result(struct ledd_display *display, struct ledd_ticket *ticket,
			struct ledd_reason *why)
{
	int result;

	mutex_lock(&display->lock);
	result = ticket->result == -EINPROGRESS ? -EINPROGRESS :
						  report(display, ticket, ticket, why);
	mutex_unlock(&display->lock);

	return result;
}

/* A writer who polls for the result is told just what one who sleeps on it would be. */
void ledd_display_watch_ticket(struct ledd_display *display, struct ledd_ticket *ticket,
			       bool is_watched)
{
	mutex_lock(&display->lock);
	ticket->awaited = is_watched;
	mutex_unlock(&display->lock);
}

void ledd_display_drop_ticket(struct ledd_display *display, struct ledd_ticket *ticket)
{
	mutex_lock(&display->lock);
	list_del_init(&ticket->link);
	mutex_unlock(&display->lock);
}

/* A text that expires 500 times a second must not keep udev busy. */
static ktime_t next_uevent(const struct ledd_display *display)
{
	if (!display->owes_uevent)
		return KTIME_MAX;

	return display->uevents_paid_at - (UEVENT_BURST - 1) * UEVENT_MS * NSEC_PER_MSEC;
}

static void announce(struct ledd_display *display, ktime_t now)
{
	struct ledd_account *account = &display->sync.account;
	const struct ledd_state *state = account->states[account->has_hidden ? LEDD_HIDDEN :
									       LEDD_WANTED];
	enum ledd_health health = ledd_health_of(account, now);
	struct ledd_unit *unit = display->unit;
	struct ledd_status status = {
		unit->link, state->expired & BIT(0), unit->fault, state->marks
	};
	struct ledd_news news = {
		.status = memcmp(&status, &display->announced, sizeof(status)),
		.health = health != unit->health,
		.shown = account->newly_shown,
	};

	display->owes_uevent |= news.health || status.link != display->announced.link;
	news.is_for_udev = now >= next_uevent(display);
	if (news.is_for_udev) {
		display->owes_uevent = false;
		display->uevents_paid_at = ktime_add_ms(max(now, display->uevents_paid_at),
							UEVENT_MS);
	}

	display->announced = status;
	account->newly_shown = 0;
	WRITE_ONCE(unit->health, health);
	display->node.frontend->announce(&display->node, &news);
}

void ledd_display_ask_for_turn(struct ledd_display *display, ktime_t now)
{
	const struct ledd_job *job = ledd_first_job(display);
	ktime_t due, job_due = ledd_job_due(display);
	enum ledd_queue queue;

	due = min(ledd_sync_due(&display->sync, &queue, now), job_due);
	if (due && due != KTIME_MAX)
		due -= ktime_mono_to_any(0, TK_OFFS_BOOT);
	/* A job also hurries the round that it waits for. */
	if (queue == LEDD_ROUTINE && job && (!due || job_due <= now))
		queue = job->command ? LEDD_URGENT : LEDD_READING;
	ledd_schedule(display->sched, &display->client, queue, due);
}

/*
 * Follows anything that may have changed the status, or what is due when. The
 * machine's times are boot time: a weight grows old while the system sleeps.
 */
void ledd_display_update(struct ledd_display *display)
{
	ktime_t now = ktime_get_boottime(), next;

	lockdep_assert_held(&display->lock);

	if (display->node.gone)
		return;

	next = ledd_sync_age(&display->sync, now);
	ledd_display_ask_for_turn(display, now);
	announce(display, now);

	next = min(next, next_uevent(display));
	if (next == KTIME_MAX)
		hrtimer_try_to_cancel(&display->expiry_timer);
	else
		hrtimer_start(&display->expiry_timer, next, HRTIMER_MODE_ABS);
}

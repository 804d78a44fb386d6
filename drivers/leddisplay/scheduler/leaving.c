// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How long an orderly end lasts. A client that answers has its own time: it is
 * waited for however many frames and rests it is owed. The others share a fixed
 * time, of which the turns in a client's own time use up nothing.
 */
#include <linux/sched.h>

#include "scheduler/scheduler.h"

#define SHARED_MS	4500

/* In which a retry can get its turn, once the client's rest is over. */
#define RETRY_MS	100

/*
 * One that was online gets one try to show that it still is. Once it has, it gets
 * its retries, and each frame that it takes gives it those anew.
 */
static bool has_own_time(const struct ledd_client *client)
{
	return client->setbacks <= (client->is_heard ? LEDD_LEAVING_RETRIES : 0);
}

/* Whether it gets no more turns. */
bool ledd_leaving_is_over(const struct ledd_scheduler *sched, const struct ledd_client *client,
			  ktime_t now)
{
	return client->is_leaving && now >= sched->leave_by && !has_own_time(client);
}

void ledd_leaving_account(struct ledd_scheduler *sched, struct ledd_client *client,
			  const struct ledd_turn *turn, ktime_t duration)
{
	if (!client->is_leaving || !turn->had_frame)
		return;

	/* A rest can outlast the shared time. One lost frame must not be the last try. */
	if (!turn->line_err && (has_own_time(client) || turn->had_progress))
		sched->leave_by = max(sched->leave_by + duration,
				      ktime_add_ms(client->not_before, RETRY_MS));
	client->is_heard |= turn->had_answer;
	client->setbacks = turn->had_progress ? 0 : client->setbacks + 1;
}

/* Until it wants no more turns, it has more retries; or if it is offline, one last probe. */
void ledd_scheduler_set_leaving(struct ledd_scheduler *sched, struct ledd_client *client,
				bool is_leaving)
{
	spin_lock(&sched->queue_lock);
	client->is_leaving = is_leaving;
	client->is_heard = false;
	client->setbacks = !READ_ONCE(client->has_answered) || READ_ONCE(client->offline);
	sched->leave_by = ktime_add_ms(ktime_get(), SHARED_MS);
	sched->no_probe_before = 0;
	sched->no_anonymous_probe_before = 0;
	spin_unlock(&sched->queue_lock);
}

static bool is_awaited(struct ledd_scheduler *sched, const struct ledd_client *client)
{
	ktime_t now = ktime_get();
	bool is_jammed, awaited;

	spin_lock(&sched->queue_lock);
	/* On a line that is never silent, no client can show whether it answers. */
	is_jammed = sched->jammed_since && now >= sched->leave_by &&
		    now >= ktime_add_ms(sched->jammed_since, SHARED_MS);
	/* The turn under way may prove to be one that uses up no time. */
	if (sched->serving)
		now = sched->serving_since;
	awaited = client->is_leaving && !sched->stopped && !sched->pauses && !is_jammed &&
		  !ledd_leaving_is_over(sched, client, now);
	spin_unlock(&sched->queue_lock);

	return awaited;
}

/* Waits until it wants no more turns, or can get none. */
void ledd_scheduler_await_leaving(struct ledd_scheduler *sched, struct ledd_client *client)
{
	/* The shared time can run out between two turns, when nothing wakes us. */
	while (is_awaited(sched, client))
		wait_event_timeout(sched->turn_over, !is_awaited(sched, client), HZ / 10);
}

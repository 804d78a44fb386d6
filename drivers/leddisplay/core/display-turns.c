// SPDX-License-Identifier: GPL-2.0-or-later
/* A display's turns on the bus, which go to its rounds and its jobs. */
#include "core/display.h"

/* Or readers could take the display's turns from its own writers. */
static bool must_defer_job(struct ledd_display *display)
{
	const struct ledd_job *first = ledd_first_job(display);

	return display->client.defers_reads && first && first != display->job && !first->command;
}

static bool find_frame(struct ledd_display *display, struct ledd_request *request)
{
	ktime_t now = ktime_get_boottime();

	return ledd_sync_next(&display->sync, request, false, now) ||
	       (!must_defer_job(display) && ledd_job_next(display, request, now)) ||
	       ledd_sync_next(&display->sync, request, true, now);
}

/* A display that is leaving has turns after it has gone for its users. */
static void end_turn(struct ledd_display *display)
{
	if (display->node.gone)
		ledd_display_ask_for_turn(display, ktime_get_boottime());
	ledd_display_update(display);
}

static bool display_prepare(struct ledd_client *client, struct ledd_request *request)
{
	struct ledd_display *display = container_of(client, struct ledd_display, client);
	bool has_frame;

	mutex_lock(&display->lock);
	has_frame = find_frame(display, request);
	display->frame_is_jobs = display->job;
	end_turn(display);
	mutex_unlock(&display->lock);

	return has_frame;
}

static void set_link(struct ledd_display *display, enum ledd_link_state link)
{
	if (display->unit->link != LEDD_UNCONFIRMED)
		WRITE_ONCE(display->unit->link, link);
}

static void take_miss(struct ledd_display *display, const struct ledd_outcome *outcome, ktime_t now)
{
	struct ledd_reason why;
	int err = ledd_scheduler_explain(display->sched, outcome->err, display->unit->address,
					 &why);

	if (display->frame_is_jobs)
		ledd_job_missed(display, outcome, err, &why);
	else
		ledd_sync_missed(&display->sync, outcome, err, &why, now);
	if (!outcome->gave_up)
		return;

	ledd_node_note(&display->node, why.text);
	ledd_job_fail_all(display, err, &why);
	if (display->client.offline) {
		ledd_sync_offline(&display->sync, err, &why);
		set_link(display, LEDD_OFFLINE);
	}
}

static void take_answer(struct ledd_display *display, const struct ledd_outcome *outcome,
			ktime_t now)
{
	set_link(display, LEDD_ONLINE);
	if (display->frame_is_jobs)
		ledd_job_answered(display, outcome, now);
	else
		ledd_sync_answered(&display->sync, outcome->request, outcome->reply, now);
}

static void display_complete(struct ledd_client *client, const struct ledd_outcome *outcome)
{
	struct ledd_display *display = container_of(client, struct ledd_display, client);

	mutex_lock(&display->lock);
	if (!outcome->err)
		take_answer(display, outcome, ktime_get_boottime());
	else if (outcome->err != -EINPROGRESS)
		take_miss(display, outcome, ktime_get_boottime());
	else if (!display->frame_is_jobs)
		ledd_sync_unconfirmed(&display->sync, outcome);
	end_turn(display);
	mutex_unlock(&display->lock);
}

const struct ledd_client_ops ledd_display_client_ops = {
	.prepare = display_prepare,
	.complete = display_complete,
};

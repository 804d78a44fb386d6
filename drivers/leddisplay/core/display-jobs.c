// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Jobs are the exchanges that are not part of the wanted state: reads and
 * commands. Each runs between two rounds, after the changes made before it.
 */
#include <linux/freezer.h>
#include <linux/sched/signal.h>

#include "core/display.h"

static void end(struct ledd_display *display, struct ledd_job *job, int result)
{
	if (job == display->job) {
		display->job = NULL;
		/* A read may have shown that the display has lost something. */
		ledd_sync_doubt(&display->sync);
	}
	/* A command that seems to have failed may have acted. */
	if (job->command && job->has_begun && result)
		ledd_sync_forget(&display->sync);

	list_del(&job->link);
	WRITE_ONCE(job->result, result);
	wake_up_all(&display->node.wait);
}

/*
 * A job that has begun cannot be joined again after a signal, so only one that
 * kills ends it. The freezer wakes no such sleeper, and has to be looked for.
 */
static void await_end(struct ledd_display *display, struct ledd_job *job)
{
	wait_queue_head_t *wait = &display->node.wait;

	mutex_unlock(&display->lock);
	wait_event_interruptible(*wait, READ_ONCE(job->result) != -EINPROGRESS);
	mutex_lock(&display->lock);

	while (job == display->job && !fatal_signal_pending(current) && !freezing(current)) {
		mutex_unlock(&display->lock);
		wait_event_killable_timeout(*wait, READ_ONCE(job->result) != -EINPROGRESS, HZ / 10);
		mutex_lock(&display->lock);
	}
}

static int run(struct ledd_display *display, struct ledd_job *job)
{
	int err = ledd_display_check_reachable(display, job->query.access.why);

	lockdep_assert_held(&display->lock);

	if (err)
		return err;

	job->generation = display->sync.account.generation;
	job->result = -EINPROGRESS;
	list_add_tail(&job->link, &display->jobs);
	ledd_display_update(display);

	await_end(display, job);
	if (job->result == -EINPROGRESS) {
		ledd_explain(job->query.access.why, "interrupted by a signal");
		end(display, job, job == display->job && job->command ? -EINTR : -ERESTARTSYS);
		ledd_display_update(display);
	}

	return job->result;
}

int ledd_job_read(struct ledd_display *display, struct ledd_item *item, struct ledd_reason *why)
{
	struct ledd_job job = { .item = item };

	job.query.access = ledd_display_access(display, item, why);

	return run(display, &job);
}

int ledd_job_command(struct ledd_display *display, struct ledd_item *item, struct ledd_reason *why)
{
	struct ledd_request request = { display->client.framing, display->client.address };
	struct ledd_job job = { .item = item, .command = &request };

	job.query.access = ledd_display_access(display, item, why);

	return item->prop->command(&job.query.access, &item->value, &request) ?: run(display, &job);
}

int ledd_display_read_dots(struct ledd_display *display, struct leddisplay_dots *dots)
{
	struct ledd_reason why;
	struct ledd_job job = { .query = { .access = { .why = &why }, .dots = dots } };
	int err;

	if (!display->unit->model->has_dots || !(display->unit->features & LEDD_HAS_REPLIES))
		return -EOPNOTSUPP;

	mutex_lock(&display->lock);
	err = run(display, &job);
	mutex_unlock(&display->lock);

	return ledd_node_record(&display->node, err, &why);
}

/* Takes the value that was read, or makes the states match what the command did. */
static int conclude(struct ledd_display *display, struct ledd_job *job)
{
	struct ledd_access *access = &job->query.access;

	if (!job->item)
		return 0;

	if (!job->command) {
		access->live = true;
		return access->prop->get(access, &job->item->value);
	}

	if (access->prop->set)
		ledd_sync_amend(&display->sync, access, &job->item->value);

	return 0;
}

static int next_of_command(struct ledd_display *display, struct ledd_job *job,
			   struct ledd_request *request)
{
	const struct ledd_model_ops *ops = ledd_model_ops(display);
	int err = 0;

	if (job->acknowledged)
		return 0;

	/* The display may have been identified since the command was given. */
	if (ops->check)
		err = ops->check(display->unit, ledd_sync_wanted(&display->sync), NULL,
				 job->query.access.why);
	*request = *job->command;
	request->flags |= LEDD_IS_COMMAND;

	return err ?: 1;
}

/* Builds the next frame of the first job if that is due, or ends it. */
bool ledd_job_next(struct ledd_display *display, struct ledd_request *request, ktime_t now)
{
	struct ledd_job *job;
	int frames;

	if (now < ledd_job_due(display))
		return false;

	job = ledd_first_job(display);
	display->job = job;
	job->has_begun = true;
	if (job->command) {
		frames = next_of_command(display, job, request);
	} else {
		frames = ledd_model_ops(display)->query(display->unit, &job->query, request);
		request->flags |= frames > 0 ? LEDD_IS_READ : 0;
	}

	if (frames <= 0)
		end(display, job, frames ?: conclude(display, job));

	return frames > 0;
}

static bool tell_model(struct ledd_display *display, const struct ledd_reply *reply)
{
	const struct ledd_pass no_pass = { ledd_sync_wanted(&display->sync) };

	return !display->job->command &&
	       ledd_model_ops(display)->done(display->unit, &no_pass, reply);
}

/* Rounds go on until the job's next frame. A read starts over, since they may change its value. */
static void give_way(struct ledd_display *display, struct ledd_job *job)
{
	display->job = NULL;
	job->query.cursor = 0;
}

/* In these two there is no job if its caller has stopped waiting. */
void ledd_job_answered(struct ledd_display *display, const struct ledd_outcome *outcome,
		       ktime_t now)
{
	struct ledd_request unsent = *outcome->request;
	const struct ledd_reply *reply = outcome->reply;
	struct ledd_job *job = display->job;

	if (!job)
		return;

	if (tell_model(display, reply) || reply->verdict == LEDD_TAKEN) {
		job->acknowledged = true;
		job->busy_since = 0;
		ledd_job_next(display, &unsent, now);
	} else if (reply->verdict == LEDD_BUSY) {
		/* It has not acted. */
		give_way(display, job);
		job->retry_at = ledd_patience(&job->busy_since, now);
		ledd_explain_busy(job->query.access.why, display->unit);
		if (!job->retry_at)
			end(display, job, -ETIMEDOUT);
	} else {
		unsent.framing->explain(reply, job->query.access.why);
		end(display, job, -EREMOTEIO);
	}
}

void ledd_job_missed(struct ledd_display *display, const struct ledd_outcome *outcome, int err,
		     const struct ledd_reason *why)
{
	struct ledd_job *job = display->job;

	if (!job)
		return;

	tell_model(display, outcome->reply);
	if (job->command) {
		if ((outcome->request->flags & LEDD_ONLY_ONCE) &&
		    (outcome->err == -ETIMEDOUT || outcome->err == -EBADMSG))
			end(display, job,
			    ledd_fail(job->query.access.why, err,
				      "%s was not confirmed; it may have acted, so it is not repeated",
				      job->item->prop->name));
	} else if (job->misses++ < outcome->retries) {
		/*
		 * In a round, the model asks the sign who it is. If that is answered, it is
		 * only this read that fails, and the sign does not go offline over it.
		 */
		give_way(display, job);
		ledd_sync_doubt(&display->sync);
	} else {
		*job->query.access.why = *why;
		end(display, job, err);
	}
}

void ledd_job_fail_all(struct ledd_display *display, int err, const struct ledd_reason *why)
{
	struct ledd_job *job, *next;

	list_for_each_entry_safe(job, next, &display->jobs, link) {
		*job->query.access.why = *why;
		end(display, job, err);
	}
}

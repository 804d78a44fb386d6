// SPDX-License-Identifier: GPL-2.0
/* Keeps a display in step with its wanted state, as a client of the bus. */
#include "core/display.h"
#include "link/modbus.h"

/* A display's own watchdog outlasts so many refresh periods, and so a lost frame or two. */
#define REFRESHES_A_WATCHDOG	3

/* How often a display that shows the wrong thing is tried, whatever refresh_ms says. */
#define ASTRAY_RETRY_MS		1000U

/* A display that may ignore an expiry is told so often, and then left to its own watchdog. */
#define EXPIRY_REPEATS		3

static const struct ledd_model_ops *model_ops(const struct ledd_display *display)
{
	return display->unit->model->ops;
}

static void copy_state(struct ledd_display *display, struct ledd_state *to,
		       const struct ledd_state *from)
{
	memcpy(to, from, display->unit->model->state_size);
}

static ktime_t expiry_due(const struct ledd_state *state)
{
	if (!state->expire_ms || !state->text_written || state->expired)
		return KTIME_MAX;

	return ktime_add_ms(state->text_written, state->expire_ms);
}

static ktime_t refresh_due(const struct ledd_display *display)
{
	unsigned int period = display->wanted->refresh_ms;

	if (display->astray && display->link != LEDD_UNCONFIRMED)
		period = min_not_zero(period, ASTRAY_RETRY_MS);
	if (!period || display->left_alone)
		return KTIME_MAX;

	period = min_not_zero(period, display->unit->watchdog_ms / REFRESHES_A_WATCHDOG);

	return ktime_add_ms(display->refreshed, period);
}

static ktime_t pass_due(const struct ledd_display *display)
{
	const struct ledd_scroll *scroll = &display->wanted->scroll;

	if (display->in_pass || display->pass_owed ||
	    display->wanted_generation != display->accepted_generation)
		return 0;

	return min(refresh_due(display), scroll->active ? scroll->next_step : KTIME_MAX);
}

static void expire(struct ledd_display *display)
{
	display->wanted->expired = true;
	display->wanted->scroll.active = false;
	if (model_ops(display)->expire)
		model_ops(display)->expire(display->unit, display->wanted);
}

static void expire_if_due(struct ledd_display *display)
{
	if (ktime_get_boottime() < expiry_due(display->wanted))
		return;

	expire(display);
	display->wanted_generation++;
}

struct ledd_status ledd_display_status(const struct ledd_display *display)
{
	return (struct ledd_status){
		.link = display->link,
		.expired = display->wanted->expired,
		.fault = display->unit->fault,
		.marks = display->wanted->marks,
	};
}

static void announce(struct ledd_display *display)
{
	struct ledd_status status = ledd_display_status(display);
	bool link_changed = status.link != display->announced.link;

	if (!memcmp(&status, &display->announced, sizeof(status)))
		return;

	display->announced = status;
	ledd_node_announce(&display->node, link_changed);
}

/* Follows anything that may have changed the status, or what is due when. */
void ledd_display_update(struct ledd_display *display)
{
	ktime_t expiry;

	lockdep_assert_held(&display->lock);

	if (display->node.gone)
		return;

	expire_if_due(display);
	expiry = expiry_due(display->wanted);
	if (expiry == KTIME_MAX)
		hrtimer_try_to_cancel(&display->expiry_timer);
	else
		hrtimer_start(&display->expiry_timer, expiry, HRTIMER_MODE_ABS);

	ledd_bus_schedule(display->bus, &display->client,
			  display->wanted_generation != display->accepted_generation ||
			  !list_empty(&display->jobs), pass_due(display));
	announce(display);
}

void ledd_display_forget(struct ledd_display *display)
{
	if (model_ops(display)->forget)
		model_ops(display)->forget(display->unit);
}

/* Somebody has written to the display behind the driver's back. */
void ledd_display_distrust(struct ledd_display *display)
{
	mutex_lock(&display->lock);
	ledd_display_forget(display);
	mutex_unlock(&display->lock);
}

/* The dashes' acknowledgment must not pass for that of a text that never got through. */
static void drop_expired_text(struct ledd_display *display)
{
	struct ledd_reason why;

	if (!display->wanted->expired || display->text_generation <= display->accepted_generation)
		return;

	ledd_explain(&why, "the text expired before the display acknowledged it");
	if (display->link != LEDD_OFFLINE)
		ledd_node_record(&display->node, -ETIMEDOUT, &why);
	ledd_display_settle(display, display->text_generation, -ETIMEDOUT, false);
	display->text_generation = 0;
}

static void begin_pass(struct ledd_display *display, ktime_t now)
{
	struct ledd_scroll *scroll = &display->wanted->scroll;
	bool refresh = now >= refresh_due(display);

	drop_expired_text(display);
	if (scroll->active && now >= scroll->next_step) {
		scroll->position += !!scroll->next_step;
		scroll->next_step = ktime_add_ms(now, display->wanted->scroll_step_ms);
	}
	/* A model with nothing to forget sends everything in every pass. */
	if (refresh || !model_ops(display)->forget)
		display->refreshed = now;

	if (display->repairing) {
		copy_state(display, display->sending, display->accepted);
		display->sending_generation = display->accepted_generation;
	} else {
		copy_state(display, display->sending, display->wanted);
		display->sending_generation = display->wanted_generation;
	}
	display->in_pass = true;
	display->pass_advanced = false;
	display->left_alone = false;
	display->pass_owed = false;
	model_ops(display)->begin(display->unit, display->sending, refresh);
}

static void accept_pass(struct ledd_display *display)
{
	swap(display->accepted, display->sending);
	display->accepted_generation = display->sending_generation;
	display->in_pass = false;
	display->astray = false;
	display->repairing = false;
	display->left_alone = !display->pass_advanced && !model_ops(display)->forget;
	display->was_refused = false;

	if (!display->accepted->expired || !display->unit->may_ignore_expiry)
		display->expired_passes = 0;
	else if (display->expired_passes < EXPIRY_REPEATS)
		display->expired_passes++;
	display->left_alone |= display->expired_passes == EXPIRY_REPEATS;

	ledd_display_settle(display, display->accepted_generation, 0, false);
}

/* Goes back to the accepted state. The driver's own settings stay, and so does an expiry. */
static void roll_back(struct ledd_display *display)
{
	struct ledd_state *wanted = display->wanted;
	struct ledd_state refused = *wanted;
	struct ledd_reason unused;

	copy_state(display, wanted, display->accepted);
	wanted->refresh_ms = refused.refresh_ms;
	wanted->expire_ms = refused.expire_ms;
	wanted->scroll_step_ms = refused.scroll_step_ms;
	if (wanted->text_written && model_ops(display)->check &&
	    model_ops(display)->check(display->unit, wanted, &unused))
		wanted->scroll_step_ms = display->accepted->scroll_step_ms;

	/* There is no going back to a text of the display's own. */
	if (!wanted->text_written && display->unit->text_replaced) {
		wanted->text_written = ktime_get_boottime();
		refused.expired = true;
	}

	if (!wanted->expired && wanted->text_written &&
	    (refused.expired || ktime_get_boottime() >= expiry_due(wanted))) {
		expire(display);
		display->astray = true;
	}
	/* Ahead of any newer value, or a writer who is always refused would hold off the dashes. */
	display->repairing = display->astray;
	display->pass_owed = display->astray;

	copy_state(display, display->accepted, wanted);
	display->accepted_generation = display->wanted_generation;
}

/* A value from before the display told its size must not take the others down with it. */
static bool prune(struct ledd_display *display)
{
	const struct ledd_model_ops *ops = model_ops(display);

	if (!ops->prune)
		return false;

	ops->prune(display->unit, display->accepted);

	return ops->prune(display->unit, display->wanted);
}

static void refuse_pass(struct ledd_display *display, const struct ledd_reason *why)
{
	ledd_node_record(&display->node, -EREMOTEIO, why);
	display->in_pass = false;
	display->repairing = false;

	if (prune(display)) {
		display->pass_owed = true;
		ledd_display_settle(display, display->unsized_generation, -EREMOTEIO, false);
		return;
	}

	/* A newer value may replace the one at fault. Only one try, lest a writer stall us. */
	display->was_refused = !display->was_refused &&
			       display->wanted_generation != display->sending_generation;
	if (display->was_refused || display->wanted_generation == display->accepted_generation)
		return;

	roll_back(display);
	ledd_display_settle(display, U64_MAX, -EREMOTEIO, false);
}

/* Builds the next frame of the job or the pass under way, or ends it. */
static bool next_frame(struct ledd_display *display, struct ledd_request *request)
{
	struct ledd_reason why;
	int frames;

	if (display->job)
		return ledd_job_next(display, request);
	if (!display->in_pass)
		return false;

	frames = model_ops(display)->next(display->unit, display->sending, request, &why);
	if (frames < 0)
		refuse_pass(display, &why);
	else if (!frames)
		accept_pass(display);

	return frames > 0;
}

static bool find_frame(struct ledd_display *display, struct ledd_request *request)
{
	ktime_t now = ktime_get();

	expire_if_due(display);

	/* A retry carries the newest value, unless the display already has part of an older one. */
	if (display->in_pass && !display->pass_advanced && !display->repairing &&
	    display->sending_generation != display->wanted_generation)
		begin_pass(display, now);

	while (!next_frame(display, request)) {
		if (ledd_job_begin(display))
			continue;
		if (now < pass_due(display))
			return false;
		begin_pass(display, now);
	}

	return true;
}

static bool display_prepare(struct ledd_client *client, struct ledd_request *request)
{
	struct ledd_display *display = container_of(client, struct ledd_display, client);
	bool found;

	mutex_lock(&display->lock);
	found = !display->node.gone && find_frame(display, request);
	ledd_display_update(display);
	mutex_unlock(&display->lock);

	return found;
}

/* The retries are used up. Those who wait are told, and the value is kept. */
static void give_up(struct ledd_display *display, int cause)
{
	bool offline = display->client.offline;
	struct ledd_reason why;
	int err;

	err = ledd_bus_explain(cause, display->unit->address, &why);
	ledd_node_record(&display->node, err, &why);
	ledd_display_settle(display, offline ? U64_MAX : display->sending_generation, err, true);
	ledd_job_fail_all(display, err, &why);

	display->in_pass = false;
	display->repairing = false;
	display->pass_owed = true;
	if (!offline)
		return;

	ledd_display_forget(display);
	if (display->link != LEDD_UNCONFIRMED)
		WRITE_ONCE(display->link, LEDD_OFFLINE);
}

static void take_refusal(struct ledd_display *display, const struct ledd_reply *reply)
{
	u8 code = ledd_modbus_exception(reply);
	struct ledd_reason why;

	ledd_explain(&why, "the display refused it with Modbus exception %02X, %s", code,
		     ledd_modbus_exception_name(code));
	if (display->job)
		ledd_job_fail(display, -EREMOTEIO, &why);
	else if (display->in_pass)
		refuse_pass(display, &why);
}

/* There is neither a job nor a pass if the job's caller has stopped waiting. */
static void take_outcome(struct ledd_display *display, struct ledd_request *request,
			 const struct ledd_outcome *outcome)
{
	bool answered = !outcome->err || outcome->err == -EREMOTEIO || outcome->err == -EAGAIN;
	const struct ledd_reply *reply = answered ? outcome->reply : NULL;
	bool carry_on = false;

	if (answered && display->link != LEDD_UNCONFIRMED)
		WRITE_ONCE(display->link, LEDD_ONLINE);

	if (display->job) {
		carry_on = ledd_job_done(display, reply);
	} else if (display->in_pass) {
		carry_on = model_ops(display)->done(display->unit, display->sending, reply);
		display->pass_advanced |= !outcome->err;
		display->astray |= !outcome->err || !answered;
	}

	/* Looking for the next frame now lets a writer go without waiting for another turn. */
	if (!outcome->err || carry_on)
		next_frame(display, request);
	else if (outcome->err == -EREMOTEIO)
		take_refusal(display, reply);
	else if (outcome->gave_up)
		give_up(display, outcome->err);
}

static void display_complete(struct ledd_client *client, struct ledd_request *request,
			     const struct ledd_outcome *outcome)
{
	struct ledd_display *display = container_of(client, struct ledd_display, client);

	mutex_lock(&display->lock);
	if (!display->node.gone)
		take_outcome(display, request, outcome);
	ledd_display_update(display);
	mutex_unlock(&display->lock);
}

const struct ledd_client_ops ledd_display_client_ops = {
	.prepare = display_prepare,
	.complete = display_complete,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* A display's lifetime. */
#include <linux/nls.h>
#include <linux/slab.h>

#include "common/compat.h"
#include "core/display.h"

static int display_limit(struct ledd_node *node, const struct ledd_property *prop)
{
	struct ledd_display *display = to_display(node);
	int max;

	mutex_lock(&display->lock);
	max = ledd_property_max(prop, display->unit);
	mutex_unlock(&display->lock);

	return max;
}

static void display_describe(struct ledd_node *node, struct leddisplay_info *info)
{
	struct ledd_display *display = to_display(node);

	info->bus = display->bus_number;
	info->address = display->unit->address;
	strscpy(info->model, ledd_model_name(display->unit->model), sizeof(info->model));
	strscpy(info->label, display->unit->label, sizeof(info->label));
}

static void display_release(struct ledd_node *node)
{
	struct ledd_display *display = to_display(node);

	if (!IS_ERR(display->unit))
		unload_nls(display->unit->nls);
	ledd_sync_release(&display->sync);
	kfree(display);
}

static const struct ledd_node_ops display_ops = {
	.get = ledd_display_get,
	.set = ledd_display_set,
	.limit = display_limit,
	.describe = display_describe,
	.release = display_release,
};

static void expiry_work(struct work_struct *work)
{
	struct ledd_display *display = container_of(work, struct ledd_display, expiry_work);

	mutex_lock(&display->lock);
	ledd_display_update(display);
	mutex_unlock(&display->lock);
}

/* Not a delayed work, whose timer may be an eighth late: a stale weight must go on time. */
static enum hrtimer_restart expiry_timer_expired(struct hrtimer *timer)
{
	schedule_work(&container_of(timer, struct ledd_display, expiry_timer)->expiry_work);

	return HRTIMER_NORESTART;
}

/* Nobody sees the display until ledd_display_add(). Let go of it with ledd_node_put(). */
struct ledd_display *ledd_display_alloc(struct ledd_scheduler *sched, struct ledd_node *bus,
					struct ledd_options *options, struct ledd_reason *why)
{
	struct ledd_shape shape = { options->model->folders, ledd_unit_folders };
	struct ledd_display *display;
	int err;

	display = kzalloc(sizeof(*display), GFP_KERNEL);
	if (!display)
		return ERR_PTR(ledd_out_of_memory(why));

	display->unit = ledd_sync_init(&display->sync, &display->node, options, why,
				       ktime_get_boottime());
	err = PTR_ERR_OR_ZERO(display->unit);
	if (err)
		goto release;

	display->sched = sched;
	display->bus_number = bus->number;
	shape.features = display->unit->features;
	display->announced.link = display->unit->link;
	display->node.counters = display->client.counters;
	mutex_init(&display->change_lock);
	mutex_init(&display->lock);
	INIT_LIST_HEAD(&display->jobs);
	INIT_WORK(&display->expiry_work, expiry_work);
	ledd_hrtimer_setup(&display->expiry_timer, expiry_timer_expired, CLOCK_BOOTTIME,
			   HRTIMER_MODE_ABS);
	ledd_client_init(&display->client, &ledd_display_client_ops, display->unit->framing,
			 display->unit->address);
	display->client.timeout_ms = display->unit->timeout_ms;
	display->client.gap_ms = display->unit->gap_ms;

	err = ledd_node_init(&display->node, &display_ops, bus->frontend, &shape, &bus->dev);
	if (!err)
		return display;
	ledd_explain(why, "no number or no memory is left for another display");
release:
	display_release(&display->node);
	return ERR_PTR(err);
}

/* Fails the jobs. No user gets in afterwards. */
static void close_to_users(struct ledd_display *display)
{
	struct ledd_reason why;
	int err = ledd_node_is_gone(&why);

	lockdep_assert_held(&display->lock);

	WRITE_ONCE(display->node.gone, true);
	ledd_node_record(&display->node, err, &why);
	ledd_job_fail_all(display, err, &why);
	wake_up_all(&display->node.wait);
}

/* Has its texts that can expire taken off, for which the caller may await its client. */
void ledd_display_leave(struct ledd_display *display, enum ledd_ending ending)
{
	mutex_lock(&display->lock);
	if (!display->node.gone && ledd_sync_leave(&display->sync, ending)) {
		if (ending == LEDD_FOR_GOOD)
			close_to_users(display);
		ledd_scheduler_set_leaving(display->sched, &display->client, true);
		ledd_display_update(display);
		ledd_display_ask_for_turn(display, ktime_get_boottime());
	}
	/* Also with nothing to take off, or its writers would wait for the others' ends. */
	if (ending == LEDD_FOR_GOOD)
		ledd_parts_abandon(&display->sync.account);
	mutex_unlock(&display->lock);
}

void ledd_display_return(struct ledd_display *display)
{
	mutex_lock(&display->lock);
	if (!display->node.gone) {
		ledd_scheduler_set_leaving(display->sched, &display->client, false);
		ledd_sync_return(&display->sync);
		ledd_display_update(display);
	}
	mutex_unlock(&display->lock);
}

/* Nothing starts afterwards, and the scheduler is left alone. */
static void shut(struct ledd_display *display)
{
	mutex_lock(&display->lock);
	close_to_users(display);
	ledd_sync_remove(&display->sync);
	ledd_schedule(display->sched, &display->client, LEDD_ROUTINE, KTIME_MAX);
	mutex_unlock(&display->lock);

	hrtimer_cancel(&display->expiry_timer);
	cancel_work_sync(&display->expiry_work);
}

int ledd_display_add(struct ledd_display *display)
{
	int err = display->node.frontend->add(&display->node);

	/* Its files may have been in use for a moment, even so. */
	if (err) {
		shut(display);
		display->node.frontend->del(&display->node);
		return err;
	}

	mutex_lock(&display->lock);
	ledd_display_update(display);
	mutex_unlock(&display->lock);
	ledd_scheduler_attach(display->sched, &display->client);

	return 0;
}

void ledd_display_del(struct ledd_display *display)
{
	shut(display);
	display->node.frontend->del(&display->node);
	ledd_scheduler_detach(display->sched, &display->client);
}

/* A display that answers shows by itself what it has missed. */
void ledd_display_resend(struct ledd_display *display)
{
	mutex_lock(&display->lock);
	if (!ledd_unit_is_answered(display->unit)) {
		ledd_sync_forget(&display->sync);
		ledd_sync_doubt(&display->sync);
		ledd_display_update(display);
	}
	mutex_unlock(&display->lock);
}

/* Somebody has written to the display behind the driver's back. */
void ledd_display_distrust(struct ledd_display *display)
{
	mutex_lock(&display->lock);
	ledd_sync_forget(&display->sync);
	mutex_unlock(&display->lock);
}

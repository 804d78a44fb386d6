// SPDX-License-Identifier: GPL-2.0
/* A display's lifetime. */
#include <linux/nls.h>
#include <linux/slab.h>

#include "common/compat.h"
#include "core/display.h"

#define DEFAULT_REFRESH_MS	1000
#define STATES			3

/* kmalloc() would round a display up by a third. */
static struct kmem_cache *display_cache;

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
	strscpy(info->label, display->label, sizeof(info->label));
}

static void display_release(struct ledd_node *node)
{
	struct ledd_display *display = to_display(node);

	if (display->unit)
		unload_nls(display->unit->nls);
	kvfree(display->unit);
	kvfree(display->wanted);
	kfree(display->label);
	kmem_cache_free(display_cache, display);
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

static int start_period(const struct ledd_unit *unit, const struct ledd_options *options,
			enum ledd_option option, u16 feature, u32 *period, struct ledd_reason *why)
{
	if (!(unit->features & feature) && ledd_option(options, option, 0))
		return ledd_fail(why, -EINVAL, "%s, set up like this, cannot do %s",
				 ledd_model_name(unit->model), ledd_option_name(option));

	*period = ledd_option(options, option, *period);
	return ledd_options_check_range(options, option, 0, S32_MAX, why);
}

static int configure(struct ledd_display *display, const struct ledd_options *options,
		     struct ledd_reason *why)
{
	size_t size = ALIGN(options->model->state_size, __alignof__(struct ledd_state));
	struct ledd_state *state;
	struct ledd_unit *unit;
	int err;

	unit = kvzalloc(options->model->unit_size, GFP_KERNEL);
	state = kvcalloc(STATES, size, GFP_KERNEL);
	display->unit = unit;
	display->wanted = state;
	display->label = kstrdup(options->label, GFP_KERNEL);
	if (!unit || !state || !display->label)
		return ledd_fail(why, -ENOMEM, "out of memory");
	display->sending = (void *)state + size;
	display->accepted = (void *)state + 2 * size;

	err = ledd_model_configure(unit, state, options, why);
	if (err)
		return err;

	if (unit->features & LEDD_HAS_REFRESH)
		state->refresh_ms = DEFAULT_REFRESH_MS;
	err = start_period(unit, options, LEDD_OPT_REFRESH_MS, LEDD_HAS_REFRESH,
			   &state->refresh_ms, why) ?:
	      start_period(unit, options, LEDD_OPT_EXPIRE_MS, LEDD_HAS_EXPIRY,
			   &state->expire_ms, why) ?:
	      start_period(unit, options, LEDD_OPT_SCROLL_STEP_MS, LEDD_HAS_SCROLL,
			   &state->scroll_step_ms, why);
	memcpy(display->accepted, state, size);

	return err;
}

/* Nobody sees the display until ledd_display_add(). Let go of it with ledd_node_put(). */
struct ledd_display *ledd_display_alloc(struct ledd_bus *bus, struct device *parent,
					const struct ledd_options *options,
					struct ledd_reason *why)
{
	struct ledd_shape shape = { options->model->folders, ledd_display_folders };
	struct ledd_display *display;
	int err;

	display = kmem_cache_zalloc(display_cache, GFP_KERNEL);
	if (!display)
		return ERR_PTR(ledd_fail(why, -ENOMEM, "out of memory"));

	err = configure(display, options, why);
	if (err)
		goto release;

	display->bus = bus;
	display->bus_number = bus->link.number;
	shape.features = display->unit->features;
	display->link = shape.features & LEDD_HAS_REPLIES ? LEDD_UNKNOWN : LEDD_UNCONFIRMED;
	display->announced.link = display->link;
	display->refreshed = ktime_get();
	/* This first pass identifies a display that can be read, and sends others nothing. */
	display->pass_owed = true;
	display->node.counters = display->client.counters;
	mutex_init(&display->change_lock);
	mutex_init(&display->lock);
	INIT_LIST_HEAD(&display->tickets);
	INIT_LIST_HEAD(&display->jobs);
	INIT_WORK(&display->expiry_work, expiry_work);
	ledd_hrtimer_setup(&display->expiry_timer, expiry_timer_expired, CLOCK_BOOTTIME,
			   HRTIMER_MODE_ABS);
	ledd_client_init(&display->client, &ledd_display_client_ops, display->unit->address);

	err = ledd_node_init(&display->node, &display_ops, &shape, parent);
	if (!err)
		return display;
	ledd_explain(why, "no number or no memory is left for another display");
release:
	display_release(&display->node);
	return ERR_PTR(err);
}

/* Releases everybody who waits. Nothing starts afterwards, and the bus is left alone. */
static void shut(struct ledd_display *display)
{
	struct ledd_reason why;
	int err = ledd_node_is_gone(&why);

	mutex_lock(&display->lock);
	WRITE_ONCE(display->node.gone, true);
	ledd_node_record(&display->node, err, &why);
	ledd_display_settle(display, U64_MAX, err, false);
	ledd_job_fail_all(display, err, &why);
	ledd_bus_schedule(display->bus, &display->client, false, KTIME_MAX);
	mutex_unlock(&display->lock);
	wake_up_all(&display->node.wait);

	hrtimer_cancel(&display->expiry_timer);
	cancel_work_sync(&display->expiry_work);
}

int ledd_display_add(struct ledd_display *display)
{
	int err = ledd_node_add(&display->node);

	/* Its files may have been in use for a moment, even so. */
	if (err) {
		shut(display);
		ledd_node_del(&display->node);
		return err;
	}

	mutex_lock(&display->lock);
	ledd_display_update(display);
	mutex_unlock(&display->lock);
	ledd_bus_attach(display->bus, &display->client);

	return 0;
}

void ledd_display_del(struct ledd_display *display)
{
	shut(display);
	ledd_node_del(&display->node);
	ledd_bus_detach(display->bus, &display->client);
}

int ledd_displays_init(void)
{
	display_cache = KMEM_CACHE(ledd_display, 0);

	return display_cache ? 0 : -ENOMEM;
}

void ledd_displays_exit(void)
{
	kmem_cache_destroy(display_cache);
}

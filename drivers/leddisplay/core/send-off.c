// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The orderly end: before the driver stops looking after displays, for good or for
 * a sleep, it takes off every text that can expire. Where that concerns all buses,
 * each begins before any is waited for, so that they end side by side.
 */
#include <linux/reboot.h>
#include <linux/suspend.h>

#include "core/bus.h"
#include "core/display.h"

static struct mutex buses_lock;		/* covers the list */
static struct list_head buses;

/* Of all displays, or @only one. */
static void begin(struct ledd_bus *bus, struct ledd_display *only, enum ledd_ending ending)
{
	struct ledd_display *display;
	int pass;

	lockdep_assert_held(&bus->config_lock);

	/* Those that have never been asked may cost a timeout each, and so go second. */
	for (pass = 0; pass < 2; pass++)
		list_for_each_entry(display, &bus->displays, sibling)
			if (display == (only ?: display) &&
			    (pass || READ_ONCE(display->unit->link) != LEDD_UNKNOWN))
				ledd_display_leave(display, ending);
}

static void await_end(struct ledd_bus *bus)
{
	struct ledd_display *display;

	list_for_each_entry(display, &bus->displays, sibling)
		ledd_scheduler_await_leaving(&bus->sched, &display->client);
}

void ledd_bus_send_off_locked(struct ledd_bus *bus, struct ledd_display *only)
{
	begin(bus, only, LEDD_FOR_GOOD);
	await_end(bus);
}

/* While the port still works. */
void ledd_bus_send_off(struct ledd_bus *bus)
{
	mutex_lock(&bus->config_lock);
	ledd_bus_send_off_locked(bus, NULL);
	mutex_unlock(&bus->config_lock);
}

static void on_each_bus(void (*step)(struct ledd_bus *bus))
{
	struct ledd_bus *bus;

	mutex_lock(&buses_lock);
	list_for_each_entry(bus, &buses, sibling) {
		mutex_lock(&bus->config_lock);
		step(bus);
		mutex_unlock(&bus->config_lock);
	}
	mutex_unlock(&buses_lock);
}

/* One whose lock is held may be in a long end of its own, so the others begin first. */
static void begin_on_each_bus(void (*step)(struct ledd_bus *bus))
{
	struct ledd_bus *bus;

	mutex_lock(&buses_lock);
	list_for_each_entry(bus, &buses, sibling) {
		if (!mutex_trylock(&bus->config_lock))
			continue;
		step(bus);
		mutex_unlock(&bus->config_lock);
	}
	mutex_unlock(&buses_lock);

	on_each_bus(step);
}

static void begin_for_good(struct ledd_bus *bus)
{
	begin(bus, NULL, LEDD_FOR_GOOD);
}

void ledd_buses_send_off(void)
{
	begin_on_each_bus(begin_for_good);
	on_each_bus(await_end);
}

/* A tty under the line discipline has no driver of ours whose shutdown() could do it. */
static int reboot_notify(struct notifier_block *notifier, unsigned long event, void *unused)
{
	ledd_buses_send_off();

	return NOTIFY_DONE;
}

static void begin_for_sleep(struct ledd_bus *bus)
{
	if (!bus->sleeps)
		begin(bus, NULL, LEDD_FOR_SLEEP);
}

/*
 * The port sleeps with the system. A frozen thread would not do: an adapter that
 * is lost in the sleep is removed before threads thaw, and removal waits for ours.
 */
static void fall_asleep(struct ledd_bus *bus)
{
	if (bus->sleeps)
		return;

	await_end(bus);
	ledd_scheduler_pause(&bus->sched);
	bus->sleeps = true;
}

static void wake(struct ledd_bus *bus)
{
	struct ledd_display *display;

	if (!bus->sleeps)
		return;

	list_for_each_entry(display, &bus->displays, sibling)
		ledd_display_return(display);
	ledd_scheduler_resume(&bus->sched);
	bus->sleeps = false;
}

static int pm_notify(struct notifier_block *notifier, unsigned long event, void *unused)
{
	if (event == PM_SUSPEND_PREPARE || event == PM_HIBERNATION_PREPARE ||
	    event == PM_RESTORE_PREPARE) {
		begin_on_each_bus(begin_for_sleep);
		on_each_bus(fall_asleep);
	} else {
		on_each_bus(wake);
	}

	return NOTIFY_DONE;
}

static struct notifier_block reboot_notifier = { .notifier_call = reboot_notify };
static struct notifier_block pm_notifier = { .notifier_call = pm_notify };

void ledd_buses_init(void)
{
	mutex_init(&buses_lock);
	INIT_LIST_HEAD(&buses);
	register_reboot_notifier(&reboot_notifier);
	register_pm_notifier(&pm_notifier);
}

void ledd_buses_exit(void)
{
	unregister_pm_notifier(&pm_notifier);
	unregister_reboot_notifier(&reboot_notifier);
}

void ledd_buses_join(struct ledd_bus *bus)
{
	mutex_lock(&buses_lock);
	list_add_tail(&bus->sibling, &buses);
	mutex_unlock(&buses_lock);
}

void ledd_buses_quit(struct ledd_bus *bus)
{
	mutex_lock(&buses_lock);
	list_del(&bus->sibling);
	mutex_unlock(&buses_lock);
}

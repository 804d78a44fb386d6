// SPDX-License-Identifier: GPL-2.0-or-later
/* The "set" lines of a configuration. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/path.h"
#include "attach/applied.h"

/* For all starting values together, to hear of those that a display refuses. */
#define PATIENCE_MS	1000

struct starter {
	struct starters *all;
	struct udev_device *udev;
	struct display *display;	/* NULL if no line is for it, and once it has answered */
	const char *origin;		/* of its last change */
};

struct starters {
	const struct config *config;
	unsigned int *addresses;	/* of each change's display */
	struct starter by_address[NUM_ADDRESSES];
	struct applied *applied;
	struct loop *loop;
	unsigned int awaited;
};

static bool is_address_of(const char *name, struct udev_device *display)
{
	char *end;
	long number = strtol(name, &end, strcasestr(name, "0x") ? 16 : 10);

	return end != name && !*end && number == attribute_number(display, "address");
}

static struct udev_device *find_display(const struct config_change *change,
					struct udev_device *bus, struct udev_device **displays)
{
	struct udev_device *by_label = NULL, *by_address = NULL, *found;

	for (struct udev_device **display = displays; *display; display++) {
		if (!is_on_bus(*display, bus))
			continue;
		if (is_address_of(change->display, *display))
			by_address = *display;
		if (!*change->display || strcmp(change->display, attribute(*display, "label")))
			continue;
		if (by_label)
			die(EXIT_REFUSED, "%s: two displays have the label '%s'", change->origin,
			    change->display);
		by_label = *display;
	}

	found = by_label ?: by_address;
	if (!found)
		die(EXIT_REFUSED, "%s: no display of this bus has the label or address '%s'",
		    change->origin, change->display);

	return found;
}

bool changes_what_is_read(const char *name)
{
	return has_word("text status dp tare clear restore expired message", last_name(name));
}

static bool is_the_displays_doing(int err)
{
	return err == ETIMEDOUT || err == EHOSTDOWN || err == EBADMSG || err == EREMOTEIO ||
	       err == EBUSY;
}

struct starters *starters_open(const struct config *config, struct udev_device *bus)
{
	struct udev_device **displays = list_devices(DISPLAY_CLASS);
	struct starters *all = new_zeroed(sizeof(*all));

	all->config = config;
	all->addresses = new_zeroed((config->num_changes + 1) * sizeof(*all->addresses));
	for (size_t i = 0; i < config->num_changes; i++) {
		struct udev_device *udev = find_display(&config->changes[i], bus, displays);
		struct starter *starter;

		all->addresses[i] = attribute_number(udev, "address") % NUM_ADDRESSES;
		starter = &all->by_address[all->addresses[i]];
		if (starter->display)
			continue;

		*starter = (struct starter){ all, udev_device_ref(udev), display_open(udev) };
		if (!starter->display)
			die(errno == EACCES ? EXIT_FAILED : EXIT_MISSING, "%s",
			    leddisplay_reason());
		all->awaited++;
	}
	free_devices(displays);
	all->applied = applied_open(config, bus, all->addresses);

	return all;
}

static void report(const struct starter *starter, int err, const char *reason)
{
	/* One display that is off must not take the others' bus away. */
	if (is_the_displays_doing(err))
		complain("warning: %s: %s: %s", starter->origin, starter->display->title, reason);
	else if (err)
		exit(report_error(starter->origin, err, reason));
}

/* A command does wait for the wire here, so that the lines after it keep their order. */
static void start_change(struct starter *starter, const struct config_change *change, bool is_live)
{
	struct pairs pairs = { };

	starter->origin = change->origin;
	for (size_t i = 0; i < change->count; i++)
		if (!is_live || !changes_what_is_read(change->names[i]))
			add_pair(&pairs, change->names[i], change->values[i]);
	if (pairs.count)
		report(starter, display_set(starter->display, &pairs), starter->display->reason);
}

static void close_starter(struct starter *starter)
{
	display_free(starter->display);
	starter->display = NULL;
	udev_device_unref(starter->udev);
	if (!--starter->all->awaited)
		loop_stop(starter->all->loop);
}

static void take_result(void *owner, int err, const char *reason)
{
	if (err != EHOSTDOWN)
		report(owner, err, reason);
	close_starter(owner);
}

static void lose_display(void *owner)
{
	take_result(owner, ENODEV, "the device is gone");
}

static void ignore_news(void *owner)
{
}

static void stop_waiting(void *loop)
{
	loop_stop(loop);
}

static void await_results(struct starters *all)
{
	static const struct display_listener listener = { lose_display, ignore_news, take_result };
	struct starter *starter, *end = all->by_address + NUM_ADDRESSES;
	struct wake patience;

	all->loop = loop_new();
	if (!all->loop)
		exit(EXIT_FAILED);

	for (starter = all->by_address; starter < end; starter++) {
		if (!starter->display)
			continue;
		display_listen(starter->display, all->loop, &listener, starter);
		display_await(starter->display);
	}
	patience = (struct wake){ all->loop, stop_waiting, all->loop };
	wake_after(&patience, PATIENCE_MS);
	loop_run(all->loop);
	wake_cancel(&patience);

	for (starter = all->by_address; starter < end; starter++) {
		if (!starter->display)
			continue;
		if (!is_in_use(starter->udev))
			complain("warning: %s: %s: no answer yet; the values are kept",
				 starter->origin, starter->display->title);
		close_starter(starter);
	}
	loop_free(all->loop);
}

void starters_apply(struct starters *all, const struct standing *standing)
{
	struct config_change *changes = all->config->changes;
	const unsigned int *addresses = all->addresses;
	size_t count = all->config->num_changes;

	/* All before the first is set, which would look like a program's write. */
	for (size_t i = 0; i < count && standing->is_update; i++)
		if (standing->is_kept[addresses[i]])
			applied_drop_old(all->applied, &changes[i],
					 all->by_address[addresses[i]].udev);
	for (size_t i = 0; i < count; i++)
		start_change(&all->by_address[addresses[i]], &changes[i],
			     !standing->is_update && standing->is_live[addresses[i]]);
	if (all->awaited)
		await_results(all);
	applied_close(all->applied);
	free(all->addresses);
	free(all);
}

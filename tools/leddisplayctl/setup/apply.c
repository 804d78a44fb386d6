// SPDX-License-Identifier: GPL-2.0-or-later
/* Putting a configuration in force on a bus that exists: its displays and starting values. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/time.h>
#include <unistd.h>

#include "libleddisplay/internal.h"
#include "setup/plan.h"
#include "text/path.h"

/* For all starting values together, to hear of those that a display refuses. */
#define PATIENCE_S	1

static void add_value(struct leddisplay_values *values, const char *name, const char *text)
{
	if (append_value(values, name, strlen(name), text))
		die(EXIT_REFUSED, "%s", leddisplay_reason());
}

/* As one change, so that a UART that refuses the line leaves the bus as it was. */
static void apply_settings(const struct config *config, struct device *bus)
{
	struct leddisplay_values *values = values_with_room(LEDDISPLAY_MAX_VALUES);
	int err;

	for (enum config_key key = KEY_BAUD; key < KEY_DISPLAY; key++)
		if (config->settings[key].value)
			add_value(values, config_property(key), config->settings[key].value);

	err = values->count ? device_transfer(bus, LEDDISPLAY_SET, values) : 0;
	if (err)
		exit(device_report(bus, err));
	free(values);
}

static void remove_display(struct device *bus, unsigned int address)
{
	char *text = format_text("%u", address);
	int err = device_set(bus, "delete_display", text);

	if (err)
		exit(device_report(bus, err));
	complain("%s: the display at address %u is replaced", bus->title, address);
	free(text);
}

void setup_tree_bus(struct config *config, struct device *bus, bool *is_live)
{
	bool has_7_bits = *(config->settings[KEY_FORMAT].value ?: "") == '7';
	struct plan plan;

	/* udev's run and a user's must not both add what neither has found. */
	flock(bus->fd, LOCK_EX);
	if (!plan_make(&plan, config, bus->udev))
		die(EXIT_REFUSED, "%s", config->error);

	/* The UART may refuse the line, so it goes first, unless a display to go would bar it. */
	if (!has_7_bits)
		apply_settings(config, bus);
	for (unsigned int address = 0; address < NUM_ADDRESSES; address++)
		if (plan.remove[address])
			remove_display(bus, address);
	if (has_7_bits)
		apply_settings(config, bus);

	for (size_t i = 0; i < config->num_displays; i++) {
		const struct config_entry *entry = &config->displays[i];
		int err = plan_adds(&plan, i) ? device_set(bus, "new_display", entry->value) : 0;

		if (err)
			exit(report_error(entry->origin, err, bus->reason));
	}
	memcpy(is_live, plan.is_live, sizeof(plan.is_live));
	plan_free(&plan);
}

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

	found = udev_device_ref(by_label ?: by_address);
	if (!found)
		die(EXIT_REFUSED, "%s: no display of this bus has the label or address '%s'",
		    change->origin, change->display);

	return found;
}

/* None of these may come back over the weight that a program has written since. */
static bool changes_what_is_read(const char *name)
{
	return has_word("text status dp tare clear restore expired message", last_name(name));
}

static bool is_the_displays_doing(int err)
{
	return err == ETIMEDOUT || err == EHOSTDOWN || err == EBADMSG || err == EREMOTEIO ||
	       err == EBUSY;
}

struct pending {
	struct device display;
	const char *origin;	/* of its last change; NULL if it has none */
};

static void report(struct pending *pending, int err)
{
	/* One display that is off must not take the others' bus away. */
	if (is_the_displays_doing(err))
		complain("warning: %s: %s: %s", pending->origin, pending->display.title,
			 pending->display.reason);
	else if (err)
		exit(report_error(pending->origin, err, pending->display.reason));
}

/* The driver keeps the values, so nothing but a command waits for the wire here. */
static void start_change(const struct config_change *change, struct udev_device *udev,
			 const bool *is_live, struct pending *by_address)
{
	unsigned int address = attribute_number(udev, "address") % NUM_ADDRESSES;
	struct leddisplay_values *values = values_with_room(LEDDISPLAY_MAX_VALUES);
	struct pending *pending = &by_address[address];

	if (pending->origin)
		udev_device_unref(udev);
	else
		device_open(&pending->display, udev, O_RDWR | O_NONBLOCK);
	pending->origin = change->origin;

	for (size_t i = 0; i < change->count; i++)
		if (!is_live[address] || !changes_what_is_read(change->names[i]))
			add_value(values, change->names[i], change->values[i]);
	if (values->count)
		report(pending, device_transfer(&pending->display, LEDDISPLAY_SET, values));
	free(values);
}

static atomic_bool is_out_of_time;

static void end_waiting(int signal)
{
	is_out_of_time = true;
}

static void await_changes(struct pending *pending)
{
	struct device *display = &pending->display;
	int err = is_out_of_time ? EINTR : device_result(display, leddisplay_wait(display->handle));

	if (err == EINTR && !is_in_use(display->udev)) {
		complain("warning: %s: %s: no answer yet; the values are kept", pending->origin,
			 display->title);
	} else if (err && err != EINTR && err != EHOSTDOWN) {
		report(pending, err);
	}
	device_close(display);
}

void setup_starting_values(const struct config *config, struct udev_device *bus,
			   const bool *is_live)
{
	/* It repeats, since the first signal may come just before a wait. */
	const struct itimerval patience = { { .tv_usec = 100000 }, { PATIENCE_S } };
	struct pending *pending = allocated(calloc(NUM_ADDRESSES, sizeof(*pending)));
	struct udev_device **displays = list_devices(DISPLAY_CLASS);

	for (size_t i = 0; i < config->num_changes; i++)
		start_change(&config->changes[i], find_display(&config->changes[i], bus, displays),
			     is_live, pending);
	free_devices(displays);

	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = end_waiting }, NULL);
	setitimer(ITIMER_REAL, &patience, NULL);
	for (unsigned int address = 0; address < NUM_ADDRESSES; address++)
		if (pending[address].origin)
			await_changes(&pending[address]);
	setitimer(ITIMER_REAL, &(struct itimerval){ }, NULL);
	free(pending);
}

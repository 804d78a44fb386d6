// SPDX-License-Identifier: GPL-2.0-or-later
/* Putting a configuration in force on a bus that exists: its settings and displays. */
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>

#include "attach/applied.h"
#include "attach/plan.h"
#include "libleddisplay/internal.h"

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

static void remove_display(struct device *bus, unsigned int address, bool is_replaced)
{
	char *text = format_text("%u", address);
	int err = device_set(bus, "delete_display", text);

	if (err)
		exit(device_report(bus, err));
	complain("%s: the display at address %u is %s", bus->title, address,
		 is_replaced ? "replaced" : "removed");
	free(text);
}

static bool adds_at(const struct plan *plan, const struct config *config, unsigned int address)
{
	char *text = format_text("%u", address);
	int display = dry_bus_find(plan->dry, text);

	free(text);

	return display >= 0 && (size_t)display < config->num_displays;
}

static bool is_format_barred(const struct plan *plan, const struct config *config,
			     struct udev_device *bus)
{
	const char *format = config->settings[KEY_FORMAT].value;
	struct dry_bus *dry = dry_bus_new();
	bool is_barred = false;

	dry_bus_set(dry, "word_format", format ?: "8N1");
	for (unsigned int address = 0; address < NUM_ADDRESSES; address++) {
		struct udev_device *display;

		if (!plan->remove[address])
			continue;
		display = display_at(bus, address);
		is_barred |= display && dry_bus_add(dry, attribute(display, "options"));
		udev_device_unref(display);
	}
	dry_bus_free(dry);

	return is_barred;
}

void attach_apply(struct config *config, struct device *bus, struct standing *standing)
{
	bool is_update = standing->is_update, is_barred;
	struct plan plan;

	/* udev's run and a user's must not both add what neither has found. */
	flock(bus->fd, LOCK_EX);
	if (!plan_make(&plan, config, bus->udev, is_update) ||
	    (is_update && !applied_allows(config, bus->udev)))
		die(EXIT_REFUSED, "%s", config->error);

	/* The UART may refuse the line, so it goes first, unless a display to go would bar it. */
	is_barred = is_format_barred(&plan, config, bus->udev);
	if (!is_barred)
		apply_settings(config, bus);
	for (unsigned int address = 0; address < NUM_ADDRESSES; address++)
		if (plan.remove[address])
			remove_display(bus, address, !is_update || adds_at(&plan, config, address));
	if (is_barred)
		apply_settings(config, bus);

	for (size_t i = 0; i < config->num_displays; i++) {
		const struct config_entry *entry = &config->displays[i];
		int err = plan_adds(&plan, i) ? device_set(bus, "new_display", entry->value) : 0;

		if (err)
			exit(report_error(entry->origin, err, bus->reason));
	}
	memcpy(standing->is_kept, plan.keep, sizeof(plan.keep));
	memcpy(standing->is_live, plan.is_live, sizeof(plan.is_live));
	plan_free(&plan);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Mistakes in a configuration, and set-ups that are accepted but unlikely to work. */
#include <stdlib.h>

#include "buses/port-names.h"
#include "attach/plan.h"

static bool gives_line(const struct config *config)
{
	return config->settings[KEY_BAUD].value && config->settings[KEY_FORMAT].value;
}

static void warn_of(const struct config *config, struct concern *concerns, size_t count)
{
	for (size_t i = 0; i < count; i++)
		complain("warning: %s%s", concerns[i].text,
			 concerns[i].kind == CONCERN_LINE && !gives_line(config) ?
			 "; give both baud and format" : "");
	free(concerns);
}

bool attach_check(struct config *config, bool warn)
{
	const char *port = config->settings[KEY_PORT].value;
	struct udev_device *bus = tree_bus_on_port(udev_context(), port);
	struct plan plan;
	bool good = plan_make(&plan, config, bus, false);

	if (good && warn) {
		struct concern *concerns;
		size_t count = dry_bus_concerns(plan.dry, &concerns);

		warn_of(config, concerns, count);
		if (config->num_displays && is_adapter_name(port) && !gives_line(config))
			complain("warning: %s",
				 "an adapter starts at 9600 8N1; give both baud and format");
	}
	plan_free(&plan);
	udev_device_unref(bus);

	return good;
}

const char *attach_missing_display(struct config *config, struct udev_device *bus)
{
	const char *missing = NULL;
	struct plan plan;
	bool good = plan_make(&plan, config, bus, false);

	for (size_t i = 0; good && !missing && i < config->num_displays; i++)
		if (plan_adds(&plan, i))
			missing = config->displays[i].value;
	plan_free(&plan);

	return missing;
}

/* With the expiry that it has now, which is that of its options only until somebody sets it. */
static bool add_as_it_is(struct dry_bus *dry, size_t index, struct udev_device *display)
{
	char *name = "expire_ms", *value = (char *)attribute(display, name);

	if (dry_bus_add(dry, attribute(display, "options")))
		return false;
	dry_bus_change(dry, index, &name, &value, 1);

	return true;
}

size_t attach_concerns(struct udev_device *bus, struct concern **concerns)
{
	struct udev_device **displays = list_devices(DISPLAY_CLASS);
	struct dry_bus *dry = dry_bus_new();
	size_t count = 0;

	/* What a module of another version says, and this parser refuses, is passed over. */
	dry_bus_set(dry, "baud", attribute(bus, "baud"));
	dry_bus_set(dry, "word_format", attribute(bus, "word_format"));
	for (struct udev_device **display = displays; *display; display++)
		if (is_on_bus(*display, bus))
			count += add_as_it_is(dry, count, *display);

	count = dry_bus_concerns(dry, concerns);
	dry_bus_free(dry);
	free_devices(displays);

	return count;
}

void attach_warn(const struct config *config, struct udev_device *bus)
{
	struct concern *concerns;
	size_t count = attach_concerns(bus, &concerns);

	warn_of(config, concerns, count);
}

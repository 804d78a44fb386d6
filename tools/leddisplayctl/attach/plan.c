// SPDX-License-Identifier: GPL-2.0-or-later
/* Working out what a configuration would make of a bus, before anything is changed. */
#include <stdlib.h>
#include <string.h>

#include "buses/devicetree.h"
#include "buses/port-names.h"
#include "attach/plan.h"

/* These two read a line as a display's "options" file has it. */
static unsigned int address_in(const char *options)
{
	return strtoul(options + strcspn(options, " "), NULL, 10) % NUM_ADDRESSES;
}

static bool has_label(const char *options, const char *label)
{
	const char *value = strstr(options, " label=");
	bool quoted;

	if (!value || !*label)
		return false;
	value += strlen(" label=");
	quoted = *value == '"';
	value += quoted;

	return strcspn(value, quoted ? "\"" : " ") == strlen(label) &&
	       !strncmp(value, label, strlen(label));
}

static size_t count_label(const struct plan *plan, size_t displays, const char *label)
{
	size_t count = 0;

	for (size_t i = 0; i < displays; i++)
		count += has_label(dry_bus_options(plan->dry, i), label);

	return count;
}

static bool judge(struct config *config, const char *origin, const char *refusal)
{
	return !refusal || config_fail(config, origin, "%s", refusal);
}

static bool plan_own_displays(struct plan *plan, struct config *config)
{
	for (enum config_key key = KEY_BAUD; key < KEY_DISPLAY; key++) {
		const struct config_entry *entry = &config->settings[key];
		const char *name = config_property(key);

		if (entry->value &&
		    !judge(config, entry->origin, dry_bus_set(plan->dry, name, entry->value)))
			return false;
	}

	for (; plan->count < config->num_displays; plan->count++) {
		const struct config_entry *entry = &config->displays[plan->count];

		if (!judge(config, entry->origin, dry_bus_add(plan->dry, entry->value)))
			return false;
	}

	return true;
}

/* What the tree says stands. Any other display gives way to one with its address or label. */
static bool plan_present_display(struct plan *plan, struct config *config, const char *node,
				 struct udev_device *display)
{
	unsigned int address = attribute_number(display, "address") % NUM_ADDRESSES;
	const char *options = attribute(display, "options");
	bool is_fixed = node && tree_has_options(node, address);
	const char *refusal;

	for (size_t i = 0; i < config->num_displays; i++) {
		const char *wanted = dry_bus_options(plan->dry, i);

		if (address_in(wanted) != address)
			continue;
		plan->keep[address] = !strcmp(wanted, options);
		plan->remove[address] = !plan->keep[address];
		if (plan->remove[address] && is_fixed)
			return config_fail(config, config->displays[i].origin,
					   "the device tree has another display there: %s",
					   options);
		return true;
	}

	if (plan->is_update ? !node || !tree_has_display(node, address) :
	    !is_fixed && count_label(plan, config->num_displays, attribute(display, "label"))) {
		plan->remove[address] = true;
		return true;
	}

	refusal = dry_bus_add(plan->dry, options);
	if (refusal)
		return config_fail(config, config->settings[KEY_PORT].origin ?: "the port",
				   "its bus already has '%s': %s", options, refusal);
	plan->keep[address] = true;
	plan->count++;

	return true;
}

static bool plan_present_bus(struct plan *plan, struct config *config, struct udev_device *bus)
{
	const struct config_entry *rs485 = &config->settings[KEY_RS485];
	struct udev_device **displays = list_devices(DISPLAY_CLASS);
	char *node = bus_tree_node(bus);
	bool good = true;

	if (node && rs485->value && config_rs485(config) != tree_rs485(node))
		good = config_fail(config, rs485->origin,
				   "the device tree sets this UART's RS485 mode; change the overlay");
	for (struct udev_device **display = displays; good && *display; display++) {
		unsigned int address = attribute_number(*display, "address") % NUM_ADDRESSES;

		if (!is_on_bus(*display, bus))
			continue;
		good = plan_present_display(plan, config, node, *display);
		plan->is_live[address] = plan->keep[address] &&
					 attribute_number(*display, "has_text");
	}
	free_devices(displays);
	free(node);

	return good;
}

static bool plan_change(struct plan *plan, struct config *config,
			const struct config_change *change)
{
	int display = dry_bus_find(plan->dry, change->display);

	if (display < 0)
		return config_fail(config, change->origin,
				   "no display of this bus has the label or address '%.64s'",
				   change->display);
	if (count_label(plan, plan->count, change->display) > 1)
		return config_fail(config, change->origin,
				   "two displays have the label '%s': name one by its address",
				   change->display);

	return judge(config, change->origin, dry_bus_change(plan->dry, display, change->names,
							    change->values, change->count));
}

bool plan_make(struct plan *plan, struct config *config, struct udev_device *bus, bool is_update)
{
	*plan = (struct plan){ .dry = dry_bus_new(), .is_update = is_update };
	/* A file that gives no format leaves it, and seven bits bar most displays. */
	if (bus && !config->settings[KEY_FORMAT].value && *attribute(bus, "word_format") == '7')
		dry_bus_set(plan->dry, "word_format", attribute(bus, "word_format"));
	if (!plan_own_displays(plan, config) || (bus && !plan_present_bus(plan, config, bus)))
		return false;

	/* Then they are for displays of a device tree that is not here to be asked. */
	if (!bus && !config->num_displays && !is_adapter_name(config->settings[KEY_PORT].value))
		return true;

	for (size_t i = 0; i < config->num_changes; i++)
		if (!plan_change(plan, config, &config->changes[i]))
			return false;

	return true;
}

void plan_free(struct plan *plan)
{
	dry_bus_free(plan->dry);
}

bool plan_adds(const struct plan *plan, size_t display)
{
	return !plan->keep[address_in(dry_bus_options(plan->dry, display))];
}

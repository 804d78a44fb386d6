// SPDX-License-Identifier: GPL-2.0-or-later
/* A bus's lifetime, its line, and the displays on it. */
#include <linux/slab.h>

#include "core/bus.h"
#include "core/display.h"
#include "models/table.h"

#define DEFAULT_RETRIES	2

static const struct ledd_link_settings default_settings = {
	.line = { 9600, { 8, 'N', 1 } },
	.rx_latency_us = LEDD_LATENCY_AUTO,
	.response_timeout_ms = 100,
	.local_echo = LEDD_ECHO_AUTO,
};

static void copy_settings(struct ledd_bus *bus, struct ledd_settings *settings,
			  struct ledd_reason *why)
{
	*settings = (struct ledd_settings){
		.access = { .node = &bus->node, .why = why },
		.retries = READ_ONCE(bus->sched.retries),
	};
	ledd_link_settings(&bus->sched.link, &settings->link);
}

static int change_line(struct ledd_bus *bus, const struct ledd_line *line,
		       struct ledd_reason *why)
{
	struct ledd_display *display;
	int err;

	list_for_each_entry(display, &bus->displays, sibling) {
		err = ledd_unit_check_format(display->unit, &line->format, why);
		if (err)
			return err;
	}

	return ledd_scheduler_set_line(&bus->sched, line, why);
}

/* The line goes first, since nothing else can fail. */
static int commit_settings(struct ledd_bus *bus, const struct ledd_settings *settings)
{
	int err;

	if (settings->baud_chosen || settings->format_chosen) {
		err = change_line(bus, &settings->link.line, settings->access.why);
		if (err)
			return err;
	}

	bus->baud_chosen |= settings->baud_chosen;
	bus->format_chosen |= settings->format_chosen;
	ledd_link_configure(&bus->sched.link, &settings->link);
	WRITE_ONCE(bus->sched.retries, settings->retries);

	return 0;
}

static int bus_limit(struct ledd_node *node, const struct ledd_property *prop)
{
	return ledd_property_max(prop, NULL);
}

static int bus_set(struct ledd_node *node, struct ledd_change *change)
{
	struct ledd_bus *bus = to_bus(node);
	struct ledd_settings settings;
	int err;

	mutex_lock(&bus->config_lock);
	copy_settings(bus, &settings, &change->why);
	if (node->gone)
		err = ledd_node_is_gone(&change->why);
	else
		err = ledd_change_apply(change, &settings.access) ?:
		      commit_settings(bus, &settings);
	mutex_unlock(&bus->config_lock);

	return err;
}

static int bus_get(struct ledd_node *node, struct ledd_item *item, struct ledd_reason *why)
{
	struct ledd_settings settings;

	if (READ_ONCE(node->gone))
		return ledd_node_is_gone(why);

	copy_settings(to_bus(node), &settings, why);
	settings.access.prop = item->prop;

	return item->prop->get(&settings.access, &item->value);
}

static void bus_describe(struct ledd_node *node, struct leddisplay_info *info)
{
	info->bus = node->number;
	strscpy(info->label, to_bus(node)->port_name, sizeof(info->label));
}

static void bus_release(struct ledd_node *node)
{
	kfree(to_bus(node));
}

static const struct ledd_node_ops bus_ops = {
	.get = bus_get,
	.set = bus_set,
	.limit = bus_limit,
	.describe = bus_describe,
	.release = bus_release,
};

/* Checks that @unit can work on this bus, and sets the line for it if it is the first. */
static int admit(struct ledd_bus *bus, const struct ledd_unit *unit, struct ledd_reason *why)
{
	struct ledd_link_settings settings;
	struct ledd_display *other;
	int err;

	list_for_each_entry(other, &bus->displays, sibling) {
		err = ledd_units_check_sharing(unit, other->unit, why);
		if (err)
			return err;
	}

	ledd_link_settings(&bus->sched.link, &settings);
	if (!bus->baud_chosen)
		settings.line.baud = unit->model->line.baud;
	if (!bus->format_chosen)
		settings.line.format = unit->model->line.format;

	err = ledd_unit_check_format(unit, &settings.line.format, why);
	if (!err && !(bus->baud_chosen && bus->format_chosen))
		err = change_line(bus, &settings.line, why);
	if (err)
		return err;

	bus->baud_chosen = true;
	bus->format_chosen = true;
	return 0;
}

static void warn_of_crosstalk(struct ledd_bus *bus, const struct ledd_unit *unit)
{
	struct ledd_display *other;
	struct ledd_reason why;

	list_for_each_entry(other, &bus->displays, sibling) {
		if (ledd_unit_may_overhear(unit, other->unit, &why) ||
		    ledd_unit_may_overhear(other->unit, unit, &why)) {
			dev_warn(&bus->node.dev, "%s\n", why.text);
			return;
		}
	}
}

int ledd_bus_add_display(struct ledd_bus *bus, struct ledd_options *options,
			 struct ledd_reason *why)
{
	struct ledd_display *display;
	int err;

	lockdep_assert_held(&bus->config_lock);

	display = ledd_display_alloc(&bus->sched, &bus->node, options, why);
	if (IS_ERR(display))
		return PTR_ERR(display);

	err = admit(bus, display->unit, why);
	if (err)
		goto put;
	if (ledd_unit_may_stay_lit(display->unit, ledd_sync_wanted(&display->sync), why))
		dev_warn(&bus->node.dev, "%s\n", why->text);

	err = ledd_display_add(display);
	if (err) {
		ledd_explain(why, "cannot register the display's device");
		goto put;
	}

	warn_of_crosstalk(bus, display->unit);
	list_add_tail(&display->sibling, &bus->displays);
	return 0;

put:
	ledd_node_put(&display->node);
	return err;
}

static void remove_display(struct ledd_display *display)
{
	list_del(&display->sibling);
	ledd_display_del(display);
	ledd_node_put(&display->node);
}

static void remove_displays(struct ledd_bus *bus)
{
	struct ledd_display *display, *next;

	list_for_each_entry_safe(display, next, &bus->displays, sibling)
		remove_display(display);
}

static int delete_all_displays(const struct ledd_access *access, const struct ledd_value *value)
{
	struct ledd_bus *bus = to_bus(access->node);

	if (!value->number)
		return 0;

	ledd_bus_send_off_locked(bus, NULL);
	/* Or each removal could wait out a timeout. */
	ledd_scheduler_pause(&bus->sched);
	remove_displays(bus);
	ledd_scheduler_resume(&bus->sched);

	return 0;
}

static int delete_display(const struct ledd_access *access, const struct ledd_value *value)
{
	struct ledd_display *display;

	list_for_each_entry(display, &to_bus(access->node)->displays, sibling) {
		if (display->unit->address == value->number) {
			ledd_bus_send_off_locked(to_bus(access->node), display);
			remove_display(display);
			return 0;
		}
	}

	return ledd_fail(access->why, -ENOENT, "there is no display at address %lld",
			 value->number);
}

static int resend(const struct ledd_access *access, const struct ledd_value *value)
{
	struct ledd_display *display;

	if (value->number)
		list_for_each_entry(display, &to_bus(access->node)->displays, sibling)
			ledd_display_resend(display);

	return 0;
}

static int port_get(const struct ledd_access *access, struct ledd_value *value)
{
	ledd_value_print(value, "%s", to_bus(access->node)->port_name);
	return 0;
}

static int new_display(const struct ledd_access *access, const struct ledd_value *value)
{
	struct ledd_options options;

	if (strlen(value->text) != value->len)
		return ledd_fail(access->why, -EINVAL, "the line holds a NUL");

	return ledd_options_parse(&options, value->text, access->why) ?:
	       ledd_bus_add_display(to_bus(access->node), &options, access->why);
}

static const struct ledd_property bus_properties[] = {
	{ .name = "port", .type = LEDD_TEXT, .get = port_get },
	{ .name = "new_display", .type = LEDD_TEXT, .flags = LEDD_COMMAND, .set = new_display },
	{ .name = "delete_display", .type = LEDD_INT, .flags = LEDD_COMMAND, .max = U8_MAX,
	  .set = delete_display },
	{ .name = "delete_all_displays", .type = LEDD_BOOL, .flags = LEDD_COMMAND,
	  .set = delete_all_displays },
	{ .name = "resend", .type = LEDD_BOOL, .flags = LEDD_COMMAND, .set = resend },
	{ }
};

static const struct ledd_folder bus_folders[] = {
	{ .properties = bus_properties },
	{ }
};

int ledd_bus_exchange(struct ledd_bus *bus, struct leddisplay_modbus *exchange)
{
	struct ledd_display *display;
	struct ledd_reason why;
	int err;

	err = ledd_scheduler_exchange_raw(&bus->sched, exchange, &why);
	if (err == -EINVAL || ledd_raw_only_reads(exchange))
		return ledd_node_record(&bus->node, err, &why);

	mutex_lock(&bus->config_lock);
	list_for_each_entry(display, &bus->displays, sibling)
		if (exchange->address == display->unit->address ||
		    ledd_is_broadcast(&ledd_rtu, exchange->address))
			ledd_display_distrust(display);
	mutex_unlock(&bus->config_lock);

	return ledd_node_record(&bus->node, err, &why);
}

/* With no @line to start from, the first display decides. */
struct ledd_bus *ledd_bus_alloc(struct ledd_port *port, const struct ledd_frontend *frontend,
				struct device *parent, const struct ledd_line *line)
{
	static const struct ledd_shape shape = { ledd_settings_folders, bus_folders, LEDD_IS_BUS };
	struct ledd_link_settings settings = default_settings;
	struct ledd_bus *bus;
	int err;

	bus = kzalloc(sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return ERR_PTR(-ENOMEM);

	err = ledd_node_init(&bus->node, &bus_ops, frontend, &shape, parent);
	if (err) {
		kfree(bus);
		return ERR_PTR(err);
	}

	if (line) {
		settings.line = *line;
		bus->baud_chosen = true;
		bus->format_chosen = true;
	}
	mutex_init(&bus->config_lock);
	INIT_LIST_HEAD(&bus->displays);
	ledd_scheduler_init(&bus->sched);
	ledd_link_init(&bus->sched.link, port, bus->node.number, &settings);
	bus->sched.retries = DEFAULT_RETRIES;
	bus->node.counters = bus->sched.link.counters;

	return bus;
}

/* Sets the port's line, after which the bus takes settings. */
int ledd_bus_take_port(struct ledd_bus *bus)
{
	struct ledd_link_settings settings;
	struct ledd_reason why;
	int err;

	strscpy(bus->port_name, ledd_port_name(bus->sched.link.port), sizeof(bus->port_name));
	ledd_link_settings(&bus->sched.link, &settings);
	err = ledd_scheduler_set_line(&bus->sched, &settings.line, &why);
	if (err)
		pr_err("leddisplay: no bus on %s: %s\n", bus->port_name, why.text);

	return err;
}

int ledd_bus_add(struct ledd_bus *bus)
{
	int err = ledd_scheduler_start(&bus->sched) ?: bus->node.frontend->add(&bus->node);

	ledd_buses_join(bus);
	if (err)
		ledd_bus_del(bus);

	return err;
}

void ledd_bus_del(struct ledd_bus *bus)
{
	/* First, since a holder of config_lock may be waiting for a turn to end. */
	ledd_scheduler_stop(&bus->sched);
	ledd_buses_quit(bus);

	mutex_lock(&bus->config_lock);
	WRITE_ONCE(bus->node.gone, true);
	remove_displays(bus);
	mutex_unlock(&bus->config_lock);

	wake_up_all(&bus->node.wait);
	bus->node.frontend->del(&bus->node);
}

void ledd_bus_put(struct ledd_bus *bus)
{
	/* Bytes may have started the link's timer on a bus that was never added. */
	ledd_link_stop(&bus->sched.link);
	ledd_node_put(&bus->node);
}

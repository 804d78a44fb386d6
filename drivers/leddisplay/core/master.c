// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "core/display.h"
#include "core/master.h"
#include "link/modbus.h"
#include "port/port.h"

#define DEFAULT_RETRIES	2

static const struct ledd_link_settings default_settings = {
	.line = { 9600, { 8, 'N', 1 } },
	.rx_latency_us = LEDD_LATENCY_AUTO,
	.response_timeout_ms = 100,
	.local_echo = LEDD_ECHO_AUTO,
};

static void copy_settings(struct ledd_master *master, struct ledd_settings *settings,
			  struct ledd_reason *why)
{
	*settings = (struct ledd_settings){
		.access = { .node = &master->node, .why = why },
		.retries = READ_ONCE(master->bus.retries),
	};
	ledd_link_settings(&master->bus.link, &settings->link);
}

static int change_line(struct ledd_master *master, const struct ledd_line *line,
		       struct ledd_reason *why)
{
	struct ledd_display *display;
	int err;

	list_for_each_entry(display, &master->displays, sibling) {
		err = ledd_unit_check_format(display->unit, &line->format, why);
		if (err)
			return err;
	}

	return ledd_bus_set_line(&master->bus, line, why);
}

/* The line goes first, since nothing else can fail. */
static int commit_settings(struct ledd_master *master, const struct ledd_settings *settings)
{
	int err;

	if (settings->baud_chosen || settings->format_chosen) {
		err = change_line(master, &settings->link.line, settings->access.why);
		if (err)
			return err;
	}

	master->baud_chosen |= settings->baud_chosen;
	master->format_chosen |= settings->format_chosen;
	ledd_link_configure(&master->bus.link, &settings->link);
	WRITE_ONCE(master->bus.retries, settings->retries);

	return 0;
}

static int master_limit(struct ledd_node *node, const struct ledd_property *prop)
{
	return ledd_property_max(prop, NULL);
}

static int apply(struct ledd_master *master, struct ledd_change *change)
{
	struct ledd_settings settings;
	int err;

	copy_settings(master, &settings, &change->why);
	for (change->failed = 0; change->failed < change->count; change->failed++) {
		struct ledd_item *item = &change->items[change->failed];

		settings.access.prop = item->prop;
		err = ledd_value_resolve(item->prop, master_limit(&master->node, item->prop),
					 &item->value, &change->why) ?:
		      item->prop->set(&settings.access, &item->value);
		if (err)
			return err;
	}

	return commit_settings(master, &settings);
}

static int master_set(struct ledd_node *node, struct ledd_change *change)
{
	struct ledd_master *master = to_master(node);
	int err;

	mutex_lock(&master->config_lock);
	err = node->gone ? ledd_node_is_gone(&change->why) : apply(master, change);
	mutex_unlock(&master->config_lock);

	return err;
}

static int master_get(struct ledd_node *node, struct ledd_item *item, struct ledd_reason *why)
{
	struct ledd_settings settings;

	if (READ_ONCE(node->gone))
		return ledd_node_is_gone(why);

	copy_settings(to_master(node), &settings, why);
	settings.access.prop = item->prop;

	return item->prop->get(&settings.access, &item->value);
}

static void master_describe(struct ledd_node *node, struct leddisplay_info *info)
{
	info->bus = node->number;
	strscpy(info->label, to_master(node)->port_name, sizeof(info->label));
}

static void master_release(struct ledd_node *node)
{
	kfree(to_master(node));
}

static const struct ledd_node_ops master_ops = {
	.get = master_get,
	.set = master_set,
	.limit = master_limit,
	.describe = master_describe,
	.release = master_release,
};

/* Checks that @unit can work on this bus, and sets the line for it if it is the first. */
static int admit(struct ledd_master *master, const struct ledd_unit *unit, struct ledd_reason *why)
{
	struct ledd_link_settings settings;
	struct ledd_display *other;
	int err;

	list_for_each_entry(other, &master->displays, sibling) {
		err = ledd_unit_check_neighbour(unit, other->unit, why) ?:
		      ledd_unit_check_neighbour(other->unit, unit, why);
		if (err)
			return err;
	}

	ledd_link_settings(&master->bus.link, &settings);
	if (!master->baud_chosen)
		settings.line.baud = unit->model->line.baud;
	if (!master->format_chosen)
		settings.line.format = unit->model->line.format;

	err = ledd_unit_check_format(unit, &settings.line.format, why);
	if (!err && !(master->baud_chosen && master->format_chosen))
		err = change_line(master, &settings.line, why);
	if (err)
		return err;

	master->baud_chosen = true;
	master->format_chosen = true;
	return 0;
}

/* It is allowed, since it is how the displays leave the factory and goes wrong only by chance. */
static void warn_of_crosstalk(struct ledd_master *master, const struct ledd_unit *unit)
{
	struct ledd_display *display;

	list_for_each_entry(display, &master->displays, sibling) {
		const struct ledd_unit *victim = unit->lacks_checksum ? unit : display->unit;
		const struct ledd_unit *other = victim == unit ? display->unit : unit;

		if (!victim->lacks_checksum || victim->model == other->model)
			continue;
		dev_warn(&master->node.dev,
			 "address %u has no checksum, and may take part of a frame for address %u for its own\n",
			 victim->address, other->address);
		return;
	}
}

int ledd_master_add_display(struct ledd_master *master, const struct ledd_options *options,
			    struct ledd_reason *why)
{
	struct ledd_display *display;
	int err;

	lockdep_assert_held(&master->config_lock);

	display = ledd_display_alloc(&master->bus, &master->node.dev, options, why);
	if (IS_ERR(display))
		return PTR_ERR(display);

	err = admit(master, display->unit, why);
	if (err)
		goto put;

	err = ledd_display_add(display);
	if (err) {
		ledd_explain(why, "cannot register the display's device");
		goto put;
	}

	warn_of_crosstalk(master, display->unit);
	list_add_tail(&display->sibling, &master->displays);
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

int ledd_master_delete_display(struct ledd_master *master, u8 address, struct ledd_reason *why)
{
	struct ledd_display *display;

	lockdep_assert_held(&master->config_lock);

	list_for_each_entry(display, &master->displays, sibling) {
		if (display->unit->address == address) {
			remove_display(display);
			return 0;
		}
	}

	return ledd_fail(why, -ENOENT, "there is no display at address %u", address);
}

int ledd_master_exchange(struct ledd_master *master, struct leddisplay_modbus *exchange)
{
	struct ledd_display *display;
	struct ledd_reason why;
	int err;

	err = ledd_bus_exchange_raw(&master->bus, exchange, &why);
	if (err == -EINVAL || exchange->request[0] <= MODBUS_READ_INPUT_REGISTERS)
		return ledd_node_record(&master->node, err, &why);

	mutex_lock(&master->config_lock);
	list_for_each_entry(display, &master->displays, sibling)
		if (exchange->address == display->unit->address ||
		    exchange->address == MODBUS_BROADCAST)
			ledd_display_distrust(display);
	mutex_unlock(&master->config_lock);

	return ledd_node_record(&master->node, err, &why);
}

struct ledd_master *ledd_master_alloc(struct ledd_port *port)
{
	static const struct ledd_shape shape = { NULL, ledd_master_folders, LEDD_IS_BUS };
	struct ledd_link_settings settings = default_settings;
	struct ledd_master *master;
	int err;

	master = kzalloc(sizeof(*master), GFP_KERNEL);
	if (!master)
		return ERR_PTR(-ENOMEM);

	err = ledd_node_init(&master->node, &master_ops, &shape, port->parent);
	if (err) {
		kfree(master);
		return ERR_PTR(err);
	}

	if (port->line.baud) {
		settings.line = port->line;
		master->baud_chosen = true;
		master->format_chosen = true;
	}
	mutex_init(&master->config_lock);
	INIT_LIST_HEAD(&master->displays);
	ledd_bus_init(&master->bus);
	ledd_link_init(&master->bus.link, port, master->node.number, &settings);
	master->bus.retries = DEFAULT_RETRIES;
	master->node.counters = master->bus.link.counters;

	return master;
}

static int set_up_port(struct ledd_master *master, struct ledd_port *port)
{
	struct ledd_link_settings settings;
	struct ledd_reason why;
	int err;

	strscpy(master->port_name, ledd_port_name(port), sizeof(master->port_name));
	ledd_link_settings(&master->bus.link, &settings);
	err = ledd_bus_set_line(&master->bus, &settings.line, &why);
	if (!err && port->fwnode)
		err = ledd_devicetree_configure(master, port->fwnode, &why);
	if (err)
		pr_err("leddisplay: no bus on %s: %s\n", master->port_name, why.text);

	return err;
}

int ledd_master_add(struct ledd_master *master)
{
	struct ledd_port *port = master->bus.link.port;
	int err;

	err = set_up_port(master, port) ?: ledd_bus_start(&master->bus) ?:
	      ledd_node_add(&master->node);
	if (err) {
		ledd_master_del(master);
		return err;
	}

	if (port->fwnode)
		ledd_devicetree_add_displays(master, port->fwnode);

	return 0;
}

void ledd_master_del(struct ledd_master *master)
{
	struct ledd_display *display, *next;

	/* First, since a holder of config_lock may be waiting for a turn to end. */
	ledd_bus_stop(&master->bus);

	mutex_lock(&master->config_lock);
	WRITE_ONCE(master->node.gone, true);
	list_for_each_entry_safe(display, next, &master->displays, sibling)
		remove_display(display);
	mutex_unlock(&master->config_lock);

	wake_up_all(&master->node.wait);
	ledd_node_del(&master->node);
}

void ledd_master_put(struct ledd_master *master)
{
	/* Bytes may have started the link's timer on a bus that was never added. */
	ledd_link_stop(&master->bus.link);
	ledd_node_put(&master->node);
}

void ledd_master_receive(struct ledd_master *master, const u8 *bytes, size_t len)
{
	ledd_link_receive(&master->bus.link, bytes, len);
}

void ledd_master_line_changed(struct ledd_master *master, const struct ledd_line *line)
{
	ledd_link_set_line(&master->bus.link, line);
}

unsigned int ledd_master_number(const struct ledd_master *master)
{
	return master->node.number;
}

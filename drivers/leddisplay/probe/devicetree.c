// SPDX-License-Identifier: GPL-2.0-or-later
/* A bus and its displays from the device tree. Values go through the same parsers as typed ones. */
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/sort.h>

#include "models/table.h"
#include "probe/probe.h"

#define DIGITS_SIZE	sizeof("4294967295")

static const struct {
	const char *property;
	const char *file;
} bus_settings[] = {
	{ "current-speed", "baud" },
	{ "word-format", "word_format" },
	{ "rtu-timing", "rtu_timing" },
	{ "frame-gap-us", "frame_gap_us" },
	{ "rx-latency-us", "rx_latency_us" },
	{ "response-timeout-ms", "response_timeout_ms" },
	{ "retries", "retries" },
	{ "local-echo", "local_echo" },
};

struct child {
	struct fwnode_handle *fwnode;
	u32 address;
};

/* Returns the property as text, for which a number needs @digits; or an ERR_PTR(). */
static const char *read_as_text(struct fwnode_handle *fwnode, const char *property, bool is_string,
				char digits[DIGITS_SIZE], struct ledd_reason *why)
{
	const char *string;
	u32 number;

	if (is_string && !fwnode_property_read_string(fwnode, property, &string))
		return string;
	if (is_string || fwnode_property_read_u32(fwnode, property, &number))
		return ERR_PTR(ledd_fail(why, -EINVAL, "%s must be a %s", property,
					 is_string ? "string" : "number"));

	scnprintf(digits, DIGITS_SIZE, "%u", number);
	return digits;
}

static const struct ledd_property *find_setting(const char *file)
{
	const struct ledd_property *prop = ledd_settings_folders->properties;

	while (strcmp(prop->name, file))
		prop++;

	return prop;
}

static int read_setting(struct ledd_bus *bus, struct fwnode_handle *fwnode, const char *property,
			const char *file, struct ledd_reason *why)
{
	struct ledd_item item = { .prop = find_setting(file) };
	bool is_string = item.prop->type == LEDD_ENUM || item.prop->type == LEDD_WORDS;
	char digits[DIGITS_SIZE], *bytes;
	const char *text;
	int err;

	text = read_as_text(fwnode, property, is_string, digits, why);
	if (IS_ERR(text))
		return PTR_ERR(text);

	bytes = kstrdup(text, GFP_KERNEL);
	if (!bytes)
		return ledd_out_of_memory(why);

	err = ledd_node_write(&bus->node, item, bytes, strlen(bytes), NULL);
	kfree(bytes);

	return ledd_node_recall(&bus->node, err, why);
}

int ledd_devicetree_configure(struct ledd_bus *bus, struct fwnode_handle *fwnode)
{
	struct ledd_reason why;
	int err = 0, i;

	for (i = 0; i < ARRAY_SIZE(bus_settings) && !err; i++)
		if (fwnode_property_present(fwnode, bus_settings[i].property))
			err = read_setting(bus, fwnode, bus_settings[i].property,
					   bus_settings[i].file, &why);
	if (err)
		pr_err("leddisplay: no bus on %s: %s\n", bus->port_name, why.text);

	return err;
}

/* Reads the options of @model that are not set yet. Another model's may be a mistake. */
static int read_options(struct fwnode_handle *fwnode, const struct ledd_model *model,
			struct ledd_options *options, struct ledd_reason *why)
{
	const struct ledd_option *option;
	char digits[DIGITS_SIZE];
	int err = 0, i;

	for (i = 0; !err && (option = ledd_model_option(model, i)); i++) {
		const char *property = option->property, *text = NULL;

		if (ledd_option_is_set(options, property) ||
		    !fwnode_property_present(fwnode, property))
			continue;

		if (!option->flag)
			text = read_as_text(fwnode, property, option->choices || option->syntax,
					    digits, why);
		err = PTR_ERR_OR_ZERO(text) ?:
		      ledd_options_set(options, ledd_short_name(property), text, why);
	}

	return err;
}

/* Of a list of compatible strings, the first that names a model. */
static int read_model(struct fwnode_handle *fwnode, struct ledd_options *options,
		      struct ledd_reason *why)
{
	int err = ledd_fail(why, -EINVAL, "compatible must name a model");
	const char *names[4];
	int count, i;

	count = fwnode_property_read_string_array(fwnode, "compatible", names, ARRAY_SIZE(names));
	for (i = 0; i < count && err; i++)
		err = ledd_options_begin(options, names[i], why);

	return err;
}

static int add_child(struct ledd_bus *bus, struct fwnode_handle *fwnode,
		     struct ledd_reason *why)
{
	struct ledd_options options;
	char digits[DIGITS_SIZE];
	const char *address;
	int err, i;

	err = read_model(fwnode, &options, why);
	if (err)
		return err;

	address = read_as_text(fwnode, "reg", false, digits, why);
	err = PTR_ERR_OR_ZERO(address) ?: ledd_options_set_address(&options, address, why) ?:
	      read_options(fwnode, options.model, &options, why);
	for (i = 0; i < ledd_model_count && !err; i++)
		err = read_options(fwnode, ledd_models[i], &options, why);

	return err ?: ledd_bus_add_display(bus, &options, why);
}

static int compare_addresses(const void *left, const void *right)
{
	const struct child *a = left, *b = right;

	return (a->address > b->address) - (a->address < b->address);
}

/* By ascending address, since applying an overlay reverses the order of its nodes. */
void ledd_devicetree_add_displays(struct ledd_bus *bus, struct fwnode_handle *fwnode)
{
	unsigned int room = 0, count = 0, i;
	struct fwnode_handle *node;
	struct child *children;
	struct ledd_reason why;

	fwnode_for_each_available_child_node(fwnode, node)
		room++;
	children = kcalloc(room, sizeof(*children), GFP_KERNEL);
	if (!children)
		return;

	fwnode_for_each_available_child_node(fwnode, node) {
		if (count == room)
			continue;
		children[count].fwnode = fwnode_handle_get(node);
		fwnode_property_read_u32(node, "reg", &children[count++].address);
	}
	sort(children, count, sizeof(*children), compare_addresses, NULL);

	mutex_lock(&bus->config_lock);
	for (i = 0; i < count; i++) {
		int err = add_child(bus, children[i].fwnode, &why);

		if (ledd_node_record(&bus->node, err, &why))
			dev_err(&bus->node.dev, "%pfwP is left out: %s\n", children[i].fwnode,
				why.text);
		fwnode_handle_put(children[i].fwnode);
	}
	mutex_unlock(&bus->config_lock);

	kfree(children);
}

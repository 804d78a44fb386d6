// SPDX-License-Identifier: GPL-2.0
/* A bus and its displays from the device tree. Values go through the same parsers as typed ones. */
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/sort.h>

#include "core/master.h"
#include "models/model.h"

#define VALUE_SIZE	(LEDDISPLAY_LABEL_SIZE + 1)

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

/* A string that is too long comes out one byte longer than any parser takes. */
static int read_as_text(struct fwnode_handle *fwnode, const char *property, bool is_string,
			char text[VALUE_SIZE], struct ledd_reason *why)
{
	const char *string;
	u32 number;

	if (is_string && !fwnode_property_read_string(fwnode, property, &string))
		scnprintf(text, VALUE_SIZE, "%s", string);
	else if (!is_string && !fwnode_property_read_u32(fwnode, property, &number))
		scnprintf(text, VALUE_SIZE, "%u", number);
	else
		return ledd_fail(why, -EINVAL, "%s must be a %s", property,
				 is_string ? "string" : "number");

	return 0;
}

static const struct ledd_property *find_setting(const char *file)
{
	const struct ledd_property *prop = ledd_master_folders->properties;

	while (strcmp(prop->name, file))
		prop++;

	return prop;
}

int ledd_devicetree_configure(struct ledd_master *master, struct fwnode_handle *fwnode,
			      struct ledd_reason *why)
{
	char text[VALUE_SIZE];
	unsigned int i;
	int err;

	for (i = 0; i < ARRAY_SIZE(bus_settings); i++) {
		struct ledd_item item = { .prop = find_setting(bus_settings[i].file) };
		bool is_string = item.prop->type == LEDD_ENUM || item.prop->type == LEDD_WORDS;
		struct ledd_change change = { .items = &item, .count = 1 };
		const char *property = bus_settings[i].property;

		if (!fwnode_property_present(fwnode, property))
			continue;

		err = read_as_text(fwnode, property, is_string, text, &change.why) ?:
		      ledd_value_parse(item.prop, text, strlen(text), &item.value, &change.why) ?:
		      ledd_node_set(&master->node, &change);
		if (err) {
			*why = change.why;
			return err;
		}
	}

	return 0;
}

static int read_option(struct fwnode_handle *fwnode, struct ledd_options *options,
		       enum ledd_option option, struct ledd_reason *why)
{
	const struct ledd_option_info *info = &ledd_option_info[option];
	char text[VALUE_SIZE];

	if (!fwnode_property_present(fwnode, info->property))
		return 0;
	if (info->kind == LEDD_OPTION_FLAG)
		return ledd_options_set(options, option, NULL, why);

	return read_as_text(fwnode, info->property, info->kind == LEDD_OPTION_STRING, text, why) ?:
	       ledd_options_set(options, option, text, why);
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

static int add_child(struct ledd_master *master, struct fwnode_handle *fwnode,
		     struct ledd_reason *why)
{
	struct ledd_options options;
	enum ledd_option option;
	int err;

	err = read_model(fwnode, &options, why);
	if (!err && fwnode_property_read_u32(fwnode, "reg", &options.address))
		err = ledd_fail(why, -EINVAL, "reg must give the display's address");
	for (option = 0; option < LEDD_OPTIONS && !err; option++)
		err = read_option(fwnode, &options, option, why);

	return err ?: ledd_master_add_display(master, &options, why);
}

static int compare_addresses(const void *left, const void *right)
{
	const struct child *a = left, *b = right;

	return (a->address > b->address) - (a->address < b->address);
}

/* By ascending address, since applying an overlay reverses the order of its nodes. */
void ledd_devicetree_add_displays(struct ledd_master *master, struct fwnode_handle *fwnode)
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

	mutex_lock(&master->config_lock);
	for (i = 0; i < count; i++) {
		int err = add_child(master, children[i].fwnode, &why);

		if (ledd_node_record(&master->node, err, &why))
			dev_err(&master->node.dev, "%pfwP is left out: %s\n", children[i].fwnode,
				why.text);
		fwnode_handle_put(children[i].fwnode);
	}
	mutex_unlock(&master->config_lock);

	kfree(children);
}

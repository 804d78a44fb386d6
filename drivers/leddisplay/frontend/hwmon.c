// SPDX-License-Identifier: GPL-2.0-or-later
/* A display's sensors, as a hwmon device under it. */
#include <linux/hwmon.h>
#include <linux/slab.h>

#include "frontend/frontend.h"

static const struct ledd_entry *find_sensor(const struct ledd_node *node,
					    enum hwmon_sensor_types type)
{
	return ledd_catalog_find(node->catalog, type == hwmon_temp ? "temperature" : "voltage");
}

static umode_t sensor_is_visible(const void *node, enum hwmon_sensor_types type, u32 attr,
				 int channel)
{
	return find_sensor(node, type) ? 0444 : 0;
}

static int sensor_read(struct device *dev, enum hwmon_sensor_types type, u32 attr, int channel,
		       long *reading)
{
	struct ledd_node *node = dev_get_drvdata(dev);
	struct ledd_item item = ledd_entry_item(find_sensor(node, type));
	struct ledd_reason why;
	int err;

	item.value.text = kmalloc(LEDDISPLAY_TEXT_SIZE, GFP_KERNEL);
	if (!item.value.text)
		return -ENOMEM;

	err = ledd_node_get(node, &item, &why);
	*reading = item.value.number;
	kfree(item.value.text);

	return err;
}

static const struct hwmon_ops sensor_ops = {
	.is_visible = sensor_is_visible,
	.read = sensor_read,
};

/* Not constant, since hwmon's pointer to it is not before 6.4. */
static const struct hwmon_channel_info *channels[] = {
	HWMON_CHANNEL_INFO(temp, HWMON_T_INPUT),
	HWMON_CHANNEL_INFO(in, HWMON_I_INPUT),
	NULL
};

static const struct hwmon_chip_info chip = { .ops = &sensor_ops, .info = channels };

int ledd_hwmon_add(struct ledd_node *node)
{
	struct device *hwmon;

	if (!find_sensor(node, hwmon_temp) && !find_sensor(node, hwmon_in))
		return 0;

	hwmon = hwmon_device_register_with_info(&node->dev, "leddisplay", node, &chip, NULL);
	if (IS_ERR(hwmon))
		return PTR_ERR(hwmon);

	node->hwmon = hwmon;
	return 0;
}

void ledd_hwmon_del(struct ledd_node *node)
{
	if (node->hwmon)
		hwmon_device_unregister(node->hwmon);
}

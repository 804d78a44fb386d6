// SPDX-License-Identifier: GPL-2.0-or-later
/* The attributes that every listing has. */
#include <stdlib.h>

#include "common/words.h"
#include "survey/listing.h"

bool is_on_bus(struct udev_device *display, struct udev_device *bus)
{
	return bus_of(display) && device_number(bus_of(display)) == device_number(bus);
}

long long attribute_number(struct udev_device *device, const char *name)
{
	return strtoll(attribute(device, name), NULL, 10);
}

bool is_in_use(struct udev_device *display)
{
	const char *status = attribute(display, "status");

	return has_word(status, "online") || has_word(status, "unconfirmed");
}

unsigned int bus_number(struct udev_device *display)
{
	return bus_of(display) ? device_number(bus_of(display)) : 0;
}

struct json_object *list_display(struct json_object *array, struct udev_device *display)
{
	struct json_object *item = put_object(array, NULL);

	put_number(item, "display", device_number(display));
	put_text(item, "device", udev_device_get_devnode(display) ?: "");
	put_number(item, "bus", bus_number(display));
	put_number(item, "address", attribute_number(display, "address"));
	put_text(item, "model", attribute(display, "model"));
	put_text(item, "label", attribute(display, "label"));
	put_text(item, "status", attribute(display, "status"));
	put_text(item, "health", attribute(display, "health"));
	put_text(item, "shown", attribute(display, "shown"));

	return item;
}

struct json_object *list_bus(struct json_object *array, struct udev_device *bus)
{
	struct json_object *item = put_object(array, NULL);

	put_number(item, "bus", device_number(bus));
	put_text(item, "device", udev_device_get_devnode(bus) ?: "");
	put_text(item, "port", attribute(bus, "port"));
	put_number(item, "baud", attribute_number(bus, "baud"));
	put_text(item, "word_format", attribute(bus, "word_format"));

	return item;
}

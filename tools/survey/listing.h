/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What sysfs says of a display or a bus. None of it touches the wire. */
#ifndef SURVEY_LISTING_H
#define SURVEY_LISTING_H

#include "common/json.h"
#include "libleddisplay/internal.h"

long long attribute_number(struct udev_device *device, const char *name);

/* 0 if it has just gone. */
unsigned int bus_number(struct udev_device *display);
bool is_on_bus(struct udev_device *display, struct udev_device *bus);

/* Whether it answers, or for all that can be known is listening. */
bool is_in_use(struct udev_device *display);

/* Each adds an object of "list --json" to @array, and gives it. */
struct json_object *list_display(struct json_object *array, struct udev_device *display);
struct json_object *list_bus(struct json_object *array, struct udev_device *bus);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that the driver knows of how a display looks, with no frame. It may run on any thread. */
#ifndef SURVEY_PORTRAIT_H
#define SURVEY_PORTRAIT_H

#include "survey/listing.h"

/* As list_display() and list_bus(), with more members. @display is one of @all. */
struct json_object *portray_display(struct json_object *array, struct udev_device *display,
				    struct udev_device **all);
struct json_object *portray_bus(struct json_object *array, struct udev_device *bus);

#endif

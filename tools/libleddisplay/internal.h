/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * What the library's files share. Our own programs link them in, and use these too. None is
 * exported. Those that can fail do so as the public calls do.
 */
#ifndef LIBLEDDISPLAY_INTERNAL_H
#define LIBLEDDISPLAY_INTERNAL_H

#include <libudev.h>
#include <linux/leddisplay.h>

#include "leddisplay.h"
#include "names.h"

#define DISPLAY_CLASS	"leddisplay"
#define BUS_CLASS	"leddisplay_bus"

enum device_kind { DISPLAY, BUS, DISPLAY_OR_BUS };

/* reason.c. Both set errno and the reason, and give -1. The second takes errno's own words. */
__attribute((format(printf, 2, 3)))
int fail_with(int err, const char *format, ...);
int fail_with_errno(void);

/* discover.c */

/* All of a class, by ascending number and ending in NULL. */
struct udev_device **scan_class(struct udev *udev, const char *class);
void free_devices(struct udev_device **devices);

/* By number, label or path. Fails as leddisplay_open() does. */
struct udev_device *resolve_name(struct udev *udev, const char *name, enum device_kind kind);
/* The same among @devices, for a name that is no path. */
struct udev_device *pick_by_name(struct udev_device **devices, const char *name,
				 enum device_kind kind);

bool is_path(const char *name);
bool is_bus(struct udev_device *device);
unsigned int device_number(struct udev_device *device);

/* NULL if the display has just gone. It lasts as long as @display. */
struct udev_device *bus_of(struct udev_device *display);

/* A sysfs file as it was first read, or "" if it cannot be. It lasts as long as @device. */
const char *attribute(struct udev_device *device, const char *name);

/* device.c */

/* A display or a bus. @flags are those of open(). The label, model and address stay empty. */
struct leddisplay *open_node(struct udev_device *device, int flags);
/* As leddisplay_open(), for one that has been found. */
struct leddisplay *open_display(struct udev_device *device, unsigned int flags);

/* values.c */

struct leddisplay_values *alloc_values(unsigned int count);
/* Counts one more value, and fills it in unless that makes too many. The caller gives the room. */
int append_value(struct leddisplay_values *values, const char *name, size_t name_len,
		 const char *text);
/* @request is LEDDISPLAY_GET or LEDDISPLAY_SET. */
int transfer_values(int fd, unsigned long request, struct leddisplay_values *values);
/* @flags are those of LEDDISPLAY_GET and LEDDISPLAY_SET. */
char *get_text(int fd, const char *name, unsigned int flags);
int set_texts(int fd, const struct leddisplay_setting *settings, size_t count, unsigned int flags);

/* properties.c */

/* Every property, in a new array that ends in one with no name. */
struct leddisplay_property *read_properties(int fd);

/* monitor.c */

/* It is also woken by the devices of @subsystem, unless that is NULL. */
struct leddisplay_monitor *new_monitor(const char *subsystem);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An open display or bus, and its properties. */
#ifndef LEDDISPLAYCTL_DEVICE_H
#define LEDDISPLAYCTL_DEVICE_H

#include "system/discover.h"
#include "text/report.h"

struct device {
	struct udev_device *udev;
	char *title;
	struct leddisplay *handle;
	int fd;
	char reason[LEDDISPLAY_ERROR_SIZE];	/* of the latest failure; may be empty */
};

/* Takes over @udev. @flags are those of open(). Exits on failure. */
void device_open(struct device *device, struct udev_device *udev, int flags);
void device_close(struct device *device);

/* Reports the latest failure, @err, and gives the exit code for it. */
enum exit_code device_report(const struct device *device, int err);

/* Every property, in a new array that ends in one with no name. Exits on failure. */
struct leddisplay_property *device_properties(struct device *device);

struct leddisplay_values *new_values(unsigned int count);
/* The same, with none in it yet. */
struct leddisplay_values *values_with_room(unsigned int count);

/* These give 0 or an errno. @request is LEDDISPLAY_GET or LEDDISPLAY_SET. */
int device_transfer(struct device *device, unsigned long request, struct leddisplay_values *values);
int device_set(struct device *device, const char *name, const char *utf8);

/* As a new string. Exits on failure. */
char *device_get(struct device *device, const char *name);

/* After a call that has no room for a reason of its own. */
void device_fetch_reason(struct device *device);

/* 0, also for an exception, or an errno. */
int raw_exchange(struct device *bus, struct leddisplay_modbus *exchange);

#endif

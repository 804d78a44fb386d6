/* SPDX-License-Identifier: GPL-2.0 */
/* LEDDISPLAY_GET and LEDDISPLAY_SET, for the tests. Each call gives 0 or -errno. */
#ifndef RIG_PROPERTIES_H
#define RIG_PROPERTIES_H

#include <linux/leddisplay.h>

int rig_ioctl(int fd, unsigned long request, void *arg);

/*
 * From names and texts in turn. The result has room for one value more than the driver takes,
 * and lasts until the next call.
 */
#define rig_values(...)	rig_values_from((const char *const []){ __VA_ARGS__, NULL })
struct leddisplay_values *rig_values_from(const char *const *names_and_texts);

#define rig_set(fd, ...)	rig_ioctl(fd, LEDDISPLAY_SET, rig_values(__VA_ARGS__))

/* A failure gives its name in brackets, as rig_read() does. */
const char *rig_get(int fd, const char *name);

int rig_find_property(int fd, const char *name, struct leddisplay_property *property);

#endif

// SPDX-License-Identifier: LGPL-2.1-or-later
/* What properties a display has. */
#include <assert.h>
#include <stdlib.h>
#include <sys/ioctl.h>

#include "internal.h"

static_assert(LEDDISPLAY_KIND_BOOL == LEDDISPLAY_TYPE_BOOL &&
	      LEDDISPLAY_KIND_INT == LEDDISPLAY_TYPE_INT &&
	      LEDDISPLAY_KIND_ENUM == LEDDISPLAY_TYPE_ENUM &&
	      LEDDISPLAY_KIND_TEXT == LEDDISPLAY_TYPE_TEXT, "kinds are the kernel's types");
static_assert(LEDDISPLAY_ACCESS_READ == LEDDISPLAY_PROP_READ &&
	      LEDDISPLAY_ACCESS_WRITE == LEDDISPLAY_PROP_WRITE &&
	      LEDDISPLAY_ACCESS_COMMAND == LEDDISPLAY_PROP_COMMAND, "access is the kernel's flags");

struct leddisplay_prop {
	struct leddisplay_property uapi;
};

struct leddisplay_property *read_properties(int fd)
{
	struct leddisplay_property *properties = NULL;
	struct leddisplay_info info;

	if (ioctl(fd, LEDDISPLAY_GET_INFO, &info))
		goto fail;

	properties = calloc(info.num_properties + 1, sizeof(*properties));
	if (!properties)
		goto fail;

	for (unsigned int i = 0; i < info.num_properties; i++) {
		properties[i].index = i;
		if (ioctl(fd, LEDDISPLAY_GET_PROPERTY, &properties[i]))
			goto fail;
	}

	return properties;
fail:
	fail_with_errno();
	free(properties);
	return NULL;
}

/* The properties follow the array, which has an even length so that they are aligned on 32 bits. */
struct leddisplay_prop **leddisplay_props(struct leddisplay *display)
{
	struct leddisplay_property *properties = read_properties(leddisplay_fd(display));
	struct leddisplay_prop **props;
	size_t count = 0, slots;

	if (!properties)
		return NULL;

	while (*properties[count].name)
		count++;
	slots = (count | 1) + 1;
	props = calloc(slots, sizeof(*props) + sizeof(**props));
	if (!props)
		fail_with_errno();

	for (size_t i = 0; props && i < count; i++) {
		props[i] = (struct leddisplay_prop *)&props[slots] + i;
		props[i]->uapi = properties[i];
	}
	free(properties);

	return props;
}

const char *leddisplay_prop_name(const struct leddisplay_prop *prop)
{
	return prop->uapi.name;
}

enum leddisplay_kind leddisplay_prop_kind(const struct leddisplay_prop *prop)
{
	return prop->uapi.type;
}

unsigned int leddisplay_prop_access(const struct leddisplay_prop *prop)
{
	return prop->uapi.flags;
}

int64_t leddisplay_prop_min(const struct leddisplay_prop *prop)
{
	return prop->uapi.min;
}

int64_t leddisplay_prop_max(const struct leddisplay_prop *prop)
{
	return prop->uapi.max;
}

const char *leddisplay_prop_choices(const struct leddisplay_prop *prop)
{
	return prop->uapi.choices;
}

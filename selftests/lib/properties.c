// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

#include "properties.h"
#include "sysfs.h"

int rig_ioctl(int fd, unsigned long request, void *arg)
{
	return ioctl(fd, request, arg) ? -errno : 0;
}

struct leddisplay_values *rig_values_from(const char *const *names_and_texts)
{
	static union {
		struct leddisplay_values head;
		struct leddisplay_value room[1 + LEDDISPLAY_MAX_VALUES + 1];
	} buffer;
	struct leddisplay_values *values = &buffer.head;

	memset(values, 0, sizeof(*values));
	for (const char *const *pair = names_and_texts; *pair; pair += 2) {
		struct leddisplay_value *value = &values->values[values->count++];

		memset(value, 0, sizeof(*value));
		snprintf(value->name, sizeof(value->name), "%s", pair[0]);
		snprintf(value->text, sizeof(value->text), "%s", pair[1]);
	}

	return values;
}

const char *rig_get(int fd, const char *name)
{
	struct leddisplay_values *values = rig_values(name, "");
	int result = rig_ioctl(fd, LEDDISPLAY_GET, values);
	char *text = rig_scratch();

	if (result)
		sprintf(text, "[%s]", strerrorname_np(-result));
	else
		sprintf(text, "%s", values->values[0].text);

	return text;
}

int rig_find_property(int fd, const char *name, struct leddisplay_property *property)
{
	int result = 0;

	for (unsigned int index = 0; !result; index++) {
		*property = (struct leddisplay_property){ .index = index };
		result = rig_ioctl(fd, LEDDISPLAY_GET_PROPERTY, property);
		if (!result && !strcmp(property->name, name))
			break;
	}

	return result;
}

// SPDX-License-Identifier: LGPL-2.1-or-later
/* Getting and setting. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "internal.h"

struct leddisplay_values *alloc_values(unsigned int count)
{
	struct leddisplay_values *values;

	values = calloc(1, sizeof(*values) + count * sizeof(values->values[0]));
	if (values)
		values->count = count;
	else
		fail_with_errno();

	return values;
}

int transfer_values(int fd, unsigned long request, struct leddisplay_values *values)
{
	values->error[0] = '\0';
	if (!ioctl(fd, request, values))
		return 0;

	return *values->error ? fail_with(errno, "%s", values->error) : fail_with_errno();
}

/* Nothing is cut to fit, since the rest of a number would be a wrong one. */
static int fill_value(struct leddisplay_value *value, const char *name, const char *text)
{
	if (!name || !text)
		return fail_with(EINVAL, "a name or a value is NULL");
	if (!property_name(value->name, name, strlen(name)))
		return fail_with(ENOENT, "there is no property '%.64s'", name);
	if (strlen(text) >= sizeof(value->text))
		return fail_with(ERANGE, "%s is longer than %zu bytes", value->name,
				 sizeof(value->text) - 1);
	memcpy(value->text, text, strlen(text));

	return 0;
}

char *get_text(int fd, const char *name)
{
	struct leddisplay_values *values = alloc_values(1);
	char *text = NULL;

	if (values && !fill_value(values->values, name, "") &&
	    !transfer_values(fd, LEDDISPLAY_GET, values)) {
		text = strdup(values->values[0].text);
		if (!text)
			fail_with_errno();
	}
	free(values);

	return text;
}

char *leddisplay_get(struct leddisplay *display, const char *name)
{
	return get_text(leddisplay_fd(display), name);
}

int leddisplay_set_many(struct leddisplay *display, const struct leddisplay_setting *settings,
			size_t count)
{
	/* The driver has one sentence for none and for too many. */
	struct leddisplay_values *values = alloc_values(count > LEDDISPLAY_MAX_VALUES ? 0 : count);
	int ret = values ? 0 : -1;

	for (unsigned int i = 0; !ret && i < values->count; i++)
		ret = fill_value(&values->values[i], settings[i].name, settings[i].value);
	if (!ret)
		ret = transfer_values(leddisplay_fd(display), LEDDISPLAY_SET, values);
	free(values);

	return ret;
}

int leddisplay_set(struct leddisplay *display, const char *name, const char *value)
{
	return leddisplay_set_many(display, &(struct leddisplay_setting){ name, value }, 1);
}

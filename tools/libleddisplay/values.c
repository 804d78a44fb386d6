// SPDX-License-Identifier: LGPL-2.1-or-later
/* Getting and setting. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "internal.h"

#define LONGEST_QUOTE	64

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

/* It ends between two characters of UTF-8. */
static int quoted_len(const char *text, size_t len)
{
	size_t end = MIN(len, LONGEST_QUOTE);

	while (end && end < len && (text[end] & 0xc0) == 0x80)
		end--;

	return end;
}

/* Nothing is cut to fit, since the rest of a number would be a wrong one. */
int append_value(struct leddisplay_values *values, const char *name, size_t name_len,
		 const char *text)
{
	struct leddisplay_value *value;

	/* The driver has its own words for too many. */
	if (++values->count > LEDDISPLAY_MAX_VALUES)
		return 0;

	value = &values->values[values->count - 1];
	if (!property_name(value->name, name, name_len))
		return fail_with(ENOENT, "there is no property '%.*s'", quoted_len(name, name_len),
				 name);
	if (strlen(text) >= sizeof(value->text))
		return fail_with(ERANGE, "%s is longer than %zu bytes", value->name,
				 sizeof(value->text) - 1);
	memcpy(value->text, text, strlen(text));

	return 0;
}

/* Gives @request's argument, to be freed, once the driver has taken it. */
static struct leddisplay_values *exchange(int fd, unsigned long request, unsigned int flags,
					  const struct leddisplay_setting *settings, size_t count)
{
	struct leddisplay_values *values = alloc_values(MIN(count, LEDDISPLAY_MAX_VALUES));
	int ret = 0;

	if (!values)
		return NULL;

	values->count = 0;
	values->flags = flags;
	for (size_t i = 0; !ret && i < MIN(count, LEDDISPLAY_MAX_VALUES + 1); i++) {
		const char *name = settings[i].name, *text = settings[i].value;

		ret = name && text ? append_value(values, name, strlen(name), text) :
				     fail_with(EINVAL, "a name or a value is NULL");
	}
	if (!ret && !transfer_values(fd, request, values))
		return values;
	free(values);

	return NULL;
}

char *get_text(int fd, const char *name, unsigned int flags)
{
	struct leddisplay_values *values;
	char *text = NULL;

	values = exchange(fd, LEDDISPLAY_GET, flags, &(struct leddisplay_setting){ name, "" }, 1);
	if (values) {
		text = strdup(values->values[0].text);
		if (!text)
			fail_with_errno();
	}
	free(values);

	return text;
}

char *leddisplay_get(struct leddisplay *display, const char *name)
{
	return get_text(leddisplay_fd(display), name, 0);
}

int set_texts(int fd, const struct leddisplay_setting *settings, size_t count, unsigned int flags)
{
	struct leddisplay_values *values = exchange(fd, LEDDISPLAY_SET, flags, settings, count);
	int ret = values ? 0 : -1;

	free(values);

	return ret;
}

int leddisplay_set_many(struct leddisplay *display, const struct leddisplay_setting *settings,
			size_t count)
{
	return set_texts(leddisplay_fd(display), settings, count, 0);
}

int leddisplay_set(struct leddisplay *display, const char *name, const char *value)
{
	return leddisplay_set_many(display, &(struct leddisplay_setting){ name, value }, 1);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* A property's value, from text and back to it, and changes made of such values. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/property.h"
#include "common/text.h"

#define PERCENT	100

int ledd_property_max(const struct ledd_property *prop, const struct ledd_unit *unit)
{
	int count = 0;

	if (prop->type == LEDD_BOOL)
		return 1;
	if (prop->type != LEDD_ENUM)
		return prop->limit ? prop->limit(unit) : prop->max;

	while (prop->choices[count])
		count++;

	return prop->min + count - 1;
}

static int parse_bool(const struct ledd_property *prop, struct ledd_value *value,
		      struct ledd_reason *why)
{
	bool on;

	if (kstrtobool(value->text, &on))
		return ledd_fail(why, -EINVAL, "%s is 0 or 1, on or off", prop->name);

	value->number = on;
	return 0;
}

static int parse_choice(const struct ledd_property *prop, struct ledd_value *value,
			struct ledd_reason *why)
{
	int choice;

	if (!strcmp(value->text, "centre"))
		choice = ledd_text_choose(prop->name, prop->choices, "center", why);
	else if (!strcmp(value->text, "centred"))
		choice = ledd_text_choose(prop->name, prop->choices, "centered", why);
	else
		choice = ledd_text_choose(prop->name, prop->choices, value->text, why);
	if (choice < 0)
		return choice;

	value->number = prop->min + choice;
	return 0;
}

static int parse_integer(const struct ledd_property *prop, struct ledd_value *value,
			 struct ledd_reason *why)
{
	struct ledd_quote quote;
	int err;

	value->automatic = prop->type == LEDD_LATENCY && !strcmp(value->text, "auto");
	if (value->automatic)
		return 0;

	value->percent = prop->type == LEDD_LEVEL && value->len &&
			 value->text[value->len - 1] == '%';
	if (value->percent)
		value->text[value->len - 1] = '\0';

	err = ledd_text_integer(strim(value->text), &value->number);
	if (err == -ERANGE)
		return ledd_fail(why, err, "%s is out of range", prop->name);
	if (err)
		return ledd_fail(why, err, "%s takes a whole number, not %s", prop->name,
				 ledd_quote(&quote, value->text));

	return 0;
}

/* Rewrites @bytes, which has room for a NUL after its @len bytes, and leaves @value pointing in. */
int ledd_value_parse(const struct ledd_property *prop, char *bytes, size_t len,
		     struct ledd_value *value, struct ledd_reason *why)
{
	*value = (struct ledd_value){ .len = len };
	value->text = ledd_text_unwrap(bytes, &value->len);
	if (prop->type == LEDD_TEXT)
		return 0;

	value->text = ledd_text_keywords(value->text, value->len);
	if (!value->text)
		return ledd_fail(why, -EINVAL, "%s takes only keywords and numbers", prop->name);
	value->len = strlen(value->text);

	switch (prop->type) {
	case LEDD_WORDS:
		return 0;
	case LEDD_BOOL:
		return parse_bool(prop, value, why);
	case LEDD_ENUM:
		return parse_choice(prop, value, why);
	default:
		return parse_integer(prop, value, why);
	}
}

/* Checks a number's range, and turns a percentage into a level. */
int ledd_value_resolve(const struct ledd_property *prop, int max, struct ledd_value *value,
		       struct ledd_reason *why)
{
	if (ledd_property_is_text(prop) || value->automatic)
		return 0;

	if (value->percent) {
		if (value->number < 0 || value->number > PERCENT)
			return ledd_fail(why, -ERANGE, "%s is 0%% to 100%%", prop->name);
		/* Only 0% is dark. */
		if (value->number)
			value->number = DIV_ROUND_CLOSEST((int)value->number * max, PERCENT) ?: 1;
		value->percent = false;
	}

	if (value->number < prop->min || value->number > max)
		return ledd_fail(why, -ERANGE, "%s is %d to %d", prop->name, prop->min, max);

	return 0;
}

bool ledd_change_is_local(const struct ledd_change *change)
{
	unsigned int i;

	for (i = 0; i < change->count; i++)
		if (!(change->items[i].prop->flags & LEDD_LOCAL))
			return false;

	return true;
}

int ledd_change_check_access(struct ledd_change *change)
{
	for (change->failed = 0; change->failed < change->count; change->failed++) {
		const struct ledd_property *prop = change->items[change->failed].prop;

		if (!ledd_property_is_writable(prop))
			return ledd_fail(&change->why, -EACCES, "%s can only be read", prop->name);
		if ((prop->flags & LEDD_COMMAND) && change->count > 1)
			return ledd_fail(&change->why, -EINVAL, "%s is a command and is set alone",
					 prop->name);
	}

	return 0;
}

/* Sets each item in turn. @access leads to a draft, to be dropped on failure. */
int ledd_change_apply(struct ledd_change *change, struct ledd_access *access)
{
	int err;

	access->why = &change->why;
	access->change = change;
	for (change->failed = 0; change->failed < change->count; change->failed++) {
		struct ledd_item *item = &change->items[change->failed];

		access->prop = item->prop;
		access->instance = item->instance;
		err = ledd_value_resolve(item->prop, ledd_property_max(item->prop, access->unit),
					 &item->value, access->why) ?:
		      item->prop->set(access, &item->value);
		if (err)
			return err;
		if (item->prop->flags & LEDD_CONTENT)
			change->texts |= BIT(item->instance);
	}

	return 0;
}

/* Completes the text of a value that has been got. A display may report any number. */
void ledd_value_spell(const struct ledd_property *prop, struct ledd_value *value)
{
	if (ledd_property_is_text(prop))
		value->text[value->len] = '\0';
	else if (prop->type == LEDD_ENUM && value->number >= prop->min &&
		 value->number <= ledd_property_max(prop, NULL))
		ledd_value_print(value, "%s", prop->choices[value->number - prop->min]);
	else
		ledd_value_print(value, "%lld", value->number);
}

/* Adds to the text of a value that is being got. */
void ledd_value_print(struct ledd_value *value, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	value->len += vscnprintf(value->text + value->len, LEDDISPLAY_TEXT_SIZE - value->len,
				 format, args);
	va_end(args);
}

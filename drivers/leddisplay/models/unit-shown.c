// SPDX-License-Identifier: GPL-2.0-or-later
/* The files that say what is lit. Their state is the one that the display has acknowledged. */
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/unit.h"

static bool has_text(const struct ledd_access *access)
{
	return (access->state->written | access->state->expired) & BIT(access->instance);
}

int ledd_shown_get(const struct ledd_access *access, struct ledd_value *value)
{
	const struct ledd_model_ops *ops = access->unit->model->ops;
	struct ledd_access text = *access;
	int err;

	if (!has_text(access))
		return 0;

	text.prop = ledd_text_property(access->unit);
	err = (ops->spell ?: text.prop->get)(&text, value);

	/* A command has given the text back to the sign. */
	return err == -ENODATA ? 0 : err;
}

/* The display's own property of that name serves each area, by its instance. */
static const struct ledd_property *setting_property(const struct ledd_access *access)
{
	const struct ledd_property *prop = access->unit->model->folders->properties;

	while (strcmp(prop->name, access->prop->id == LEDD_COLOR ? "color" : "blink"))
		prop++;

	return prop;
}

/* One that nobody has set reads as its default, once there is a text to have it. */
int ledd_shown_setting_get(const struct ledd_access *access, struct ledd_value *value)
{
	const char *const *words = access->prop->id == LEDD_COLOR ? ledd_color_stand_ins :
								    ledd_switch_stand_ins;
	u8 stand_in = access->state->standing[access->instance][access->prop->id];
	struct ledd_access setting = *access;

	setting.prop = setting_property(access);
	if (stand_in != LEDD_NO_STAND_IN)
		ledd_value_print(value, "%s", words[stand_in - 1]);
	else if (setting.prop->get(&setting, value))
		ledd_value_print(value, "%s", has_text(access) ? *words : "");
	else if (value->number || has_text(access))
		ledd_value_spell(setting.prop, value);

	return 0;
}

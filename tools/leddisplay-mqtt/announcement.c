// SPDX-License-Identifier: GPL-2.0-or-later
/* The JSON of Home Assistant's device discovery. */
#include <stdlib.h>
#include <string.h>

#include "announcement.h"
#include "common/json.h"
#include "names.h"

/* Home Assistant takes no longer state. */
#define MAX_STATE	255
#define CUT_STATE	"{{ value[:255] }}"
#define HEALTH_LASTS_S	60

static const struct {
	const char *platform;
	const char *title;
} entities[] = {
	[STATE_TEXT] = { "text", "Text" },
	[STATE_MESSAGE] = { "notify", "Message" },
	[STATE_COLOR] = { "select", "Color" },
	[STATE_BLINK] = { "switch", "Blink" },
	[STATE_BRIGHTNESS] = { "number", "Brightness" },
	[STATE_HEALTH] = { "sensor", "Health" },
};

static void put_and_free(struct json_object *parent, const char *key, char *text)
{
	put_text(parent, key, text);
	free(text);
}

/* With no @label, it is the bridge's alone. */
static void put_availability(struct json_object *parent, const struct config *config,
			     const char *label)
{
	struct json_object *list = put_array(parent, "availability");
	const char *name = state_names[STATE_AVAILABILITY];

	put_and_free(put_object(list, NULL), "topic", host_topic(config, name));
	if (label)
		put_and_free(put_object(list, NULL), "topic",
			     display_topic(config, label, name));
}

static void put_particulars(struct json_object *entity, const struct config *config,
			    enum state state, const struct leddisplay_prop *prop)
{
	switch (state) {
	case STATE_TEXT:
		/* Not the digits, since a point is a character. The driver says what fits. */
		put_number(entity, "max", MAX_STATE);
		put_text(entity, "value_template", CUT_STATE);
		break;
	case STATE_COLOR:
		put_words(entity, "options", leddisplay_prop_choices(prop));
		break;
	case STATE_BLINK:
		put_text(entity, "payload_on", "1");
		put_text(entity, "payload_off", "0");
		break;
	case STATE_BRIGHTNESS:
		put_number(entity, "min", leddisplay_prop_min(prop));
		put_number(entity, "max", leddisplay_prop_max(prop));
		break;
	case STATE_HEALTH:
		/* It must be able to say "offline". */
		put_availability(entity, config, NULL);
		put_text(entity, "entity_category", "diagnostic");
		put_number(entity, "expire_after", HEALTH_LASTS_S);
		break;
	default:
		break;
	}
}

static void put_entity(struct json_object *components, const struct config *config,
		       const char *label, enum state state, const struct leddisplay_prop *prop)
{
	const char *name = state_names[state];
	struct json_object *entity = put_object(components, name);
	char *id = device_id(config, label), *topic = display_topic(config, label, name);

	put_text(entity, "platform", entities[state].platform);
	put_text(entity, "name", entities[state].title);
	put_and_free(entity, "unique_id", format_text("%s__%s", id, name));
	if (state != STATE_MESSAGE)
		put_text(entity, "state_topic", topic);
	if (state < SETTABLE_STATES)
		put_and_free(entity, "command_topic", format_text("%s/set", topic));
	put_particulars(entity, config, state, prop);
	free(topic);
	free(id);
}

char *announcement(const struct config *config, const char *label, struct leddisplay *display)
{
	struct leddisplay_prop **props = leddisplay_props(display);
	struct json_object *root, *device, *origin, *components;

	if (!props)
		return NULL;

	root = put_object(NULL, NULL);
	device = put_object(root, "device");
	put_and_free(put_array(device, "identifiers"), NULL,
		     device_id(config, label));
	put_text(device, "name", label);
	put_text(device, "model", leddisplay_model(display));

	origin = put_object(root, "origin");
	put_text(origin, "name", "leddisplay-mqtt");
	put_text(origin, "sw_version", LEDDISPLAY_VERSION);

	put_availability(root, config, label);
	put_text(root, "availability_mode", "all");

	components = put_object(root, "components");
	for (enum state state = 0; state <= STATE_HEALTH; state++)
		for (struct leddisplay_prop **prop = props; *prop; prop++)
			if (!strcmp(leddisplay_prop_name(*prop), state_names[state]))
				put_entity(components, config, label, state, *prop);

	free(props);

	return finish_json(root);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* The JSON of Home Assistant's device discovery. */
#include <stdlib.h>
#include <string.h>

#include "announcement.h"
#include "common/json.h"
#include "displays/order.h"
#include "names.h"

/* Home Assistant takes no longer state. */
#define MAX_STATE	255
#define CUT_STATE	"{{ value[:255] }}"
#define HEALTH_LASTS_S	60
/* That word is Home Assistant's own for no state. */
#define SPELL_HEALTH	"{{ 'untried' if value == 'unknown' else value }}"

/* An entity's name is that of its state, unless it has its own. */
static const struct entity {
	enum state state;
	const char *platform;
	const char *title;
	const char *name;
} entities[] = {
	{ STATE_TEXT, "text", "Text" },
	{ STATE_MESSAGE, "notify", "Message" },
	{ STATE_MESSAGE, "button", "Clear message", "clear_message" },
	{ STATE_COLOR, "select", "Color" },
	{ STATE_BLINK, "switch", "Blink" },
	{ STATE_BRIGHTNESS, "number", "Brightness" },
	{ STATE_HEALTH, "sensor", "Health" },
	{ STATE_SHOWN, "sensor", "Shown" },
	{ STATE_ERROR, "sensor", "Last error" },
};

static void put_and_free(struct json_object *parent, const char *key, char *text)
{
	put_text(parent, key, text);
	free(text);
}

/* The bridge's own, and unless @label is NULL also that @state of the display. */
static void put_availability(struct json_object *parent, const struct config *config,
			     const char *label, enum state state)
{
	struct json_object *list = put_array(parent, "availability");

	put_and_free(put_object(list, NULL), "topic",
		     host_topic(config, state_names[STATE_AVAILABILITY]));
	if (label)
		put_and_free(put_object(list, NULL), "topic",
			     display_topic(config, label, state_names[state]));
}

static void put_particulars(struct json_object *entity, const struct config *config,
			    const char *label, enum state state, const struct leddisplay_prop *prop)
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
		put_availability(entity, config, NULL, state);
		put_text(entity, "value_template", SPELL_HEALTH);
		put_text(entity, "entity_category", "diagnostic");
		put_number(entity, "expire_after", HEALTH_LASTS_S);
		break;
	case STATE_SHOWN:
		/* Nobody knows what a silent display shows. */
		put_availability(entity, config, label, STATE_AVAILABILITY);
		put_text(entity, "value_template", CUT_STATE);
		break;
	case STATE_ERROR:
		put_text(entity, "value_template", CUT_STATE);
		put_text(entity, "entity_category", "diagnostic");
		/* So that the same refusal again is an event too. */
		put_bool(entity, "force_update", true);
		break;
	default:
		break;
	}
}

static const struct leddisplay_prop *find_prop(struct leddisplay_prop **props, const char *name)
{
	while (*props && strcmp(leddisplay_prop_name(*props), name))
		props++;

	return *props;
}

static void put_topics(struct json_object *entity, const struct config *config, const char *label,
		       const struct entity *row)
{
	char *topic = display_topic(config, label, state_names[row->state]);

	if (row->state != STATE_MESSAGE)
		put_text(entity, "state_topic", topic);
	if (!strcmp(row->platform, "button")) {
		put_and_free(entity, "command_topic", display_topic(config, label, "set"));
		put_text(entity, "payload_press", "{\"message\":\"\"}");
	} else if (row->state < SETTABLE_STATES) {
		put_and_free(entity, "command_topic", format_text("%s/set", topic));
	}
	free(topic);
}

static void put_entity(struct json_object *components, const struct config *config,
		       const char *label, const struct entity *row, struct leddisplay_prop **props)
{
	const char *state = state_names[row->state], *name = row->name ?: state;
	const struct leddisplay_prop *prop = find_prop(props, state);
	struct json_object *entity = put_object(components, name);
	char *id;

	/* With no more than this, it removes one that an earlier model under that label had. */
	put_text(entity, "platform", row->platform);
	if ((!prop && row->state != STATE_ERROR) ||
	    (row->state < SETTABLE_STATES && !is_allowed(config->allowed, state)))
		return;

	id = device_id(config, label);
	put_text(entity, "name", row->title);
	put_and_free(entity, "unique_id", format_text("%s__%s", id, name));
	put_topics(entity, config, label, row);
	put_particulars(entity, config, label, row->state, prop);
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

	/* Home Assistant drops a command for what is unavailable, and a silent display needs it. */
	put_availability(root, config, label, STATE_PRESENCE);
	put_text(root, "availability_mode", "all");

	components = put_object(root, "components");
	for (size_t i = 0; i < ARRAY_SIZE(entities); i++)
		put_entity(components, config, label, &entities[i], props);

	free(props);

	return finish_json(root);
}

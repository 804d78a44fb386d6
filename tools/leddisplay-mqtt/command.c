// SPDX-License-Identifier: GPL-2.0-or-later
/* What a command may say. The driver judges the values. */
#include <ctype.h>
#include <string.h>

#include "command.h"
#include "common/json.h"

#define MAX_COMMAND_SIZE	16384
#define MAX_QUOTED		32
#define JSON_DEPTH		4

static bool can_be_quoted(const char *name)
{
	for (const char *c = name; *c; c++)
		if (!isprint((unsigned char)*c) || c - name >= MAX_QUOTED)
			return false;

	return true;
}

static char *find_state(const char *name, enum state *state)
{
	for (*state = 0; *state < SETTABLE_STATES; (*state)++)
		if (!strcasecmp(name, state_names[*state]))
			return NULL;

	return format_text("only text, message, color, blink and brightness can be set, not '%s'",
			   can_be_quoted(name) ? name : "...");
}

static char *add(struct command *command, enum state state, const char *value, size_t len)
{
	if (strlen(value) != len)
		return format_text("%s has a NUL in it", state_names[state]);
	if (command->states & STATE_BIT(state))
		return format_text("%s is given twice", state_names[state]);

	command->states |= STATE_BIT(state);
	add_pair(&command->pairs, state_names[state], value);

	return NULL;
}

/* json-c keeps a fraction's digits as written. It clips a whole number, and takes NaN. */
static bool is_exact(struct json_object *number)
{
	if (json_object_is_type(number, json_type_double))
		return strpbrk(json_object_get_string(number), "0123456789");

	return json_object_get_int64(number) != INT64_MIN &&
	       json_object_get_uint64(number) != UINT64_MAX;
}

static char *add_member(struct command *command, const char *name, struct json_object *member)
{
	const char *value = json_object_get_string(member);
	enum state state;
	char *refusal = find_state(name, &state);

	if (refusal)
		return refusal;

	switch (json_object_get_type(member)) {
	case json_type_string:
		return add(command, state, value, json_object_get_string_len(member));
	case json_type_int:
	case json_type_double:
		if (!is_exact(member))
			return format_text("%s is too large, or no number", state_names[state]);
		return add(command, state, value, strlen(value));
	case json_type_boolean:
		if (state == STATE_BLINK)
			return add(command, state, json_object_get_boolean(member) ? "1" : "0", 1);
		break;
	default:
		break;
	}

	return format_text("%s must be a string or a number", state_names[state]);
}

static char *parse_json(struct command *command, const char *payload, size_t len)
{
	struct json_object_iter member;
	char *refusal;

	if (strlen(payload) == len)
		command->document = parse_strict_json(after_mark(payload), JSON_DEPTH);
	if (!json_object_is_type(command->document, json_type_object) ||
	    !json_object_object_length(command->document))
		return format_text("set takes one JSON object, such as {\"text\":\"12.5\"}");

	json_object_object_foreachC(command->document, member) {
		refusal = add_member(command, member.key, member.val);
		if (refusal)
			return refusal;
	}

	return NULL;
}

char *command_parse(struct command *command, const char *name, const char *payload, size_t len)
{
	enum state state;

	*command = (struct command){ };
	if (len > MAX_COMMAND_SIZE)
		return format_text("a command has at most %d bytes", MAX_COMMAND_SIZE);
	if (!name)
		return parse_json(command, payload, len);

	return find_state(name, &state) ?: add(command, state, payload, len);
}

void command_free(struct command *command)
{
	json_object_put(command->document);
}

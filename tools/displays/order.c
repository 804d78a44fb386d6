// SPDX-License-Identifier: GPL-2.0-or-later
/* Names are judged here. The driver judges the values. */
#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "common/json.h"
#include "common/memory.h"
#include "common/path.h"
#include "common/words.h"
#include "displays/display.h"
#include "displays/order.h"

#define MAX_QUOTED	32
#define JSON_DEPTH	4

char *read_allowed(const char *list)
{
	char *allowed = dup_text(list), *end = allowed;

	for (; *list; list++) {
		if (!strchr(BLANKS ",", *list))
			*end++ = name_letter(*list);
		else if (end > allowed && end[-1] != ' ')
			*end++ = ' ';
	}
	end[-(end > allowed && end[-1] == ' ')] = '\0';
	if (*allowed && !allowed[strspn(allowed, "abcdefghijklmnopqrstuvwxyz_/* " NUMERALS)])
		return allowed;
	free(allowed);

	return NULL;
}

bool is_allowed(const char *allowed, const char *name)
{
	char *patterns = dup_text(allowed), *rest = patterns;
	bool is_among = false;

	while (rest && !is_among)
		is_among = !fnmatch(strsep(&rest, " "), name, FNM_PATHNAME);
	free(patterns);

	return is_among;
}

static bool can_be_quoted(const char *name)
{
	for (const char *c = name; *c; c++)
		if (!isprint((unsigned char)*c) || c - name >= MAX_QUOTED)
			return false;

	return true;
}

static char *forbid(struct order *order, const char *allowed, const char *spelling)
{
	char *list = new_zeroed(2 * strlen(allowed) + sizeof(" and ")), *end = list, *refusal;

	for (const char *c = allowed; *c; c++)
		if (*c == ' ')
			end = stpcpy(end, strchr(c + 1, ' ') ? ", " : " and ");
		else
			*end++ = *c;
	refusal = format_text("only %s can be set, not '%s'", list,
			      can_be_quoted(spelling) ? spelling : "...");
	free(list);
	order->is_forbidden = true;

	return refusal;
}

/* Leaves it in the next of the order's names. */
static char *take_name(struct order *order, const char *allowed, const char *spelling)
{
	char *name = order->names[order->pairs.count];

	if (order->pairs.count == LEDDISPLAY_MAX_VALUES)
		return format_text("one change has at most %d values", LEDDISPLAY_MAX_VALUES);
	if (!property_name(name, spelling, strlen(spelling)) || !is_allowed(allowed, name))
		return forbid(order, allowed, spelling);
	if (find_pair(&order->pairs, name) < order->pairs.count)
		return format_text("%s is given twice", name);

	return NULL;
}

static char *take_value(struct order *order, const char *value, size_t len)
{
	const char *name = order->names[order->pairs.count];

	if (strlen(value) != len)
		return format_text("%s has a NUL in it", name);
	add_pair(&order->pairs, name, value);

	return NULL;
}

/* json-c keeps a fraction's digits as written. It clips a whole number, and takes NaN. */
static bool is_exact(struct json_object *number)
{
	if (json_object_is_type(number, json_type_double))
		return strpbrk(json_object_get_string(number), NUMERALS);

	return json_object_get_int64(number) != INT64_MIN &&
	       json_object_get_uint64(number) != UINT64_MAX;
}

static char *take_member(struct order *order, struct json_object *member)
{
	const char *name = order->names[order->pairs.count];
	const char *value = json_object_get_string(member);

	switch (json_object_get_type(member)) {
	case json_type_string:
		return take_value(order, value, json_object_get_string_len(member));
	case json_type_int:
	case json_type_double:
		if (!is_exact(member))
			return format_text("%s is too large, or no number", name);
		return take_value(order, value, strlen(value));
	case json_type_boolean:
		if (!has_word("text message color brightness", last_name(name)))
			return take_value(order, json_object_get_boolean(member) ? "1" : "0", 1);
		break;
	default:
		break;
	}

	return format_text("%s must be a string or a number", name);
}

static char *parse_json(struct order *order, const char *allowed, const char *payload, size_t len)
{
	struct json_object_iter member;
	char *refusal;

	if (strlen(payload) == len)
		order->document = parse_strict_json(after_mark(payload), JSON_DEPTH);
	if (!json_object_is_type(order->document, json_type_object) ||
	    !json_object_object_length(order->document))
		return format_text("set takes one JSON object, such as {\"text\":\"12.5\"}");

	json_object_object_foreachC(order->document, member) {
		refusal = take_name(order, allowed, member.key) ?: take_member(order, member.val);
		if (refusal)
			return refusal;
	}

	return NULL;
}

char *order_parse(struct order *order, const char *allowed, const char *name, const char *payload,
		  size_t len)
{
	*order = (struct order){ };
	if (len > MAX_ORDER_SIZE)
		return format_text("a command has at most %d bytes", MAX_ORDER_SIZE);
	if (!name)
		return parse_json(order, allowed, payload, len);

	return take_name(order, allowed, name) ?: take_value(order, payload, len);
}

void order_free(struct order *order)
{
	json_object_put(order->document);
}

char *refuse_commands(struct order *order, const struct display *display)
{
	for (size_t i = 0; i < order->pairs.count; i++) {
		order->is_forbidden = display_access(display, order->names[i]) &
				      LEDDISPLAY_PROP_COMMAND;
		if (order->is_forbidden)
			return format_text("%s is a command, which is never taken from a network",
					   order->names[i]);
	}

	return NULL;
}

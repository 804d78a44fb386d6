// SPDX-License-Identifier: GPL-2.0-or-later
/* Which files go with a text. */
#include <stdio.h>
#include <string.h>

#include "common/path.h"
#include "displays/texts.h"

/* The file that goes with the property, such as area1/expired; "" if that cannot expire. */
static const char *sibling(const char *property, const char *file, char name[LEDDISPLAY_NAME_SIZE])
{
	const char *own = last_name(property);

	if (strcmp(own, "text") && strcmp(property, "band/segments"))
		return "";
	snprintf(name, LEDDISPLAY_NAME_SIZE, "%.*s%s", (int)(own - property), property, file);

	return name;
}

static bool is_message(const char *property)
{
	return !strcmp(property, "message");
}

static bool can_set(const struct display *display, const char *name)
{
	return display_access(display, name) & LEDDISPLAY_PROP_WRITE;
}

bool name_of_text(char property[LEDDISPLAY_NAME_SIZE], const char *spelling)
{
	if (!property_name(property, spelling, strlen(spelling)))
		return false;
	/* The same text, and not every display has area0/expired. */
	if (!strcmp(property, "area0/text"))
		memcpy(property, "text", sizeof("text"));

	return true;
}

bool text_can_come_off(const struct display *display, const char *property)
{
	char name[LEDDISPLAY_NAME_SIZE];

	return is_message(property) || can_set(display, sibling(property, "expired", name));
}

long long text_expire_ms(struct display *display, const char *property)
{
	char name[LEDDISPLAY_NAME_SIZE];

	if (is_message(property))
		return display_number(display, "message_ms") ?:
		       display_number(display, "expire_ms");

	return display_number(display, sibling(property, "expire_ms", name));
}

/* An empty message is the end of one, and has no life of its own. */
static bool names_lit_text(char property[LEDDISPLAY_NAME_SIZE], const struct pairs *pairs, size_t i)
{
	return name_of_text(property, pairs->names[i]) &&
	       (*pairs->values[i] || !is_message(property));
}

long long texts_expire_ms(struct display *display, const struct pairs *pairs)
{
	char name[LEDDISPLAY_NAME_SIZE];
	long long shortest = 0;

	for (size_t i = 0; i < pairs->count; i++) {
		long long own = names_lit_text(name, pairs, i) ? text_expire_ms(display, name) : 0;

		if (own && (!shortest || own < shortest))
			shortest = own;
	}

	return shortest;
}

bool text_is_off(struct display *display, const char *property)
{
	char name[LEDDISPLAY_NAME_SIZE];

	return is_message(property) ? display_reads(display, property, "") :
				      display_number(display, sibling(property, "expired", name));
}

bool any_text_is_off(struct display *display, const struct pairs *pairs)
{
	char name[LEDDISPLAY_NAME_SIZE];

	for (size_t i = 0; i < pairs->count; i++)
		if (names_lit_text(name, pairs, i) && text_is_off(display, name))
			return true;

	return false;
}

void add_marks(const struct display *display, struct pairs *pairs, const char *marks)
{
	if (marks && find_pair(pairs, "status") == pairs->count && can_set(display, "status"))
		add_pair(pairs, "status", marks);
}

void add_taking_off(const struct display *display, struct pairs *pairs, const char *property,
		    const char *marks, char name[LEDDISPLAY_NAME_SIZE])
{
	if (is_message(property)) {
		add_pair(pairs, "message", "");
	} else if (text_can_come_off(display, property)) {
		add_pair(pairs, sibling(property, "expired", name), "1");
		add_marks(display, pairs, marks);
	}
}

int take_text_off(struct display *display, const char *property, const char *marks)
{
	char name[LEDDISPLAY_NAME_SIZE];
	struct pairs pairs = { };

	add_taking_off(display, &pairs, property, marks, name);

	return pairs.count ? display_set(display, &pairs) : 0;
}

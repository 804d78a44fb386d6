// SPDX-License-Identifier: GPL-2.0-or-later
/* From a property's name to its role. */
#include <stdio.h>
#include <string.h>

#include "common/path.h"
#include "common/words.h"
#include "views/property.h"

static enum role role_of(const char *name)
{
	if (!strcmp(last_name(name), "text") || !strcmp(name, "band/segments"))
		return TEXT;
	if (!strcmp(name, "status"))
		return MARKS;

	return has_word("color background blink alarm dp picture", last_name(name)) ? SIGNAL :
										      SETTING;
}

/* The first area has a second name for these. */
static const char *shortest_name(const char *name)
{
	const char *own = after_prefix(name, "area0/");

	return own && has_word("text color blink", own) ? own : name;
}

static void name_sibling(char sibling[LEDDISPLAY_NAME_SIZE], const char *name, const char *file)
{
	snprintf(sibling, LEDDISPLAY_NAME_SIZE, "%.*s%s", (int)(last_name(name) - name), name,
		 file);
}

struct property *find_property(struct property **all, struct pool *pool, const char *name)
{
	char text[LEDDISPLAY_NAME_SIZE];
	struct property *property;

	for (property = *all; property; property = property->next)
		if (!strcmp(property->name, shortest_name(name)))
			return property;

	property = pool_new(pool, sizeof(*property));
	*property = (struct property){
		.role = role_of(name), .spelling = pool_text(pool, name, strlen(name)),
		.next = *all,
	};
	*all = property;
	snprintf(property->name, sizeof(property->name), "%s", shortest_name(name));

	if (property->role == TEXT) {
		property->text = property;
		name_sibling(property->expired, property->name, "expired");
	} else if (property->role != SETTING) {
		name_sibling(text, name, "text");
		property->text = find_property(all, pool, text);
	}

	return property;
}

size_t place_of(const struct properties *properties, const struct property *property)
{
	size_t place = 0;

	while (place < properties->count && properties->list[place] != property)
		place++;

	return place;
}

bool add_property(struct properties *properties, const struct property *property)
{
	if (place_of(properties, property) < properties->count)
		return true;
	if (properties->count == ARRAY_SIZE(properties->list))
		return false;
	properties->list[properties->count++] = property;

	return true;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Looking a name up in the tables of all models. */
#include "driver/properties.h"
#include "libleddisplay/names.h"
#include "models/table.h"
#include "models/unit.h"

struct question {
	char path[LEDDISPLAY_NAME_SIZE];
	bool (*fits)(const struct ledd_property *prop, struct question *question);
	bool takes_any_area;
	const char *value;
	struct ledd_reason why;
};

/* Gives what follows the folder in the path, or NULL if that is another's. */
static const char *within(const struct ledd_folder *folder, const struct question *question)
{
	const char *path = question->path;

	if (!folder->name)
		return path;
	if (strncmp(path, folder->name, strlen(folder->name)))
		return NULL;
	path += strlen(folder->name);

	if (folder->instances) {
		size_t len = strspn(path, "0123456789");
		bool is_plain = len && (*path != '0' || len == 1);

		if (!question->takes_any_area &&
		    (!is_plain || strtoul(path, NULL, 10) >= folder->instances))
			return NULL;
		path += len;
	}

	return *path == '/' ? path + 1 : NULL;
}

static bool is_among(const struct ledd_folder *folder, struct question *question)
{
	for (; folder->properties; folder++) {
		const char *name = within(folder, question);

		for (const struct ledd_property *prop = folder->properties; prop->name; prop++)
			if (name && !strcmp(name, prop->name) &&
			    (!question->fits || question->fits(prop, question)))
				return true;
	}

	return false;
}

static bool ask_all_models(const char *spelling, struct question *question)
{
	if (!property_name(question->path, spelling, strlen(spelling)))
		return false;
	for (unsigned int i = 0; i < ledd_model_count; i++)
		if (is_among(ledd_models[i]->folders, question))
			return true;

	return is_among(ledd_unit_folders, question);
}

bool any_model_has(const char *spelling)
{
	return ask_all_models(spelling, &(struct question){ .takes_any_area = true });
}

/* A limit that depends on the display is left for it to judge. */
static bool takes_value(const struct ledd_property *prop, struct question *question)
{
	char bytes[LEDDISPLAY_TEXT_SIZE];
	struct ledd_value value;

	snprintf(bytes, sizeof(bytes), "%s", question->value);

	return !ledd_value_parse(prop, bytes, strlen(bytes), &value, &question->why) &&
	       !ledd_value_resolve(prop, prop->limit ? UINT16_MAX : ledd_property_max(prop, NULL),
				   &value, &question->why);
}

static bool holds(const struct ledd_property *prop, struct question *question)
{
	if (prop->set && !(prop->flags & LEDD_COMMAND))
		return !question->value || takes_value(prop, question);
	ledd_explain(&question->why, "%s %s", prop->name,
		     prop->flags & LEDD_COMMAND ? "is a command" : "can only be read");

	return false;
}

bool any_model_holds(const char *spelling, const char *value, char reason[LEDDISPLAY_ERROR_SIZE])
{
	struct question question = { .fits = holds, .value = value };
	bool does;

	ledd_explain(&question.why, "no display has the property '%.64s'", spelling);
	does = ask_all_models(spelling, &question);
	snprintf(reason, LEDDISPLAY_ERROR_SIZE, "%s", question.why.text);

	return does;
}

bool model_wears(const char *model)
{
	return !strcmp(model, "am03127");
}

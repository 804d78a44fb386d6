// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading and describing properties. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands/command.h"
#include "common/charset.h"
#include "common/json.h"
#include "system/device.h"

struct query {
	struct device device;
	struct leddisplay_property *properties;
	struct json_object *json;	/* the document, with --json */
};

static const struct leddisplay_property *look_up(const struct query *query, const char *spelling)
{
	char name[LEDDISPLAY_NAME_SIZE];
	char *reason;

	if (property_name(name, spelling, strlen(spelling)))
		for (const struct leddisplay_property *p = query->properties; *p->name; p++)
			if (!strcmp(p->name, name))
				return p;

	reason = format_text("there is no property '%s'", spelling);
	exit(report_error(query->device.title, ENOENT, reason));
}

static const char *type_name(const struct leddisplay_property *property)
{
	switch (property->type) {
	case LEDDISPLAY_TYPE_BOOL:
		return "bool";
	case LEDDISPLAY_TYPE_INT:
		return "int";
	case LEDDISPLAY_TYPE_ENUM:
		return "enum";
	default:
		return "text";
	}
}

static void describe_in_json(struct json_object *item, const struct leddisplay_property *property)
{
	put_text(item, "type", type_name(property));
	put_bool(item, "read", property->flags & LEDDISPLAY_PROP_READ);
	put_bool(item, "write", property->flags & LEDDISPLAY_PROP_WRITE);
	put_bool(item, "command", property->flags & LEDDISPLAY_PROP_COMMAND);
	if (property->type == LEDDISPLAY_TYPE_ENUM) {
		put_words(item, "choices", property->choices);
	} else if (property->type == LEDDISPLAY_TYPE_INT) {
		put_number(item, "min", property->min);
		put_number(item, "max", property->max);
	} else if (property->type == LEDDISPLAY_TYPE_TEXT && property->max) {
		put_number(item, "max", property->max);
	}
}

static void describe(const struct query *query, const struct leddisplay_property *property)
{
	if (query->json) {
		describe_in_json(put_object(query->json, property->name), property);
		return;
	}

	printf("%-30s %c%c%c  %s", property->name,
	       property->flags & LEDDISPLAY_PROP_READ ? 'r' : '-',
	       property->flags & LEDDISPLAY_PROP_WRITE ? 'w' : '-',
	       property->flags & LEDDISPLAY_PROP_COMMAND ? 'c' : '-', type_name(property));
	if (property->type == LEDDISPLAY_TYPE_ENUM)
		printf(" %s", property->choices);
	else if (property->type == LEDDISPLAY_TYPE_INT && property->flags & LEDDISPLAY_PROP_WRITE)
		printf(" %lld to %lld", (long long)property->min, (long long)property->max);
	else if (property->type == LEDDISPLAY_TYPE_TEXT && property->max)
		printf(" up to %lld characters", (long long)property->max);
	putchar('\n');
}

static void print_value(const struct query *query, const struct leddisplay_value *value)
{
	unsigned int type = look_up(query, value->name)->type;

	if (!query->json) {
		printf("%s=", value->name);
		print_escaped(stdout, value->text);
		putchar('\n');
	} else if (type == LEDDISPLAY_TYPE_BOOL) {
		put_bool(query->json, value->name, value->number);
	} else if (type == LEDDISPLAY_TYPE_INT) {
		put_number(query->json, value->name, value->number);
	} else {
		put_text(query->json, value->name, value->text);
	}
}

static void end_output(const struct query *query)
{
	if (query->json)
		print_json(json_object_get(query->json));
}

static enum exit_code describe_properties(struct query *query, char **names)
{
	/* A wrong name must not leave half a document. */
	for (char **name = names; *name; name++)
		look_up(query, *name);

	for (const struct leddisplay_property *p = query->properties; !*names && *p->name; p++)
		describe(query, p);
	for (; *names; names++)
		describe(query, look_up(query, *names));
	end_output(query);

	return EXIT_OK;
}

static enum exit_code get_named(struct query *query, char **names, unsigned int count)
{
	struct leddisplay_values *values = new_values(count);
	int err;

	for (unsigned int i = 0; i < count; i++)
		memcpy(values->values[i].name, look_up(query, names[i])->name,
		       LEDDISPLAY_NAME_SIZE);

	err = device_transfer(&query->device, LEDDISPLAY_GET, values);
	if (!err && count == 1 && !query->json) {
		print_text(stdout, values->values[0].text);
		putchar('\n');
	} else if (!err) {
		for (unsigned int i = 0; i < count; i++)
			print_value(query, &values->values[i]);
		end_output(query);
	}
	free(values);

	return err ? device_report(&query->device, err) : EXIT_OK;
}

/* One at a time, so that a silent sign still shows its status and statistics. */
static enum exit_code get_all(struct query *query)
{
	int failure = 0;

	for (const struct leddisplay_property *p = query->properties; *p->name; p++) {
		struct leddisplay_values *values;
		int err;

		if (!(p->flags & LEDDISPLAY_PROP_READ))
			continue;
		values = new_values(1);
		memcpy(values->values[0].name, p->name, LEDDISPLAY_NAME_SIZE);
		err = device_transfer(&query->device, LEDDISPLAY_GET, values);
		if (err)
			failure = err;
		else
			print_value(query, &values->values[0]);
		free(values);
	}
	end_output(query);

	return failure ? device_report(&query->device, failure) : EXIT_OK;
}

static enum exit_code get(int argc, char **argv)
{
	struct query query = { };
	bool describing = false;
	enum exit_code code;
	char **names;
	int option;

	while ((option = next_option(argc, argv))) {
		describing |= option == 'd';
		if (option == 'j' && !query.json)
			query.json = put_object(NULL, NULL);
	}
	expect_arguments(argc, 1, 1 + LEDDISPLAY_MAX_VALUES);
	names = argv + optind + 1;

	device_open(&query.device, find_device(argv[optind], DISPLAY_OR_BUS), O_RDONLY);
	query.properties = device_properties(&query.device);
	if (describing)
		code = describe_properties(&query, names);
	else if (*names)
		code = get_named(&query, names, argv + argc - names);
	else
		code = get_all(&query);
	json_object_put(query.json);
	free(query.properties);
	device_close(&query.device);

	return code;
}

static const struct option_row options[] = {
	{ "describe", 'd', NULL, "give each property's access, type and range, not its value" },
	{ "json", 'j', NULL, "print JSON" },
	{ }
};

const struct command get_command = {
	.name = "get",
	.summary = "read properties of a display or a bus",
	.usage = "Usage: leddisplayctl get [OPTION]... DEVICE [NAME]...\n"
		 "Read the named properties of a display or a bus, or all of them. One NAME gives\n"
		 "the value alone; otherwise each line is NAME=VALUE.\n",
	.options = options,
	.run = get,
};

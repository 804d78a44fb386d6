// SPDX-License-Identifier: GPL-2.0-or-later
/* What each option of a feed means, and which go together. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "config/scale-file.h"
#include "driver/properties.h"
#include "feed/options.h"
#include "sinks/publish.h"
#include "sources/child.h"
#include "system/raw.h"
#include "system/tcp.h"
#include "text/line-settings.h"
#include "text/path.h"
#include "text/usage.h"

#define DEFAULT_EVERY_MS	500
#define MIN_EVERY_MS		10
#define MAX_EVERY_MS		(3600 * 1000)
#define MAX_HOLD_S		(7 * 24 * 3600)
/* By Modbus TCP, a server that is no gateway. */
#define OWN_UNIT		255

const struct option feed_options[] = {
	{ "baud", required_argument, NULL, 'b' },
	{ "check", no_argument, NULL, 'k' },
	{ "config", required_argument, NULL, 'c' },
	{ "copy-to", required_argument, NULL, 'C' },
	{ "decimals", required_argument, NULL, 'd' },
	{ "every", required_argument, NULL, 'E' },
	{ "exec", required_argument, NULL, 'x' },
	{ "field", required_argument, NULL, 'F' },
	{ "format", required_argument, NULL, 'f' },
	{ "help", no_argument, NULL, 'h' },
	{ "hold", required_argument, NULL, 'H' },
	{ "input", required_argument, NULL, 'i' },
	{ "input-register", no_argument, NULL, 'I' },
	{ "numbers", no_argument, NULL, 'N' },
	{ "pairs", no_argument, NULL, 'p' },
	{ "point", required_argument, NULL, '.' },
	{ "property", required_argument, NULL, 'n' },
	{ "publish", required_argument, NULL, 'P' },
	{ "reconnect", no_argument, NULL, 'r' },
	{ "register", required_argument, NULL, 'R' },
	{ "scale", required_argument, NULL, 's' },
	{ "value-type", required_argument, NULL, 'T' },
	{ "when", required_argument, NULL, 'w' },
	/* Abbreviations that scripts may hold, and that newer options have made ambiguous. */
	{ "f", required_argument, NULL, 'f' },
	{ "h", no_argument, NULL, 'h' },
	{ "i", required_argument, NULL, 'i' },
	{ "in", required_argument, NULL, 'i' },
	{ "inp", required_argument, NULL, 'i' },
	{ "inpu", required_argument, NULL, 'i' },
	{ "r", no_argument, NULL, 'r' },
	{ "re", no_argument, NULL, 'r' },
	{ }
};

void refuse_usage(const char *error)
{
	if (error)
		usage_error("%s", error);
}

void note_oversight(struct feed_setup *setup, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!*setup->oversight)
		vsnprintf(setup->oversight, sizeof(setup->oversight), format, args);
	va_end(args);
}

const char *replace_given(struct given_options *given, int option, const char *value)
{
	const char *earlier = given->values[option];

	given->values[option] = value;

	return option == 'w' ? NULL : earlier;
}

void note_given(struct feed_setup *setup, struct given_options *given, int option,
		const char *value)
{
	const struct option *row = feed_options;
	const char *earlier = replace_given(given, option, value);

	while (row->val != option)
		row++;
	if (row->has_arg && earlier && strcmp(earlier, value))
		note_oversight(setup, "--%s is given twice, and only the last counts", row->name);
}

char *add_feed_display(struct feed_setup *setup, const char *name)
{
	if (setup->num_displays == MAX_DISPLAYS)
		return format_text("a feed has at most %d displays", MAX_DISPLAYS);
	setup->displays[setup->num_displays++] = name;

	return NULL;
}

static char *take_register(struct feed_setup *setup, const char *value)
{
	char *copy = allocated(strdup(value)), *rest = copy, *error;
	long address = 0, first = 0;

	strsep(&rest, ":");
	if (!rest)
		error = format_text("--register is ADDRESS:REGISTER, as in 1:100, not '%s'", value);
	else
		error = read_number("the address", copy, 0, OWN_UNIT, &address) ?:
			read_number("the register", rest, 0, UINT16_MAX, &first);
	free(copy);
	setup->poller.source.address = address;
	setup->poller.source.first = first;
	setup->polls = true;

	return error;
}

static char *take_count(struct feed_setup *setup, int option, const char *value)
{
	char *error = NULL;
	long number;

	switch (option) {
	case 'b':
		error = read_number("--baud", value, MIN_INPUT_BAUD, MAX_INPUT_BAUD, &number);
		setup->input.baud = number;
		break;
	case 'd':
		error = read_number("--decimals", value, 0, MAX_DECIMALS, &number);
		setup->decimals = number;
		break;
	case 'E':
		error = read_number("--every", value, MIN_EVERY_MS, MAX_EVERY_MS, &number);
		setup->poller.every_ms = number;
		break;
	case 'H':
		error = read_number("--hold", value, 1, MAX_HOLD_S, &number);
		setup->hold_ms = error ? 0 : number * 1000LL;
		break;
	case '.':
		error = read_number("--point", value, 0, MAX_POINT, &number);
		setup->poller.point = number;
		break;
	}

	return error;
}

static char *take_checked(struct feed_setup *setup, int option, const char *value)
{
	const char *fault;
	char *error;

	switch (option) {
	case 'f':
		setup->input.format = value;
		return is_word_format(value) ? NULL :
		       format_text("--format is " WORD_FORMATS ", not '%s'", value);
	case 'i':
		setup->input.path = value;
		return !is_tcp(value) || tcp_is_well_formed(value) ? NULL :
		       format_text("--input is " TCP_FORM ", not '%s'", value);
	case 'n':
		return property_name(setup->property, value, strlen(value)) ? NULL :
		       format_text("there is no property '%s'", value);
	case 'P':
		setup->socket_path = value;
		setup->publish = publish_reading;
		return *value && strlen(value) <= MAX_SOCKET_PATH ? NULL :
		       format_text("--publish is a path of at most %d bytes", MAX_SOCKET_PATH);
	case 'R':
		return take_register(setup, value);
	case 's':
		setup->kind = load_scale(value, &error);
		return setup->kind ? NULL : error;
	case 'T':
		setup->poller.type = find_value_type(value);
		return setup->poller.type ? NULL :
		       format_text("--value-type is " VALUE_TYPES ", not '%s'", value);
	case 'w':
		fault = rules_add(&setup->rules, value);
		return fault ? format_text("--when '%.64s': %s", value, fault) : NULL;
	default:
		return take_count(setup, option, value);
	}
}

char *take_feed_option(struct feed_setup *setup, int option, const char *value)
{
	setup->pairs |= option == 'p';
	setup->numbers |= option == 'N';
	setup->reconnect |= option == 'r';
	setup->poller.source.is_input_register |= option == 'I';
	if (option == 'C')
		setup->copy_path = value;
	if (option == 'F')
		setup->field = value;
	if (option == 'x')
		setup->input.child = (struct child){ run_command, value, "the command" };

	return take_checked(setup, option, value);
}

static const char *find_register_clash(const struct feed_setup *setup)
{
	const struct poller *poller = &setup->poller;
	const struct input *input = &setup->input;
	unsigned int address = poller->source.address;

	if (!setup->polls)
		return poller->type || poller->point >= 0 || poller->every_ms ||
		       poller->source.is_input_register ?
		       "--value-type, --point, --input-register and --every are for --register" :
		       NULL;

	if (!input->path)
		return "--register needs --input, with a bus, a tty or tcp://HOST:PORT";
	if (setup->kind || setup->pairs || setup->field || setup->hold_ms || setup->copy_path)
		return "--register goes with none of --scale, --pairs, --field, --hold, --copy-to";
	if ((input->baud || input->format) && (is_tcp(input->path) || !strchr(input->path, '/')))
		return "with --register, --baud and --format are for a tty";
	if (input->format && *input->format != '8')
		return "Modbus needs 8 data bits";
	if (is_tcp(input->path) ? address > MAX_ADDRESS && address != OWN_UNIT :
				  !address || address > MAX_ADDRESS)
		return "the address is 1 to 247; by Modbus TCP also 0 or 255";
	if (poller->type && poller->source.first + poller->type->registers - 1 > UINT16_MAX)
		return "there is no register after 65535";

	return NULL;
}

static const char *find_clash(const struct feed_setup *setup)
{
	const struct input *input = &setup->input;

	if (setup->pairs && (setup->kind || *setup->property))
		return "--pairs goes with neither --scale nor --property";
	if ((setup->pairs || setup->kind) && (setup->field || setup->numbers))
		return "--field and --numbers go with neither --scale nor --pairs";
	if (setup->kind && setup->hold_ms)
		return "--hold would keep a weight lit that the scale no longer sends";
	if (setup->socket_path && !setup->kind)
		return "--publish is for the readings of --scale";
	if (input->path && input->child.work)
		return "a feed has one source: --input or --exec";
	if (!input->path && (input->baud || input->format))
		return "--baud and --format are for the port of --input";
	if (is_tcp(input->path) && input->baud && !setup->polls)
		return "the speed of a converter is set in the converter, not by --baud";

	return find_register_clash(setup) ?:
	       rules_check(&setup->rules, *setup->property ? setup->property : "text", setup->kind);
}

/* Gives the first name that a rule sets and for which @is_wanted holds, or NULL. */
static const char *find_in_rules(const struct feed_setup *setup,
				 bool (*is_wanted)(const char *name, const char *property))
{
	const struct rules *rules = &setup->rules;

	for (const struct rule *rule = rules->list; rule < rules->list + rules->count; rule++)
		for (size_t i = 0; i < rule->pairs.count; i++)
			if (is_wanted(rule->pairs.names[i], setup->property))
				return rule->pairs.names[i];

	return NULL;
}

static bool is_unknown(const char *name, const char *property)
{
	return !any_model_has(name);
}

static int folder_len(const char *property)
{
	return last_name(property) - property;
}

static bool has_namesake_beside(const char *name, const char *property)
{
	char *beside = format_text("%.*s%s", folder_len(property), property, name);
	bool exists = any_model_has(beside);

	free(beside);

	return exists;
}

void warn_of_other_area(const struct feed_setup *setup)
{
	const char *property = setup->property, *name;

	if (!folder_len(property) || !strncmp(property, "area0/", strlen("area0/")))
		return;
	name = find_in_rules(setup, has_namesake_beside);
	if (name)
		complain("warning: a rule's %s is the display's own; for that of %s, write %.*s%s",
			 name, property, folder_len(property), property, name);
}

/* The port becomes the poller's, and the poller the input. */
static void start_from_poller(struct feed_setup *setup)
{
	struct poller *poller = &setup->poller;

	poller->source.port = setup->input;
	poller->type = poller->type ?: find_value_type("int");
	poller->point = poller->point < 0 ? 0 : poller->point;
	poller->every_ms = poller->every_ms ?: DEFAULT_EVERY_MS;
	setup->input = (struct input){ .child = { run_poller, poller, setup->input.path } };
	setup->numbers = true;
}

char *finish_feed_options(struct feed_setup *setup)
{
	const struct scale_kind *kind = setup->kind;
	const char *clash = find_clash(setup);
	const char *unknown = find_in_rules(setup, is_unknown);
	struct input *input = &setup->input;

	if (clash)
		return format_text("%s", clash);
	if (unknown)
		note_oversight(setup, "a rule sets '%.64s', which no display has", unknown);
	if (!*setup->property)
		memcpy(setup->property, "text", sizeof("text"));
	if (setup->polls)
		start_from_poller(setup);

	/* The kind gives the line that the options do not. */
	if (input->path && kind) {
		input->baud = input->baud ?: kind->baud;
		if (!input->format && *kind->format)
			input->format = kind->format;
	}

	return NULL;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* What each option of a feed means, and which go together. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "buses/raw.h"
#include "common/line-settings.h"
#include "common/path.h"
#include "common/tcp.h"
#include "common/words.h"
#include "driver/properties.h"
#include "feed/options.h"
#include "feed/publish.h"
#include "feed/scale-file.h"
#include "libleddisplay/names.h"

#define DEFAULT_EVERY_MS	500
#define MIN_EVERY_MS		10
#define MAX_EVERY_MS		(3600 * 1000)
#define MAX_HOLD_S		(7 * 24 * 3600)
/* By Modbus TCP, a server that is no gateway. */
#define OWN_UNIT		255

const struct option_row feed_options[] = {
	{ .help = "In place of standard input:" },
	{ "input", 'i', "TTY", "a serial port, or a converter as tcp://HOST:PORT" },
	{ "baud", 'b', "N", "its speed" },
	{ "format", 'f', "F", "its data bits, parity and stop bits, as in 7E1" },
	{ "exec", 'x', "COMMAND", "the output of a shell command" },
	{ "register", 'R', "A:R", "Modbus register R at address A, on --input: a bus, a tty,\n"
				  "or a Modbus TCP server" },
	{ "value-type", 'T', "T", VALUE_TYPES },
	{ "point", '.', "N", "it has N implied decimals" },
	{ "input-register", 'I', NULL, "read it with function 04, not 03" },
	{ "every", 'E', "MS", "read it so often (default: 500)" },
	{ "reconnect", 'r', NULL, "wait for displays and the source to appear or come back" },

	{ .help = "\nWhat it says:" },
	{ "scale", 's', "KIND", "read a scale's frames, and show the weight with its marks:\n"
				KINDS_HELP },
	{ "pairs", 'p', NULL, "each line is NAME=VALUE..., and is one change" },
	{ "field", 'F', "A.B", "each line is JSON, and that member is the value" },
	{ "numbers", 'N', NULL, "what is no number takes the text off" },
	{ "decimals", 'd', "N", "round a number to N decimals" },
	{ "hold", 'H', "SECONDS", "repeat the last value for so long" },
	{ "when", 'w', "RULE", "such as '=0 text=FULL color=red'; may be repeated" },

	{ .help = "\nWhere it goes:" },
	{ "property", 'n', "NAME", "set this in place of text" },
	{ "publish", 'P', "PATH", "a socket that gives each reading of a scale as JSON" },
	{ "copy-to", 'C', "PATH", "a link to a pty with the input's own bytes" },

	{ .help = "" },
	{ "config", 'c', "FILE", "read the options from a file first, as 'key = value'",
	  NOT_IN_A_FILE },
	{ "check", 'k', NULL, "only look for mistakes, and print the displays' names",
	  NOT_IN_A_FILE },

	{ "f", 'f', "F", .use = ABBREVIATION },
	{ "h", 'h', .use = ABBREVIATION },
	{ "i", 'i', "TTY", .use = ABBREVIATION },
	{ "in", 'i', "TTY", .use = ABBREVIATION },
	{ "inp", 'i', "TTY", .use = ABBREVIATION },
	{ "inpu", 'i', "TTY", .use = ABBREVIATION },
	{ "r", 'r', .use = ABBREVIATION },
	{ "re", 'r', .use = ABBREVIATION },
	{ }
};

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
	const struct option_row *row = row_of(feed_options, option);
	const char *earlier = replace_given(given, option, value);

	if (row->value && earlier && strcmp(earlier, value))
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
	setup->source.reg.address = address;
	setup->source.reg.first = first;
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
		setup->source.port.baud = number;
		break;
	case 'd':
		error = read_number("--decimals", value, 0, MAX_DECIMALS, &number);
		setup->view.decimals = number;
		break;
	case 'E':
		error = read_number("--every", value, MIN_EVERY_MS, MAX_EVERY_MS, &number);
		setup->source.reg.every_ms = number;
		break;
	case 'H':
		error = read_number("--hold", value, 1, MAX_HOLD_S, &number);
		setup->source.hold_ms = error ? 0 : number * 1000LL;
		break;
	case '.':
		error = read_number("--point", value, 0, MAX_POINT, &number);
		setup->source.reg.point = number;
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
		setup->source.port.format = value;
		return is_word_format(value) ? NULL :
		       format_text("--format is " WORD_FORMATS ", not '%s'", value);
	case 'i':
		setup->source.port.path = value;
		return !is_tcp(value) || tcp_is_well_formed(value) ? NULL :
		       format_text("--input is " TCP_FORM ", not '%s'", value);
	case 'n':
		return property_name(setup->view.property, value, strlen(value)) ? NULL :
		       format_text("there is no property '%s'", value);
	case 'P':
		setup->socket_path = value;
		return *value && strlen(value) <= MAX_SOCKET_PATH ? NULL :
		       format_text("--publish is a path of at most %d bytes", MAX_SOCKET_PATH);
	case 'R':
		return take_register(setup, value);
	case 's':
		setup->source.scale = load_scale(value, &setup->described, &error);
		return setup->source.scale ? NULL : error;
	case 'T':
		setup->source.reg.type = find_value_type(value);
		return setup->source.reg.type ? NULL :
		       format_text("--value-type is " VALUE_TYPES ", not '%s'", value);
	case 'w':
		fault = rules_add(&setup->view.rules, value);
		return fault ? format_text("--when '%.64s': %s", value, fault) : NULL;
	default:
		return take_count(setup, option, value);
	}
}

char *take_feed_option(struct feed_setup *setup, int option, const char *value)
{
	setup->view.takes_pairs |= option == 'p';
	setup->source.numbers |= option == 'N';
	setup->source.reconnect |= option == 'r';
	setup->source.reg.is_input_register |= option == 'I';
	if (option == 'C')
		setup->copy_path = value;
	if (option == 'F')
		setup->source.field = value;
	if (option == 'x')
		setup->source.command = value;

	return take_checked(setup, option, value);
}

static const char *find_register_clash(const struct feed_setup *setup)
{
	const struct register_setup *reg = &setup->source.reg;
	const struct port *port = &setup->source.port;
	unsigned int address = reg->address;

	if (!setup->polls)
		return reg->type || reg->point >= 0 || reg->every_ms ||
		       reg->is_input_register ?
		       "--value-type, --point, --input-register and --every are for --register" :
		       NULL;

	if (!port->path)
		return "--register needs --input, with a bus, a tty or tcp://HOST:PORT";
	if (setup->source.scale || setup->view.takes_pairs || setup->source.field ||
	    setup->source.hold_ms || setup->copy_path)
		return "--register goes with none of --scale, --pairs, --field, --hold, --copy-to";
	if ((port->baud || port->format) && (is_tcp(port->path) || !strchr(port->path, '/')))
		return "with --register, --baud and --format are for a tty";
	if (port->format && *port->format != '8')
		return "Modbus needs 8 data bits";
	if (is_tcp(port->path) ? address > MAX_ADDRESS && address != OWN_UNIT :
				  !address || address > MAX_ADDRESS)
		return "the address is 1 to 247; by Modbus TCP also 0 or 255";
	if (reg->type && reg->first + reg->type->registers - 1 > UINT16_MAX)
		return "there is no register after 65535";

	return NULL;
}

static const char *find_clash(const struct feed_setup *setup)
{
	const struct source_setup *source = &setup->source;
	const struct port *port = &source->port;
	const struct view *view = &setup->view;

	if (view->takes_pairs && (source->scale || *view->property))
		return "--pairs goes with neither --scale nor --property";
	if ((view->takes_pairs || source->scale) && (source->field || source->numbers))
		return "--field and --numbers go with neither --scale nor --pairs";
	if (setup->source.scale && setup->source.hold_ms)
		return "--hold would keep a weight lit that the scale no longer sends";
	if (setup->socket_path && !setup->source.scale)
		return "--publish is for the readings of --scale";
	if (port->path && setup->source.command)
		return "a feed has one source: --input or --exec";
	if (!port->path && (port->baud || port->format))
		return "--baud and --format are for the port of --input";
	if (is_tcp(port->path) && port->baud && !setup->polls)
		return "the speed of a converter is set in the converter, not by --baud";

	return find_register_clash(setup) ?:
	       rules_check(&view->rules, *view->property ? view->property : "text", source->scale);
}

/* Gives the first name that a rule sets and for which @is_wanted holds, or NULL. */
static const char *find_in_rules(const struct feed_setup *setup,
				 bool (*is_wanted)(const char *name, const char *property))
{
	const struct rules *rules = &setup->view.rules;

	for (const struct rule *rule = rules->list; rule < rules->list + rules->count; rule++)
		for (size_t i = 0; i < rule->pairs.count; i++)
			if (is_wanted(rule->pairs.names[i], setup->view.property))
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
	const char *property = setup->view.property, *name;

	if (!folder_len(property) || !strncmp(property, "area0/", strlen("area0/")))
		return;
	name = find_in_rules(setup, has_namesake_beside);
	if (name)
		complain("warning: a rule's %s is the display's own; for that of %s, write %.*s%s",
			 name, property, folder_len(property), property, name);
}

static const struct source_kind *choose_kind(const struct feed_setup *setup)
{
	const struct source_setup *source = &setup->source;

	if (setup->polls)
		return &register_kind;
	if (source->port.path)
		return is_tcp(source->port.path) ? &converter_kind : &serial_kind;

	return source->command ? &command_kind : &pipe_kind;
}

static void finish_register(struct register_setup *reg)
{
	reg->type = reg->type ?: find_value_type("int");
	reg->point = reg->point < 0 ? 0 : reg->point;
	reg->every_ms = reg->every_ms ?: DEFAULT_EVERY_MS;
}

char *finish_feed_options(struct feed_setup *setup)
{
	const struct scale_kind *kind = setup->source.scale;
	const char *clash = find_clash(setup);
	const char *unknown = find_in_rules(setup, is_unknown);
	struct port *port = &setup->source.port;

	if (clash)
		return format_text("%s", clash);
	if (unknown)
		note_oversight(setup, "a rule sets '%.64s', which no display has", unknown);
	if (!*setup->view.property)
		memcpy(setup->view.property, "text", sizeof("text"));
	finish_register(&setup->source.reg);
	setup->source.kind = choose_kind(setup);
	setup->source.takes_any_age = !port->path && !is_guarded(setup) && !setup->copy_path;

	/* The kind gives the line that the options do not. */
	if (port->path && kind) {
		port->baud = port->baud ?: kind->baud;
		if (!port->format && *kind->format)
			port->format = kind->format;
	}

	return NULL;
}

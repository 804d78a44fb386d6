// SPDX-License-Identifier: GPL-2.0-or-later
/* What each option of a feed means, and which go together. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/path.h"
#include "driver/properties.h"
#include "feed/options.h"
#include "feed/publish.h"
#include "libleddisplay/names.h"

const struct option_row feed_options[] = {
	{ .help = "In place of standard input:" },
	{ "input", 'i', "TTY", "a serial port, or a converter as tcp://HOST:PORT" },
	{ "baud", 'b', "N", "its speed" },
	{ "format", 'f', "F", "its data bits, parity and stop bits, as in 7E1" },
	{ "exec", 'x', "COMMAND", "the output of a shell command" },
	{ "file", 'L', "PATH", "the first line of a file" },
	{ "register", 'R', "A:R", "Modbus register R at address A, on --input: a bus, a tty,\n"
				  "or a Modbus TCP server" },
	{ "value-type", 'T', "T", VALUE_TYPES },
	{ "point", '.', "N", "it has N implied decimals" },
	{ "input-register", 'I', NULL, "read it with function 04, not 03" },
	{ "bit", 'B', "N", "take only bit N of it" },
	{ "coil", 'O', NULL, "it is a coil, or with that option a discrete input" },
	{ "modbus", 'M', "FORM", "rtu or tcp: how it is asked at tcp://" },
	{ "every", 'E', "MS", "read the register or the file so often (default: 500)" },
	{ "reconnect", 'r', NULL, "wait for displays and the source to appear or come back" },

	{ .help = "\nWhat it says:" },
	{ "scale", 's', "KIND", "read a scale's frames, and show the weight with its marks:\n"
				KINDS_HELP },
	{ "pairs", 'p', NULL, "each line is NAME=VALUE..., and is one change" },
	{ "field", 'F', "A.B", "each line is JSON, and that member is the value; or /A/B" },
	{ "partial", 'a', NULL, "pass over a line that lacks the member" },
	{ "numbers", 'N', NULL, "what is no number takes the text off" },
	{ "invalid", 'V', "V", "that stands for no value; may be repeated" },
	{ "factor", '*', "N", "multiply a number by N" },
	{ "offset", '+', "N", "and then add N" },
	{ "decimals", 'd', "N", "round a number to N decimals" },
	{ "hold", 'H', "SECONDS", "repeat the last value for so long" },
	{ "show", 'S', "TEXT", "such as '{value} kg', in place of the bare value" },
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
	{ "preview", 'v', NULL, "only print what the displays would get for NAME=VALUE...",
	  NOT_IN_A_FILE },

	{ "b", 'b', "N", .use = ABBREVIATION },
	{ "f", 'f', "F", .use = ABBREVIATION },
	{ "fi", 'F', "A.B", .use = ABBREVIATION },
	{ "h", 'h', .use = ABBREVIATION },
	{ "i", 'i', "TTY", .use = ABBREVIATION },
	{ "in", 'i', "TTY", .use = ABBREVIATION },
	{ "inp", 'i', "TTY", .use = ABBREVIATION },
	{ "inpu", 'i', "TTY", .use = ABBREVIATION },
	{ "pa", 'p', .use = ABBREVIATION },
	{ "pr", 'n', "NAME", .use = ABBREVIATION },
	{ "r", 'r', .use = ABBREVIATION },
	{ "re", 'r', .use = ABBREVIATION },
	{ "s", 's', "KIND", .use = ABBREVIATION },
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

	return option == 'w' || option == 'V' ? NULL : earlier;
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

char *take_feed_option(struct feed_setup *setup, int option, const char *value)
{
	const char *fault;

	setup->view.takes_pairs |= option == 'p';
	setup->source.reconnect |= option == 'r';
	if (option == 'C')
		setup->copy_path = value;
	if (option == 'S')
		setup->show = value;

	switch (option) {
	case 'n':
		return property_name(setup->view.property, value, strlen(value)) ? NULL :
		       format_text("there is no property '%s'", value);
	case 'P':
		setup->socket_path = value;
		return *value && strlen(value) <= MAX_SOCKET_PATH ? NULL :
		       format_text("--publish is a path of at most %d bytes", MAX_SOCKET_PATH);
	case 'w':
		fault = rules_add(&setup->view.rules, value);
		return fault ? format_text("--when '%.64s': %s", value, fault) : NULL;
	default:
		return take_value_option(&setup->source, &setup->view.adjustment, option, value);
	}
}

static const char *find_clash(const struct feed_setup *setup)
{
	const struct source_setup *source = &setup->source;
	const struct view *view = &setup->view;
	const struct tap *tap = &source->tap;

	if (view->takes_pairs && (source->scale || *view->property || setup->show))
		return "--pairs goes with none of --scale, --property and --show";
	if (view->takes_pairs && (tap->field || tap->numbers))
		return "--field and --numbers do not go with --pairs";
	if (source->scale && tap->hold_ms)
		return "--hold would keep a weight lit that the scale no longer sends";
	if (setup->socket_path && !source->scale)
		return "--publish is for the readings of --scale";
	if (source->polls && (view->takes_pairs || tap->hold_ms || setup->copy_path))
		return "--register goes with none of --pairs, --hold and --copy-to";
	if (source->file && setup->copy_path)
		return "--copy-to does not go with --file";

	return find_value_clash(source, &view->adjustment) ?:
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

char *finish_feed_options(struct feed_setup *setup)
{
	const char *clash = find_clash(setup);
	const char *unknown = find_in_rules(setup, is_unknown);
	struct source_setup *source = &setup->source;

	if (clash)
		return format_text("%s", clash);
	if (unknown)
		note_oversight(setup, "a rule sets '%.64s', which no display has", unknown);
	if (!*setup->view.property)
		memcpy(setup->view.property, "text", sizeof("text"));
	finish_source(source);
	source->takes_any_age = !source->port.path && !is_guarded(setup) && !setup->copy_path;

	return setup->show ? view_show(&setup->view, setup->show, source->scale) : NULL;
}

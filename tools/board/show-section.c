// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a section [show DISPLAY...]. */
#include <stdlib.h>

#include "board/reading.h"
#include "common/names.h"
#include "common/path.h"
#include "common/words.h"
#include "driver/properties.h"

#define MIN_PAGE_MS	100
#define MAX_PAGE_MS	(24 * 3600 * 1000)
#define TOO_MANY \
	"a display gets at most 32 properties, with the text of each area among them"

static struct section *current(const struct board_reading *reading)
{
	return reading->setup->sections[reading->setup->num_sections - 1];
}

/* NULL if it would be one too many. */
static struct layout *find_layout(struct board_reading *reading, const char *display)
{
	struct board_setup *setup = reading->setup;
	struct layout *layout;

	for (size_t i = 0; i < setup->num_layouts; i++)
		if (!strcmp(setup->layouts[i]->display, display))
			return setup->layouts[i];
	if (setup->num_layouts == MAX_BOARD_DISPLAYS)
		return NULL;

	layout = pool_new(&setup->pool, sizeof(*layout));
	layout->display = keep_text(reading, display);
	setup->layouts[setup->num_layouts++] = layout;

	return layout;
}

static char *add_display(struct board_reading *reading, const char *display)
{
	struct layout *layout = find_layout(reading, display);
	const struct section *section = current(reading);

	if (!layout)
		return format_text("a board has at most %d displays", MAX_BOARD_DISPLAYS);
	if (layout->num_sections && layout->sections[layout->num_sections - 1] == section)
		return format_text("'%.64s' is named twice", display);

	layout->sections = allocated(reallocarray(layout->sections, layout->num_sections + 1,
						  sizeof(*layout->sections)));
	layout->sections[layout->num_sections++] = section;
	reading->layouts[reading->num_layouts++] = layout;

	return NULL;
}

char *begin_show(struct board_reading *reading, const struct key_line *line, char *names)
{
	struct board_setup *setup = reading->setup;
	struct section *section;
	char *error = NULL;

	if (setup->num_sections == MAX_SECTIONS)
		return mistake_at(line, line->heading,
				  format_text("a board has at most %d of these", MAX_SECTIONS));

	section = pool_new(&setup->pool, sizeof(*section));
	*section = (struct section){ setup->num_sections, keep_text(reading, line->origin) };
	setup->sections[setup->num_sections++] = section;

	do {
		char *name = names;

		names = cut_word(name);
		error = !names ? dup_text("a double quote is not closed") :
			!*name ? dup_text("expected the label of a display") :
			add_display(reading, name);
		error = mistake_at(line, name, error);
	} while (!error && *names);

	return error;
}

static bool make_room(struct board_reading *reading, const struct property *property)
{
	for (size_t i = 0; i < reading->num_layouts; i++) {
		struct properties *all = &reading->layouts[i]->properties;

		if (!add_property(all, property) || !add_property(all, property->text ?: property))
			return false;
	}

	return add_property(&current(reading)->settable, property);
}

/* The one whose name is the next @len bytes. NULL at a mistake. */
static const struct property *parse_property(struct board_reading *reading, struct parser *parser,
					     size_t len)
{
	char name[LEDDISPLAY_NAME_SIZE], reason[LEDDISPLAY_ERROR_SIZE];
	const struct property *property;

	if (!property_name(name, parser->at, len))
		return parser_fail(parser, "no display has a property of so long a name");
	if (!any_model_holds(name, NULL, reason))
		return parser_fail(parser, "%s", reason);
	if (has_word("message expired", last_name(name)))
		return parser_fail(parser, "a board does not set %s; use a section with 'if'",
				   name);

	property = find_property(&reading->setup->properties, parser->pool, name);

	return make_room(reading, property) ? property : parser_fail(parser, TOO_MANY);
}

/* The property's name is at the parser, and has @len bytes. Its template is at @value. */
static bool parse_assignment(struct board_reading *reading, struct parser *parser, size_t len,
			     const char *value, struct assignment **list)
{
	const struct property *property = parse_property(reading, parser, len);
	struct section *section = current(reading);
	unsigned int uses_of_time = parser->uses_of_time;
	char reason[LEDDISPLAY_ERROR_SIZE];
	const struct template *template;

	if (!property)
		return false;
	if (find_assignment(*list, property))
		return parser_fail(parser, "%s is already set", property->spelling);

	parser->at = value;
	template = parse_template(parser, list != &section->assignments);
	section->shows_time |= parser->uses_of_time > uses_of_time;
	if (!template)
		return false;
	if (!template->field && !any_model_holds(property->spelling, template->text, reason)) {
		parser->at = value;
		return parser_fail(parser, "%s", reason);
	}

	while (*list)
		list = &(*list)->next;
	*list = pool_new(parser->pool, sizeof(**list));
	**list = (struct assignment){ property, template };

	return true;
}

static void parse_pairs(struct board_reading *reading, struct parser *parser, struct branch *branch)
{
	size_t len;

	do {
		next_word_len(parser);
		len = strcspn(parser->at, "=" BLANKS);
		if (!len || parser->at[len] != '=') {
			parser_expect(parser, "NAME=TEMPLATE, with double quotes around blanks");
			return;
		}
	} while (parse_assignment(reading, parser, len, parser->at + len + 1,
				  &branch->assignments) &&
		 !is_at_end(parser));
}

static void parse_branch(struct board_reading *reading, struct parser *parser,
			 const struct key_line *line, bool is_else)
{
	struct branch **branch = &current(reading)->branches;

	if (reading->has_else || (is_else && !*branch)) {
		parser->at = line->key;
		parser_fail(parser, "a section has its 'when' lines first, and then one 'else'");
		return;
	}
	reading->has_else = is_else;
	reading->last_when = keep_text(reading, line->origin);

	while (*branch)
		branch = &(*branch)->next;
	*branch = pool_new(parser->pool, sizeof(**branch));
	(*branch)->test = is_else ? NULL : parse_test(parser);
	if ((*branch)->test && !take_word(parser, "then"))
		parser_expect(parser, "'then' or 'and'");
	/* An empty 'else' adds nothing to the section's own lines. */
	if (!parser->mistake && !(is_else && is_at_end(parser)))
		parse_pairs(reading, parser, *branch);
}

static void parse_condition(struct section *section, struct parser *parser)
{
	if (section->condition) {
		parser_fail(parser, "a section has one 'if'; join tests by 'and'");
		return;
	}

	section->condition = parse_test(parser);
	if (section->condition && !is_at_end(parser))
		parser_expect(parser, "'and' or the end");
}

static void parse_seconds(struct section *section, struct parser *parser)
{
	char ms[ROUNDED_SIZE];

	if (section->page_ms) {
		parser_fail(parser, "seconds is already set");
		return;
	}

	if (is_decimal(parser->at) &&
	    adjust(&(struct adjustment){ "1000" }, parser->at, ms) == ONE_NUMBER)
		section->page_ms = strtoll(ms, NULL, 10);
	if (section->page_ms < MIN_PAGE_MS || section->page_ms > MAX_PAGE_MS)
		parser_fail(parser, "expected 0.1 to %d seconds", MAX_PAGE_MS / 1000);
}

char *take_show_key(struct board_reading *reading, const struct key_line *line)
{
	struct board_setup *setup = reading->setup;
	struct parser parser = { line->value, &setup->pool, setup->variables, setup->num_values };
	struct section *section = current(reading);

	if (line->has_lost_field) {
		parser.at += strlen(parser.at);
		parser_fail(&parser, LOST_FIELD);
	} else if (is_same_name(line->key, "if")) {
		parse_condition(section, &parser);
	} else if (is_same_name(line->key, "seconds")) {
		parse_seconds(section, &parser);
	} else if (is_same_name(line->key, "when") || is_same_name(line->key, "else")) {
		parse_branch(reading, &parser, line, is_same_name(line->key, "else"));
	} else {
		parser.at = line->key;
		parse_assignment(reading, &parser, strlen(line->key), line->value,
				 &section->assignments);
	}
	setup->uses_clock |= parser.uses_clock;

	return mistake_at(line, parser.at, parser.mistake);
}

char *end_show(struct board_reading *reading)
{
	if (reading->last_when && !reading->has_else)
		return format_text("%s: expected an 'else' after this 'when'", reading->last_when);
	if (!current(reading)->settable.count)
		return format_text("%s: expected something to set, as in 'text = {NAME}'",
				   current(reading)->origin);

	return NULL;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Printing what the displays would get, with values from the command line. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "commands/command.h"
#include "commands/preview.h"
#include "common/charset.h"
#include "common/path.h"
#include "common/words.h"

#define MAX_SINCE_S	INT32_MAX

/* What the pairs say of one value. */
struct supposition {
	const char *text, *status;
	long since_s;			/* negative if they do not */
};

struct preview {
	const struct variable *variables;
	size_t count;
	struct supposition *suppositions;
	struct moment moment;
	struct pool pool;
};

static void suppose_time(struct moment *moment, const char *text)
{
	struct tm local = { .tm_isdst = -1 };
	const char *rest = strptime(text, "%Y-%m-%d", &local);

	if (rest && *rest && strchr("T ", *rest))
		rest = strptime(rest + 1, "%H:%M", &local);
	if (rest && *rest)
		rest = strptime(rest, ":%S", &local);
	if (!rest || *rest)
		usage_error("now is a local time, as in 2026-03-01T06:30, not '%s'", text);
	moment->is_clock_set = true;
	set_wall_time(moment, mktime(&local) * 1000000LL);
}

static void suppose(struct preview *preview, char *name, const char *text)
{
	const char *inner = after_prefix(name, "since("), *own = inner ?: name;
	size_t len = strcspn(own, ".)");
	size_t place = find_variable(preview->variables, preview->count, own, len);
	struct supposition *supposition = &preview->suppositions[place];

	if (spells_word("now", name, strlen(name)))
		suppose_time(&preview->moment, text);
	else if (place == preview->count)
		usage_error("there is no value '%.*s'", (int)len, own);
	else if (inner && !strcmp(own + len, ")"))
		refuse_usage(read_number(name, text, 0, MAX_SINCE_S, &supposition->since_s));
	else if (!inner && !own[len])
		supposition->text = text;
	else if (!inner && is_same_text(own + len, ".status") && preview->variables[place].is_scale)
		supposition->status = text;
	else
		usage_error("expected NAME, since(NAME), now or a scale's NAME.status, not '%s'",
			    name);
}

static void read_pairs(struct preview *preview, char **pairs)
{
	preview->suppositions = pool_new(&preview->pool,
					 (preview->count + 1) * sizeof(*preview->suppositions));
	for (size_t i = 0; i < preview->count; i++)
		preview->suppositions[i].since_s = -1;

	for (; *pairs; pairs++) {
		char *text = pool_keep(&preview->pool, from_locale(*pairs));
		char *name = strsep(&text, "=");

		if (!text)
			usage_error("--preview takes NAME=VALUE in the locale's encoding, not '%s'",
				    *pairs);
		suppose(preview, name, text);
	}
}

/* NULL if they stand for none. What the registers cannot hold, such as 21.7, passes as it is. */
static const char *pass_registers(struct preview *preview, const struct tap *tap, const char *text)
{
	char *number = pool_new(&preview->pool, ROUNDED_SIZE);
	const struct value_type *type = tap->reg.type;
	uint16_t words[2];
	uint32_t bits;

	if (tap->reg.bit >= 0 || !read_contents(type, text, &bits))
		return text;
	words[!type->low_word_first] = bits;
	words[type->low_word_first] = type->registers == 2 ? bits >> 16 : bits;

	return tap_registers(tap, words, number) ? NULL : number;
}

/* As the source would give it, after any --field. False if it would give none. */
static bool make_value(struct preview *preview, size_t place, const struct source_setup *source,
		       struct value *value)
{
	const struct supposition *supposition = &preview->suppositions[place];
	const char *text = supposition->text, *status = supposition->status ?: "";
	size_t unit_len = strcspn(status, " ");

	if (text && source->polls)
		text = pass_registers(preview, &source->tap, text);
	else if (text && is_invalid(&source->tap, text))
		return false;
	if (!text && !supposition->status)
		return false;
	if (text && source->tap.numbers && !is_decimal(text))
		return false;

	*value = (struct value){ text, "the value" };
	if (!source->scale)
		return true;

	if (spells_word("stable", status, unit_len) || spells_word("net", status, unit_len))
		unit_len = 0;
	value->unit = pool_text(&preview->pool, status, unit_len);
	value->marks = pool_keep(&preview->pool, format_text("%s%s", unit_len ? "" : " ", status));
	value->is_stable = has_word(status, "stable");

	return true;
}

static void print_pair(const char *display, const char *name, const char *value)
{
	print_escaped(stdout, display);
	printf(" %s=", name);
	print_escaped(stdout, value);
	putchar('\n');
}

static void print_page(const struct layout *layout, const struct outcome *outcomes,
		       const struct section *page)
{
	struct contents contents;

	compose(layout, outcomes, page, &contents);
	for (size_t i = 0; i < layout->properties.count; i++) {
		const struct property *property = layout->properties.list[i];

		if (contents.is_off[i])
			print_pair(layout->display, property->expired, "1");
		else if (contents.values[i])
			print_pair(layout->display, property->spelling, contents.values[i]);
	}
	if (isatty(STDOUT_FILENO))
		putchar('\n');
}

static void print_pages(const struct layout *layout, const struct outcome *outcomes)
{
	const struct section *first;
	struct turn turn = { };

	turn_pages(layout, outcomes, &turn, 0);
	first = turn.page;
	do {
		print_page(layout, outcomes, turn.page);
		turn_pages(layout, outcomes, &turn, turn.ends_ms);
	} while (turn.page != first);
}

static void set_variable(struct preview *preview, const struct value_setup *setup,
			 struct variable *variable)
{
	size_t place = setup->source.tap.number;
	long since_s = preview->suppositions[place].since_s;
	const char *fault = NULL;
	struct value value;

	*variable = preview->variables[place];
	if (make_value(preview, place, &setup->source, &value))
		fault = variable_set(variable, &setup->adjustment, &value);
	if (fault)
		complain("%s is missing: %s", variable->name, fault);
	/* So it needs no clock, and a file's too has not changed unless the pairs say so. */
	variable->is_file = false;
	if (since_s >= 0)
		variable->changed_ms = preview->moment.now_ms - since_s * 1000LL;
}

void preview_board(const struct board_setup *setup, char **pairs)
{
	struct preview preview = {
		setup->variables, setup->num_values,
		.moment = { FOREVER_MS, setup->trusts_clock || wall_clock_is_set() },
	};
	struct variable *variables = pool_new(&preview.pool, sizeof(setup->variables));
	struct outcome *outcomes = pool_new(&preview.pool, setup->num_sections * sizeof(*outcomes));
	struct scope scope = { variables };

	set_wall_time(&preview.moment, wall_clock_us());
	read_pairs(&preview, pairs);
	scope.moment = preview.moment;
	for (size_t i = 0; i < setup->num_values; i++)
		set_variable(&preview, setup->values[i], &variables[i]);

	for (size_t i = 0; i < setup->num_sections; i++) {
		work_out_section(setup->sections[i], &scope, &outcomes[i]);
		if (outcomes[i].kind == LACKS && *scope.lack)
			complain("%s sets nothing: %s", setup->sections[i]->origin, scope.lack);
	}
	for (size_t i = 0; i < setup->num_layouts; i++)
		print_pages(setup->layouts[i], outcomes);

	for (size_t i = 0; i < setup->num_sections; i++)
		outcome_clear(&outcomes[i]);
	for (size_t i = 0; i < setup->num_values; i++)
		variable_free(&variables[i]);
	pool_free(&preview.pool);
}

static void print_change(const char *display, const struct view *view, const struct change *change)
{
	const char *marks = change ? change->value.marks : NULL;

	if (!change || !change->value.text)
		printf("%s %.*sexpired=1\n", display,
		       (int)(last_name(view->property) - view->property), view->property);
	for (size_t i = 0; change && i < change->pairs.count; i++)
		print_pair(display, change->pairs.names[i], change->pairs.values[i]);
	if (marks && find_pair(&change->pairs, "status") == change->pairs.count)
		print_pair(display, "status", marks + strspn(marks, " "));
}

void preview_feed(const struct feed_setup *setup, char **pairs)
{
	struct preview preview = { &(struct variable){ "value", setup->source.scale }, 1 };
	struct change *change = NULL;
	const char *fault = NULL;
	struct value value;

	read_pairs(&preview, pairs);
	if (make_value(&preview, 0, &setup->source, &value))
		change = view_change(&setup->view, &value, &fault);
	if (fault)
		complain("the value is not shown: %s", fault);

	for (size_t i = 0; i < setup->num_displays; i++)
		print_change(setup->displays[i], &setup->view, change);
	change_drop(change);
	pool_free(&preview.pool);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a section [value NAME], and joining those that have one source. */
#include <stdlib.h>

#include "board/reading.h"
#include "buses/raw.h"
#include "common/tcp.h"
#include "common/words.h"

#define SCALE_HOLD_MS	2000
#define HOLD_PERIODS	3

char *begin_value(struct board_reading *reading, const struct key_line *line, char *name)
{
	struct board_setup *setup = reading->setup;
	size_t count = setup->num_values;
	const char *fault = judge_name(name);
	struct value_setup *value;

	if (!fault && find_variable(setup->variables, count, name, strlen(name)) < count)
		fault = "another value has that name";
	if (fault)
		return mistake_at(line, name, dup_text(fault));
	if (count == MAX_VALUES)
		return mistake_at(line, name,
				  format_text("a board has at most %d values", MAX_VALUES));

	value = pool_new(&setup->pool, sizeof(*value));
	*value = (struct value_setup){ keep_text(reading, line->origin), NO_SOURCE, NO_ADJUSTMENT };
	value->source.tap.number = count;
	value->source.reconnect = setup->reconnect;
	value->source.trusts_clock = setup->trusts_clock;
	setup->variables[count].name = keep_text(reading, name);
	setup->values[setup->num_values++] = value;

	return NULL;
}

char *take_value_key(struct board_reading *reading, const struct key_line *line)
{
	struct value_setup *value = reading->setup->values[reading->setup->num_values - 1];
	const char *text = keep_text(reading, line->value);
	int option = 0;
	char *error = read_key(&reading->given, line->key, text, &option);

	if (option && !strchr(VALUE_OPTIONS, option))
		error = format_text("%s does not say how a value is read", line->key);
	if (error || !option)
		return mistake_at(line, line->key, error);

	if (option == 'H' && is_same_text(text, "forever"))
		value->source.tap.hold_ms = FOREVER_MS;
	else
		error = take_value_option(&value->source, &value->adjustment, option, text);

	return mistake_at(line, line->value, error);
}

static bool are_alike(const char *one, const char *other)
{
	return one && other ? !(is_tcp(one) ? strcasecmp : strcmp)(one, other) : one == other;
}

static bool is_same_source(const struct source_setup *one, const struct source_setup *other)
{
	return are_alike(one->port.path, other->port.path) &&
	       are_alike(one->command, other->command) && are_alike(one->file, other->file);
}

static bool is_same_scale(const struct value_setup *one, const struct value_setup *other)
{
	if (!one->scale_name || !other->scale_name)
		return one->scale_name == other->scale_name;

	return one->source.scale == other->source.scale ||
	       !strcmp(one->scale_name, other->scale_name);
}

/* What only one of them says of the port holds for both. Gives NULL, or the key that differs. */
static const char *join(struct value_setup *host, struct value_setup *guest)
{
	struct source_setup *ours = &host->source, *its = &guest->source;
	struct tap **last = &ours->tap.next;

	ours->port.baud = ours->port.baud ?: its->port.baud;
	ours->port.format = ours->port.format ?: its->port.format;
	ours->modbus = ours->modbus ?: its->modbus;
	if (ours->polls != its->polls)
		return "register";
	if (!is_same_scale(host, guest))
		return "scale";
	if (its->port.baud && its->port.baud != ours->port.baud)
		return "baud";
	if (its->port.format && !is_same_text(its->port.format, ours->port.format))
		return "format";
	if (its->modbus && its->modbus != ours->modbus)
		return "modbus";

	while (*last)
		last = &(*last)->next;
	*last = &its->tap;
	guest->is_guest = true;

	return NULL;
}

static bool has_only_rtu_addresses(const struct source_setup *source)
{
	for (const struct tap *tap = &source->tap; tap; tap = tap->next)
		if (!tap->reg.address || tap->reg.address > MAX_ADDRESS)
			return false;

	return true;
}

static char *share_source(struct board_setup *setup, struct value_setup *value)
{
	size_t first = 0;
	const char *key;

	while (!is_same_source(&setup->values[first]->source, &value->source))
		first++;
	key = setup->values[first] == value ? NULL : join(setup->values[first], value);
	if (key)
		return format_text("%s: it has the source of %s, so both need the same '%s'",
				   value->origin, setup->variables[first].name, key);
	if (setup->values[first]->source.modbus == FORM_RTU &&
	    !has_only_rtu_addresses(&setup->values[first]->source))
		return format_text("%s: it shares 'modbus = rtu', so each address there is %s",
				   value->origin, "1 to 247");

	return NULL;
}

char *end_value(struct board_reading *reading)
{
	struct board_setup *setup = reading->setup;
	struct value_setup *value = setup->values[setup->num_values - 1];
	struct source_setup *source = &value->source;
	const char *clash = find_value_clash(source, &value->adjustment);
	struct tap *tap = &source->tap;
	char *error;

	if (!clash && !tap->hold_ms && !source->scale && !source->polls && !source->file)
		clash = "a value from lines needs 'hold', in seconds or as 'forever'";
	if (!clash && tap->hold_ms == FOREVER_MS && source->scale)
		clash = "'hold = forever' would keep a weight lit that the scale no longer sends";
	if (clash)
		return format_text("%s: %s", value->origin, clash);

	value->scale_name = reading->given.values['s'];
	setup->variables[tap->number].is_scale = source->scale;
	setup->variables[tap->number].is_file = source->file;
	/* Before the scale gives the line that the keys do not. */
	error = share_source(setup, value);
	finish_source(source);
	if (!tap->hold_ms)
		tap->hold_ms = source->scale ? SCALE_HOLD_MS :
					       HOLD_PERIODS * (int64_t)tap->every_ms;

	return error;
}

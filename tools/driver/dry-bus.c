// SPDX-License-Identifier: GPL-2.0-or-later
/* Takes a bus's settings and displays as the driver would, and sends nothing. */
#include <stdarg.h>

#include "common/memory.h"
#include "common/text.h"
#include "core/display.h"
#include "core/settings.h"
#include "driver/dry-bus.h"
#include "driver/dry-display.h"
#include "libleddisplay/internal.h"
#include "models/segments/segments.h"
#include "models/table.h"
#include "models/unit.h"

/* A Modbus write of a text, beyond its characters; and the reply. */
#define FRAME_OVERHEAD	13
#define REPLY_CHARS	8

struct dry_bus {
	struct ledd_settings settings;
	struct ledd_display **displays;
	size_t count;
	struct ledd_reason why;
};

static const char *verdict(const struct dry_bus *bus, int err)
{
	return err ? bus->why.text : NULL;
}

struct dry_bus *dry_bus_new(void)
{
	return allocated(calloc(1, sizeof(struct dry_bus)));
}

void dry_bus_free(struct dry_bus *bus)
{
	while (bus->count)
		dry_display_free(bus->displays[--bus->count]);
	free(bus->displays);
	free(bus);
}

/* Leaves @item pointing into @text, which it rewrites. */
static int read_setting(const char *name, char *text, struct ledd_item *item,
			struct ledd_reason *why)
{
	struct ledd_quote quote;

	for (item->prop = ledd_settings_folders->properties; item->prop->name; item->prop++)
		if (!strcmp(item->prop->name, name))
			return ledd_value_parse(item->prop, text, strlen(text), &item->value, why);

	return ledd_fail(why, -ENOENT, "there is no property %s", ledd_quote(&quote, name));
}

static int check_format(struct dry_bus *bus, const struct ledd_settings *settings,
			const struct ledd_unit *unit)
{
	if (!settings->format_chosen)
		return 0;

	return ledd_unit_check_format(unit, &settings->link.line.format, &bus->why);
}

const char *dry_bus_set(struct dry_bus *bus, const char *name, const char *value)
{
	struct ledd_settings draft = bus->settings;
	char *text = allocated(strdup(value));
	struct ledd_item item = { };
	struct ledd_change change = { .items = &item, .count = 1 };
	int err;

	err = read_setting(name, text, &item, &change.why) ?:
	      ledd_change_apply(&change, &draft.access);
	bus->why = change.why;
	for (size_t i = 0; i < bus->count && !err; i++)
		err = check_format(bus, &draft, bus->displays[i]->unit);
	if (!err)
		bus->settings = draft;
	free(text);

	return verdict(bus, err);
}

static int admit(struct dry_bus *bus, const struct ledd_unit *unit)
{
	int err = 0;

	for (size_t i = 0; i < bus->count && !err; i++)
		err = ledd_units_check_sharing(unit, bus->displays[i]->unit, &bus->why);

	return err ?: check_format(bus, &bus->settings, unit);
}

const char *dry_bus_add(struct dry_bus *bus, const char *line)
{
	struct ledd_display *display = dry_display_new(line, &bus->why);

	if (IS_ERR(display))
		return bus->why.text;
	if (admit(bus, display->unit)) {
		dry_display_free(display);
		return bus->why.text;
	}

	bus->displays = allocated(reallocarray(bus->displays, bus->count + 1, sizeof(display)));
	bus->displays[bus->count++] = display;

	return NULL;
}

const char *dry_bus_options(struct dry_bus *bus, size_t display)
{
	return bus->displays[display]->unit->options;
}

bool dry_model_is_modbus(const char *name)
{
	struct ledd_options options;
	struct ledd_reason why;

	return !ledd_options_begin(&options, name, &why) && options.model->framing == &ledd_rtu;
}

char *dry_options_without_label(const char *line)
{
	char *words = dup_text(line), *spelled = NULL;
	struct ledd_options options;
	struct ledd_reason why;

	if (!ledd_options_parse(&options, words, &why)) {
		struct ledd_state *state = new_zeroed(options.model->state_size);
		int label = ledd_options_find(&options, "label");
		struct ledd_unit *unit;

		options.values[label] = (struct ledd_option_value){ };
		unit = ledd_unit_new(&options, state, &why);
		if (!IS_ERR(unit)) {
			spelled = dup_text(unit->options);
			ledd_unit_free(unit);
		}
		free(state);
	}
	free(words);

	return spelled;
}

int dry_bus_find(const struct dry_bus *bus, const char *name)
{
	s64 address;

	for (size_t i = 0; i < bus->count; i++)
		if (*name && !strcmp(bus->displays[i]->unit->label, name))
			return i;
	for (size_t i = 0; i < bus->count; i++)
		if (!ledd_text_integer(name, &address) &&
		    bus->displays[i]->unit->address == address)
			return i;

	return -1;
}

const char *dry_bus_change(struct dry_bus *bus, size_t index, char *const *names,
			   char *const *texts, size_t count)
{
	struct leddisplay_values *values = allocated(alloc_values(count));
	int err = 0;

	values->count = 0;
	for (size_t i = 0; i < count && !err; i++)
		err = append_value(values, names[i], strlen(names[i]), texts[i]);
	if (err)
		strscpy(values->error, leddisplay_reason(), sizeof(values->error));
	else
		err = dry_display_judge(bus->displays[index], values);
	strscpy(bus->why.text, values->error, sizeof(bus->why.text));
	free(values);

	return verdict(bus, err);
}

static const struct ledd_state *state_of(const struct dry_bus *bus, size_t display)
{
	return ledd_sync_wanted(&bus->displays[display]->sync);
}

struct concerns {
	struct concern *list;
	size_t count;
	size_t display;		/* the one that is being judged */
};

__printf(3, 4)
static void add_concern(struct concerns *concerns, enum concern_kind kind, const char *format, ...)
{
	struct concern *concern;
	va_list args;

	concerns->list = allocated(reallocarray(concerns->list, concerns->count + 1,
						sizeof(*concern)));
	concern = &concerns->list[concerns->count++];
	*concern = (struct concern){ kind, concerns->display };

	va_start(args, format);
	vsnprintf(concern->text, sizeof(concern->text), format, args);
	va_end(args);
}

static void judge_menu_item(struct concerns *concerns, const struct ledd_unit *unit,
			    const char *offered, const char *word, const char *suffix)
{
	size_t len = strlen(word);

	if (!offered)
		return;
	for (const char *at = offered; (at = strstr(at, word)); at++)
		if ((at == offered || at[-1] == ' ') && (!at[len] || at[len] == ' '))
			return;

	add_concern(concerns, CONCERN_LINE,
		    "%s at address %u cannot be set to %s%s; its menu offers %s",
		    ledd_model_name(unit->model), unit->address, word, suffix, offered);
}

static void judge_menu(struct concerns *concerns, const struct ledd_settings *settings,
		       const struct ledd_unit *unit)
{
	const struct ledd_menu *menu = &unit->model->menu;
	const struct ledd_line *line = &settings->link.line;
	char baud[16];

	snprintf(baud, sizeof(baud), "%u", line->baud);
	if (settings->baud_chosen)
		judge_menu_item(concerns, unit, menu->bauds, baud, " baud");
	if (settings->format_chosen)
		judge_menu_item(concerns, unit, menu->formats, ledd_format_name(&line->format), "");
	if (menu->needs_address && !unit->address)
		add_concern(concerns, CONCERN_ADDRESS,
			    "%s cannot be set to address 0; its menu offers 1 to 255",
			    ledd_model_name(unit->model));
}

static bool is_digits(const char *text)
{
	return *text && !text[strspn(text, "0123456789")];
}

static void judge_label(struct concerns *concerns, const char *label)
{
	size_t len = strlen(label);

	if (len > 1 && *label == '\'' && label[len - 1] == '\'')
		add_concern(concerns, CONCERN_LABEL,
			    "the label %s keeps its quotes; only double quotes are taken off",
			    label);
	else if (is_digits(label) || (!strncmp(label, "bus", 3) && is_digits(label + 3)))
		add_concern(concerns, CONCERN_LABEL,
			    "the label %s reads as %s, so it cannot name its display", label,
			    is_digits(label) ? "a display's number" : "a bus");
}

/* About how long one update of a short text takes, with its reply and its silences. */
static ktime_t update_time(const struct ledd_line *line, const struct ledd_unit *unit)
{
	unsigned int chars = FRAME_OVERHEAD + min_t(unsigned int, unit->num_chars, SEG_MAX_DIGITS);
	bool is_answered = ledd_unit_is_answered(unit);

	return ledd_line_chars(line, chars + is_answered * REPLY_CHARS) +
	       (1 + is_answered) * ledd_line_t35(line, false);
}

/* If all that can expire have a busy writer, each has its turn once in a round of them all. */
static void judge_pace(struct concerns *concerns, const struct dry_bus *bus)
{
	u32 shortest_ms = U32_MAX;
	ktime_t round = 0;

	if (!bus->settings.baud_chosen || !bus->settings.format_chosen)
		return;

	for (size_t i = 0; i < bus->count; i++) {
		u32 expire_ms = state_of(bus, i)->periods.expire_ms[0];

		if (expire_ms)
			round += update_time(&bus->settings.link.line, bus->displays[i]->unit);
		if (expire_ms && expire_ms < shortest_ms) {
			shortest_ms = expire_ms;
			concerns->display = i;
		}
	}
	if (round > (s64)shortest_ms * NSEC_PER_MSEC)
		add_concern(concerns, CONCERN_PACE,
			    "at %u baud, updating every display takes about %lld ms, which is longer than expire-ms=%u",
			    bus->settings.link.line.baud, round / NSEC_PER_MSEC, shortest_ms);
}

/* A text that has to wait out a rest may expire first, and its dashes begin the next rest. */
static void judge_gap(struct concerns *concerns, const struct ledd_unit *unit, u32 expire_ms)
{
	if (expire_ms && expire_ms < 2U * unit->gap_ms)
		add_concern(concerns, CONCERN_PACE,
			    "address %u rests for %u ms after each frame, so expire-ms=%u may give only dashes; make it at least twice that",
			    unit->address, unit->gap_ms, expire_ms);
}

size_t dry_bus_concerns(const struct dry_bus *bus, struct concern **list)
{
	struct concerns concerns = { };
	struct ledd_reason why;

	for (; concerns.display < bus->count; concerns.display++) {
		const struct ledd_unit *unit = bus->displays[concerns.display]->unit;

		judge_menu(&concerns, &bus->settings, unit);
		judge_label(&concerns, unit->label);
		judge_gap(&concerns, unit,
			  state_of(bus, concerns.display)->periods.expire_ms[0]);
		if (ledd_unit_may_stay_lit(unit, state_of(bus, concerns.display), &why))
			add_concern(&concerns, CONCERN_STAYS_LIT, "%s", why.text);
		if (*unit->label && dry_bus_find(bus, unit->label) != concerns.display)
			add_concern(&concerns, CONCERN_SHARED_LABEL,
				    "two displays have the label %s", unit->label);
		for (size_t i = 0; i < bus->count; i++) {
			if (ledd_unit_may_overhear(unit, bus->displays[i]->unit, &why)) {
				add_concern(&concerns, CONCERN_CROSSTALK, "%s", why.text);
				break;
			}
		}
	}
	judge_pace(&concerns, bus);
	*list = concerns.list;

	return concerns.count;
}

static bool presets_digits(const struct ledd_model *model)
{
	for (const char *const *preset = model->presets; preset && *preset; preset += 2)
		if (!strcmp(*preset, "digits"))
			return true;

	return false;
}

const char *dry_model_facts(const char *name, struct model_facts *facts)
{
	static struct ledd_reason why;
	struct ledd_options options;
	const struct ledd_model *model;

	if (ledd_options_begin(&options, name, &why))
		return why.text;

	model = options.model;
	*facts = (struct model_facts){
		.name = ledd_model_name(model),
		.baud = model->line.baud,
		.varies_in_digits = ledd_options_find(&options, "digits") >= 0 &&
				    !presets_digits(model),
	};
	strscpy(facts->format, ledd_format_name(&model->line.format), sizeof(facts->format));

	return NULL;
}

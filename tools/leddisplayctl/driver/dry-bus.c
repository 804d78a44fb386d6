// SPDX-License-Identifier: GPL-2.0-or-later
/* Takes a bus's settings and displays as the driver would, and sends nothing. */
#include <stdarg.h>

#include "common/text.h"
#include "core/settings.h"
#include "driver/dry-bus.h"
#include "models/segments/segments.h"
#include "models/table.h"
#include "models/unit.h"
#include "text/report.h"

/* A Modbus write of a text, beyond its characters; and the reply. */
#define FRAME_OVERHEAD	13
#define REPLY_CHARS	8

struct dry_display {
	struct ledd_unit *unit;
	struct ledd_state *state;
};

struct dry_bus {
	struct ledd_settings settings;
	struct dry_display *displays;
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

static void free_display(struct dry_display *display)
{
	if (!IS_ERR_OR_NULL(display->unit))
		ledd_unit_free(display->unit);
	free(display->state);
}

void dry_bus_free(struct dry_bus *bus)
{
	while (bus->count)
		free_display(&bus->displays[--bus->count]);
	free(bus->displays);
	free(bus);
}

static bool find_in_folder(const struct ledd_folder *folder, u16 features, const char *path,
			   struct ledd_item *item)
{
	char own[LEDDISPLAY_NAME_SIZE];

	for (unsigned int i = 0; i < (folder->instances ?: 1); i++) {
		item->instance = folder->first + i;
		for (item->prop = folder->properties; item->prop->name; item->prop++) {
			if (folder->instances)
				snprintf(own, sizeof(own), "%s%u/%s", folder->name, item->instance,
					 item->prop->name);
			else
				snprintf(own, sizeof(own), "%s%s%s", folder->name ?: "",
					 folder->name ? "/" : "", item->prop->name);
			if (!strcmp(own, path) && !(item->prop->needs & ~features))
				return true;
		}
	}

	return false;
}

/* Leaves @item pointing into @text, which it rewrites. @tables ends in NULL. */
static int read_item(const struct ledd_folder *const *tables, u16 features, const char *path,
		     char *text, struct ledd_item *item, struct ledd_reason *why)
{
	struct ledd_quote quote;

	for (; *tables; tables++)
		for (const struct ledd_folder *folder = *tables; folder->properties; folder++)
			if (find_in_folder(folder, features, path, item))
				return ledd_value_parse(item->prop, text, strlen(text),
							&item->value, why);

	return ledd_fail(why, -ENOENT, "there is no property %s", ledd_quote(&quote, path));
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
	const struct ledd_folder *tables[] = { ledd_settings_folders, NULL };
	struct ledd_settings draft = bus->settings;
	char *text = allocated(strdup(value));
	struct ledd_item item;
	struct ledd_change change = { .items = &item, .count = 1 };
	int err;

	err = read_item(tables, 0, name, text, &item, &change.why) ?:
	      ledd_change_apply(&change, &draft.access);
	bus->why = change.why;
	for (size_t i = 0; i < bus->count && !err; i++)
		err = check_format(bus, &draft, bus->displays[i].unit);
	if (!err)
		bus->settings = draft;
	free(text);

	return verdict(bus, err);
}

static int make_display(struct dry_display *display, struct ledd_options *options,
			struct ledd_reason *why)
{
	display->state = allocated(calloc(1, options->model->state_size));
	display->unit = ledd_unit_new(options, display->state, why);

	return IS_ERR(display->unit) ? PTR_ERR(display->unit) : 0;
}

static int admit(struct dry_bus *bus, struct dry_display *display, char *line)
{
	struct ledd_options options;
	int err;

	err = ledd_options_parse(&options, line, &bus->why) ?:
	      make_display(display, &options, &bus->why);
	for (size_t i = 0; i < bus->count && !err; i++)
		err = ledd_units_check_sharing(display->unit, bus->displays[i].unit, &bus->why);

	return err ?: check_format(bus, &bus->settings, display->unit);
}

const char *dry_bus_add(struct dry_bus *bus, const char *line)
{
	char *words = allocated(strdup(line));
	struct dry_display display = { };
	int err = admit(bus, &display, words);

	free(words);
	if (err) {
		free_display(&display);
		return verdict(bus, err);
	}

	bus->displays = allocated(reallocarray(bus->displays, bus->count + 1, sizeof(display)));
	bus->displays[bus->count++] = display;

	return NULL;
}

const char *dry_bus_options(struct dry_bus *bus, size_t display)
{
	return bus->displays[display].unit->options;
}

bool dry_model_is_modbus(const char *name)
{
	struct ledd_options options;
	struct ledd_reason why;

	return !ledd_options_begin(&options, name, &why) && options.model->framing == &ledd_rtu;
}

char *dry_options_without_label(const char *line)
{
	char *words = allocated(strdup(line)), *spelled = NULL;
	struct dry_display display = { };
	struct ledd_options options;
	struct ledd_reason why;

	if (!ledd_options_parse(&options, words, &why)) {
		int label = ledd_options_find(&options, "label");

		options.values[label] = (struct ledd_option_value){ };
		if (!make_display(&display, &options, &why))
			spelled = allocated(strdup(display.unit->options));
	}
	free_display(&display);
	free(words);

	return spelled;
}

int dry_bus_find(const struct dry_bus *bus, const char *name)
{
	s64 address;

	for (size_t i = 0; i < bus->count; i++)
		if (*name && !strcmp(bus->displays[i].unit->label, name))
			return i;
	for (size_t i = 0; i < bus->count; i++)
		if (!ledd_text_integer(name, &address) && bus->displays[i].unit->address == address)
			return i;

	return -1;
}

/* The state keeps the text that a message would hide, since later changes are judged with that. */
static int check_message(struct dry_display *display, const struct ledd_state *state,
			 struct ledd_change *change)
{
	size_t size = display->unit->model->state_size;
	struct ledd_state *covered = memcpy(allocated(malloc(size)), state, size);
	int err = ledd_unit_cover(display->unit, covered, state, change);

	free(covered);

	return err;
}

static int apply(struct dry_display *display, struct ledd_change *change)
{
	const struct ledd_model *model = display->unit->model;
	struct ledd_state *draft = allocated(malloc(model->state_size));
	struct ledd_item *first = change->items;
	struct ledd_request unsent;
	struct ledd_access access = {
		first->prop, first->instance, .unit = display->unit, .state = draft,
		.why = &change->why,
	};
	int err;

	display->unit->nls = model->charset ? load_nls(model->charset) : NULL;
	memcpy(draft, display->state, model->state_size);

	if (first->prop->flags & LEDD_COMMAND)
		err = ledd_value_resolve(first->prop, ledd_property_max(first->prop, display->unit),
					 &first->value, access.why) ?:
		      first->prop->command(&access, &first->value, &unsent);
	else
		err = ledd_unit_apply(display->unit, draft, change);
	if (!err && change->message && change->message->value.len)
		err = check_message(display, draft, change);
	if (!err)
		swap(draft, display->state);

	unload_nls(display->unit->nls);
	display->unit->nls = NULL;
	free(draft);

	/* With no table, only the driver can tell. */
	return err == -ENOPKG ? 0 : err;
}

const char *dry_bus_change(struct dry_bus *bus, size_t index, char *const *names,
			   char *const *values, size_t count)
{
	struct dry_display *display = &bus->displays[index];
	const struct ledd_folder *tables[] = {
		display->unit->model->folders, ledd_unit_folders, NULL
	};
	struct ledd_item items[LEDDISPLAY_MAX_VALUES];
	struct ledd_change change = { .items = items };
	char *texts[LEDDISPLAY_MAX_VALUES];
	int err = 0;

	if (!count || count > LEDDISPLAY_MAX_VALUES)
		err = ledd_fail(&change.why, -EINVAL, "one change takes 1 to %d values",
				LEDDISPLAY_MAX_VALUES);

	for (size_t i = 0; i < count && !err; i++) {
		texts[change.count++] = allocated(strdup(values[i]));
		err = read_item(tables, display->unit->features, names[i], texts[i], &items[i],
				&change.why);
	}
	if (!err)
		err = ledd_change_check_access(&change) ?: apply(display, &change);

	bus->why = change.why;
	while (change.count)
		free(texts[--change.count]);

	return verdict(bus, err);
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
		u32 expire_ms = bus->displays[i].state->periods.expire_ms[0];

		if (expire_ms)
			round += update_time(&bus->settings.link.line, bus->displays[i].unit);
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
		const struct ledd_unit *unit = bus->displays[concerns.display].unit;

		judge_menu(&concerns, &bus->settings, unit);
		judge_label(&concerns, unit->label);
		judge_gap(&concerns, unit,
			  bus->displays[concerns.display].state->periods.expire_ms[0]);
		if (ledd_unit_may_stay_lit(unit, bus->displays[concerns.display].state, &why))
			add_concern(&concerns, CONCERN_STAYS_LIT, "%s", why.text);
		if (*unit->label && dry_bus_find(bus, unit->label) != concerns.display)
			add_concern(&concerns, CONCERN_SHARED_LABEL,
				    "two displays have the label %s", unit->label);
		for (size_t i = 0; i < bus->count; i++) {
			if (ledd_unit_may_overhear(unit, bus->displays[i].unit, &why)) {
				add_concern(&concerns, CONCERN_CROSSTALK, "%s", why.text);
				break;
			}
		}
	}
	judge_pace(&concerns, bus);
	*list = concerns.list;

	return concerns.count;
}

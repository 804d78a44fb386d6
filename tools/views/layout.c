// SPDX-License-Identifier: GPL-2.0-or-later
/* The rules of a board: who wins, what comes off, and whose page it is. */
#include "views/layout.h"

static bool can_set(const struct section *section, const struct property *property)
{
	return place_of(&section->settable, property) < section->settable.count;
}

/* One whose 'if' is missing may apply, so it keeps its turn and shows dashes in it. */
static bool has_turns(const struct section *section, const struct outcome *outcomes)
{
	return section->page_ms && outcomes[section->number].kind != DOES_NOT_APPLY;
}

static const struct section *page_after(const struct layout *layout, const struct outcome *outcomes,
					const struct section *page)
{
	const struct section *first = NULL;

	for (size_t i = 0; i < layout->num_sections; i++) {
		const struct section *each = layout->sections[i];

		if (!has_turns(each, outcomes))
			continue;
		if (page && each->number > page->number)
			return each;
		first = first ?: each;
	}

	return first;
}

void turn_pages(const struct layout *layout, const struct outcome *outcomes, struct turn *turn,
		int64_t now_ms)
{
	const int64_t lateness_ms = now_ms - turn->ends_ms, most_ms = 100;

	if (turn->page && has_turns(turn->page, outcomes) && lateness_ms < 0)
		return;

	turn->page = page_after(layout, outcomes, turn->page);
	if (!turn->page)
		return;

	/* Our own small delays do not add up, so two displays with the same pages stay in step. */
	if (lateness_ms < 0 || lateness_ms >= most_ms)
		turn->ends_ms = now_ms;
	turn->ends_ms += turn->page->page_ms;
}

struct draft {
	const struct properties *properties;
	struct contents *contents;
	/* A signal or marks, for which the last word is that of a section that lacks something. */
	bool is_in_doubt[LEDDISPLAY_MAX_VALUES];
};

static void put(struct draft *draft, const struct property *property, const char *value)
{
	size_t place = place_of(draft->properties, property);

	draft->contents->values[place] = value;
	draft->contents->is_off[place] = !value;
	draft->is_in_doubt[place] = false;
}

/* Marks are those of the text's own section, or of a later one. */
static void put_text(struct draft *draft, const struct property *text, const char *value)
{
	const struct properties *all = draft->properties;

	put(draft, text, value);
	for (size_t i = 0; i < all->count; i++)
		if (all->list[i]->role == MARKS && all->list[i]->text == text)
			put(draft, all->list[i], "");
}

static void apply(struct draft *draft, const struct section *section, char *const *values)
{
	const struct properties *own = &section->settable;

	for (size_t i = 0; i < own->count; i++)
		if (values[i] && own->list[i]->role == TEXT)
			put_text(draft, own->list[i], values[i]);
	for (size_t i = 0; i < own->count; i++)
		if (values[i] && own->list[i]->role != TEXT)
			put(draft, own->list[i], values[i]);
}

static void withdraw(struct draft *draft, const struct section *section)
{
	const struct properties *own = &section->settable;

	for (size_t i = 0; i < own->count; i++)
		if (own->list[i]->text)
			put_text(draft, own->list[i]->text, NULL);
	for (size_t i = 0; i < own->count; i++)
		if (own->list[i]->text && own->list[i]->role != TEXT)
			draft->is_in_doubt[place_of(draft->properties, own->list[i])] = true;
}

static bool any_can_set(const struct layout *layout, const struct property *property)
{
	for (size_t i = 0; i < layout->num_sections; i++)
		if (can_set(layout->sections[i], property))
			return true;

	return false;
}

void compose(const struct layout *layout, const struct outcome *outcomes,
	     const struct section *page, struct contents *contents)
{
	const struct properties *all = &layout->properties;
	struct draft draft = { all, contents };

	*contents = (struct contents){ };
	for (size_t i = 0; i < all->count; i++)
		if (all->list[i]->role == TEXT && any_can_set(layout, all->list[i]))
			put_text(&draft, all->list[i], NULL);

	for (size_t i = 0; i < layout->num_sections; i++) {
		const struct section *section = layout->sections[i];
		const struct outcome *outcome = &outcomes[section->number];

		if (section->page_ms && section != page)
			continue;
		if (outcome->kind == SETS)
			apply(&draft, section, outcome->values);
		else if (outcome->kind == LACKS)
			withdraw(&draft, section);
	}

	/* The text would be lit in a colour that nothing vouches for. */
	for (size_t i = 0; i < all->count; i++)
		if (draft.is_in_doubt[i] || contents->is_off[i] ||
		    (all->list[i]->role == SIGNAL && !contents->values[i]))
			put_text(&draft, all->list[i]->text, NULL);
}

static const struct section *find_loose(const struct layout *layout, const struct property *setting)
{
	bool all_pages_do = true, has_sure_page = false, only_pages_do = true;
	const struct section *first = NULL;

	for (size_t i = 0; i < layout->num_sections; i++) {
		const struct section *section = layout->sections[i];
		bool is_page = section->page_ms, always = always_sets(section, setting);

		if (always && !is_page && !section->condition)
			return NULL;
		if (!first && can_set(section, setting))
			first = section;
		all_pages_do &= always || !is_page;
		has_sure_page |= is_page && !section->condition;
		only_pages_do &= is_page || !can_set(section, setting);
	}

	return all_pages_do && (only_pages_do || has_sure_page) ? NULL : first;
}

const struct section *find_loose_setting(const struct layout *layout,
					 const struct property **setting)
{
	const struct section *section = NULL;

	for (size_t i = 0; i < layout->properties.count && !section; i++) {
		*setting = layout->properties.list[i];
		if ((*setting)->role != TEXT &&
		    !((*setting)->role == MARKS && any_can_set(layout, (*setting)->text)))
			section = find_loose(layout, *setting);
	}

	return section;
}

bool is_restless(const struct layout *layout)
{
	for (size_t i = 0; i < layout->num_sections; i++)
		if (layout->sections[i]->page_ms || layout->sections[i]->shows_time)
			return true;

	return false;
}

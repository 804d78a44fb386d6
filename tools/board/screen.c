// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A display gets all that is new as one change. If the driver refuses that, each group goes alone,
 * so that only the one at fault loses its text.
 *
 * The display's own refusal comes later, and does not say of what. So each group that was on its
 * way is a suspect, and loses its text. The suspects are then sent again one at a time.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "board/screen.h"
#include "common/log.h"
#include "displays/texts.h"
#include "driver/properties.h"

#define RETRY_MS	2000
#define MIN_REPEAT_MS	20
#define ALL_GROUPS	SIZE_MAX

struct news {
	struct pairs pairs;
	size_t places[LEDDISPLAY_MAX_VALUES];
};

static const struct property *property_at(const struct screen *screen, size_t place)
{
	return screen->layout->properties.list[place];
}

static size_t count_of(const struct screen *screen)
{
	return screen->layout->properties.count;
}

static size_t group_of(const struct screen *screen, size_t place)
{
	const struct property *text = property_at(screen, place)->text;

	return text ? place_of(&screen->layout->properties, text) : place;
}

static void note_sent(struct slot *slot, const char *value)
{
	free(slot->sent);
	slot->sent = dup_text(value);
}

static void forget_group(struct screen *screen, size_t group)
{
	for (size_t place = 0; place < count_of(screen); place++)
		if (group_of(screen, place) == group)
			note_sent(&screen->slots[place], NULL);
	screen->slots[group].is_off = false;
}

static void take_off(struct screen *screen, size_t place)
{
	const struct property *text = property_at(screen, place);
	struct slot *slot = &screen->slots[place];

	if (text->role != TEXT || slot->is_off)
		return;

	slot->is_off = is_change_taken(take_text_off(screen->display, text->name, NULL));
	note_sent(slot, NULL);
}

static void refuse(struct screen *screen, size_t group, const char *reason)
{
	const struct property *property = property_at(screen, group);
	struct slot *slot = &screen->slots[group];

	if (strcmp(reason, slot->complaint))
		complain("%s: %s is not %s: %s", screen->display->title, property->spelling,
			 property->role == TEXT ? "shown" : "set", reason);
	snprintf(slot->complaint, sizeof(slot->complaint), "%s", reason);
	take_off(screen, group);
}

static int64_t repeat_time(const struct slot *slot)
{
	if (!slot->sent || !slot->expire_ms)
		return NEVER;

	return slot->sent_ms + MAX(slot->expire_ms / REPEATS_PER_EXPIRY, MIN_REPEAT_MS);
}

static bool differs(const struct slot *slot, const char *value)
{
	return value && (!slot->sent || strcmp(slot->sent, value));
}

static bool has_news(const struct screen *screen, const struct contents *contents, size_t place)
{
	const struct property *property = property_at(screen, place);
	const struct slot *slot = &screen->slots[place];
	bool is_new = differs(slot, contents->values[place]);

	if (property->role == MARKS)
		return contents->values[place] && display_access(screen->display, property->name) &&
		       (is_new || has_news(screen, contents, group_of(screen, place)));
	if (property->role != TEXT)
		return is_new;
	if (contents->is_off[place])
		return !slot->is_off && text_can_come_off(screen->display, property->name);

	return is_new || (contents->values[place] && repeat_time(slot) <= now_ms());
}

static bool gather(const struct screen *screen, const struct contents *contents, size_t only,
		   struct news *news)
{
	news->pairs.count = 0;
	for (size_t place = 0; place < count_of(screen); place++) {
		const struct property *property = property_at(screen, place);
		size_t group = group_of(screen, place);
		bool is_off = contents->is_off[place];

		if ((only != ALL_GROUPS && group != only) || screen->slots[group].retry_ms ||
		    !has_news(screen, contents, place))
			continue;
		news->places[news->pairs.count] = place;
		add_pair(&news->pairs, is_off ? property->expired : property->name,
			 is_off ? "1" : contents->values[place]);
	}

	return news->pairs.count;
}

/* A light band keeps the segments that a write does not name, and those would be an old value. */
static int set_whole(struct display *display, struct pairs pairs)
{
	size_t band = find_pair(&pairs, "band/segments");
	char *whole = band < pairs.count ? format_text("all:off %s", pairs.values[band]) : NULL;
	int err;

	if (whole)
		pairs.values[band] = whole;
	err = display_set(display, &pairs);
	free(whole);

	return err;
}

/* False if the driver refuses it, and then nothing has changed. */
static bool send_news(struct screen *screen, const struct contents *contents,
		      const struct news *news)
{
	if (!is_change_taken(set_whole(screen->display, news->pairs)))
		return false;

	for (size_t i = 0; i < news->pairs.count; i++) {
		size_t place = news->places[i];
		struct slot *slot = &screen->slots[place];

		note_sent(slot, contents->values[place]);
		slot->is_off = contents->is_off[place];
		slot->sent_ms = now_ms();
		screen->slots[group_of(screen, place)].is_unconfirmed = true;
	}
	display_await(screen->display);

	return true;
}

static void send_groups_alone(struct screen *screen, const struct contents *contents)
{
	struct news news;

	for (size_t group = 0; group < count_of(screen); group++)
		if (gather(screen, contents, group, &news) && !send_news(screen, contents, &news))
			refuse(screen, group, screen->display->reason);
}

int64_t screen_show(struct screen *screen, const struct contents *contents)
{
	int64_t due_ms = NEVER;
	struct news news;

	if (gather(screen, contents, ALL_GROUPS, &news)) {
		/* First, so that the fate of the change before is not laid at this one's door. */
		display_check(screen->display);
		if (gather(screen, contents, ALL_GROUPS, &news) &&
		    !send_news(screen, contents, &news))
			send_groups_alone(screen, contents);
	}

	for (size_t place = 0; place < count_of(screen); place++)
		if (contents->values[place])
			due_ms = MIN(due_ms, repeat_time(&screen->slots[place]));

	return due_ms;
}

static void review_text(struct screen *screen, size_t place)
{
	const char *name = property_at(screen, place)->name;
	struct slot *slot = &screen->slots[place];

	slot->expire_ms = text_expire_ms(screen->display, name);
	/* Someone else has lit it again, or the display has refused its dashes. */
	if (slot->is_off && !text_is_off(screen->display, name))
		slot->is_off = false;
	if (slot->retry_ms)
		take_off(screen, place);
}

void screen_review(struct screen *screen)
{
	struct slot *first = NULL;

	display_check(screen->display);
	for (size_t place = 0; place < count_of(screen); place++) {
		struct slot *slot = &screen->slots[place];

		if (property_at(screen, place)->role == TEXT)
			review_text(screen, place);
		if (slot->retry_ms && (!first || slot->retry_ms < first->retry_ms))
			first = slot;
	}

	if (screen->on_trial && screen->on_trial->is_unconfirmed)
		return;
	screen->on_trial = first && first->retry_ms <= now_ms() ? first : NULL;
	if (screen->on_trial)
		first->retry_ms = 0;
}

bool screen_take_result(struct screen *screen, int err, const char *reason)
{
	const struct slot *on_trial = screen->on_trial;
	bool has_forgotten = false;

	if (err && !display_has_refused(screen->display, err))
		return false;
	if (on_trial && !on_trial->is_unconfirmed)
		on_trial = NULL;

	for (size_t group = 0; group < count_of(screen); group++) {
		struct slot *slot = &screen->slots[group];

		if (!slot->is_unconfirmed)
			continue;
		slot->is_unconfirmed = false;
		if (!err) {
			if (!slot->is_off)
				slot->complaint[0] = '\0';
			continue;
		}

		/* The driver takes the rest of a change back too, so the innocent go again. */
		forget_group(screen, group);
		has_forgotten = true;
		if (on_trial && slot != on_trial)
			continue;
		slot->retry_ms = now_ms() + (on_trial ? RETRY_MS : 0);
		refuse(screen, group, reason);
	}
	screen->on_trial = NULL;

	return has_forgotten;
}

static void warn_of_text(struct screen *screen, const struct property *text)
{
	if (!text_can_come_off(screen->display, text->name))
		complain("%s: %s cannot be taken off, so a value there can stay lit",
			 screen->display->title, text->spelling);
	else if (!text_expire_ms(screen->display, text->name))
		complain("%s has no expire_ms for %s, so that stays lit if this feed ends",
			 screen->display->title, text->spelling);
}

void screen_open(struct screen *screen, struct display *display)
{
	char *model = leddisplay_get(display->handle, "model");

	screen->display = display;
	for (size_t place = 0; place < count_of(screen); place++)
		if (property_at(screen, place)->role == TEXT)
			warn_of_text(screen, property_at(screen, place));
	if (model && model_wears(model) && is_restless(screen->layout))
		complain("%s: " WEARS_OUT, display->title);
	free(model);
	screen_review(screen);
}

void screen_close(struct screen *screen)
{
	for (size_t place = 0; place < count_of(screen); place++)
		free(screen->slots[place].sent);
	display_free(screen->display);
	*screen = (struct screen){ screen->layout };
}

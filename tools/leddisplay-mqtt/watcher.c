// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a display's states: after each write, when they change, and now and then regardless. */
#include <stdlib.h>
#include <string.h>

#include "broker.h"
#include "displays/errand.h"
#include "watcher.h"

#define LOOK_MS		1000
#define REPEAT_MS	10000
/* In a flood of writes, the states follow no faster than this. */
#define REST_MS		50

/* Behind another program's command. */
#define MAX_WAITING	64

#define ALL_STATES	(STATE_BIT(STATES) - 1)

struct waiting_change {
	struct attempt attempt;
	struct watcher *watcher;
	struct pairs *pairs;
};

struct watcher {
	struct display *display;
	const struct watcher_listener *listener;
	void *owner;

	char *told[STATES];
	char *error;			/* yet to be told */
	unsigned int owed;		/* to be told when next read, even if unchanged */
	unsigned int written;		/* and owed once the display has answered */
	unsigned int unanswered;	/* how many writes that is, counted up to 2 */
	int64_t read_at, owe_at;
	struct wake next_look;
	unsigned int num_waiting;
};

/* What a display lacks, or cannot say now, is NULL and is not told. */
static void tell(struct watcher *watcher, enum state state, const char *value)
{
	char **told = &watcher->told[state];

	if (!value || (*told && !strcmp(*told, value) && !(watcher->owed & STATE_BIT(state))))
		return;

	watcher->owed &= ~STATE_BIT(state);
	free(*told);
	*told = dup_text(value);
	watcher->listener->tell(watcher->owner, state, value);
}

/* Availability comes last, so that a display that is back never has its old text. */
static void take_settings(void *owner, char *const *values)
{
	struct watcher *watcher = owner;

	for (enum state state = 0; state < SETTABLE_STATES; state++)
		tell(watcher, state, values[state]);
	tell(watcher, STATE_AVAILABILITY, watcher->display->is_offline ? OFFLINE : ONLINE);
}

static void look(void *context)
{
	struct watcher *watcher = context;

	wake_after(&watcher->next_look, LOOK_MS);
	if (broker_is_behind())
		return;

	if (now_ms() >= watcher->owe_at) {
		watcher->owed = ALL_STATES;
		watcher->owe_at = now_ms() + REPEAT_MS;
	}

	if (watcher->error)
		watcher->listener->tell(watcher->owner, STATE_ERROR, watcher->error);
	free(watcher->error);
	watcher->error = NULL;

	for (enum state state = STATE_HEALTH; state <= STATE_SHOWN; state++) {
		char *value = leddisplay_get(watcher->display->handle, state_names[state]);

		tell(watcher, state, value);
		free(value);
	}
	tell(watcher, STATE_PRESENCE, ONLINE);

	/* A value is not told before its result. But in a flood, each write puts that off. */
	if (watcher->unanswered == 1 || watcher->display->errand)
		return;
	watcher->read_at = now_ms();
	display_read(watcher->display, state_names, SETTABLE_STATES);
}

static void look_soon(void *context)
{
	struct watcher *watcher = context;

	wake_after(&watcher->next_look, watcher->read_at + REST_MS - now_ms());
}

static void take_result(void *owner, int err, const char *reason)
{
	struct watcher *watcher = owner;

	if (err) {
		free(watcher->error);
		watcher->error = dup_text(*reason ? reason : strerror(err));
	}
	watcher->owed |= watcher->written;
	watcher->written = 0;
	watcher->unanswered = 0;
	look_soon(watcher);
}

static void lose_display(void *owner)
{
	struct watcher *watcher = owner;

	watcher->listener->go(watcher->owner);
}

static const struct display_listener display_listener = {
	.go = lose_display,
	.news = look_soon,
	.result = take_result,
	.read = take_settings,
};

struct watcher *watcher_new(struct loop *loop, struct display *display,
			    const struct watcher_listener *listener, void *owner)
{
	struct watcher *watcher = new_zeroed(sizeof(*watcher));

	*watcher = (struct watcher){
		display, listener, owner, .next_look = { loop, look, watcher },
	};
	display_listen(display, loop, &display_listener, watcher);
	look_soon(watcher);

	return watcher;
}

static void free_change(struct waiting_change *change)
{
	display_withdraw(change->watcher->display, &change->attempt);
	change->watcher->num_waiting--;
	free(change->pairs);
	free(change);
}

void watcher_free(struct watcher *watcher)
{
	while (watcher->display->attempts)
		free_change(watcher->display->attempts->owner);
	wake_cancel(&watcher->next_look);
	display_free(watcher->display);
	for (enum state state = 0; state < STATES; state++)
		free(watcher->told[state]);
	free(watcher->error);
	free(watcher);
}

/* With @is_on_its_way, the outcome is still to be told. */
static void follow(struct watcher *watcher, const struct pairs *pairs, bool is_on_its_way)
{
	unsigned int states = 0;

	for (enum state state = 0; state < SETTABLE_STATES; state++)
		if (find_pair(pairs, state_names[state]) < pairs->count)
			states |= STATE_BIT(state);

	if (!is_on_its_way) {
		watcher->owed |= states;
		look_soon(watcher);
		return;
	}

	watcher->written |= states;
	watcher->unanswered += watcher->unanswered < 2;
	display_await(watcher->display);
}

static bool attempt_change(void *context)
{
	struct waiting_change *change = context;
	struct watcher *watcher = change->watcher;
	int err = display_set_at_once(watcher->display, change->pairs);

	if (err == EAGAIN)
		return false;

	/* For a display that is offline, the driver keeps the values. */
	if (!err || err == EHOSTDOWN)
		follow(watcher, change->pairs, !err);
	if (err)
		watcher->listener->tell(watcher->owner, STATE_ERROR, watcher->display->reason);
	free_change(change);

	return true;
}

static bool is_outdated_by(const struct pairs *older, const struct pairs *newer)
{
	for (size_t i = 0; i < older->count; i++)
		if (find_pair(newer, older->names[i]) == newer->count)
			return false;

	return true;
}

/* The latest wins, so the oldest change goes that a later one, or @newest, sets all of again. */
static bool make_room(struct watcher *watcher, const struct pairs *newest)
{
	for (struct attempt *each = watcher->display->attempts; each; each = each->next) {
		struct waiting_change *older = each->owner;
		bool is_outdated = is_outdated_by(older->pairs, newest);

		for (struct attempt *later = each->next; later; later = later->next) {
			const struct waiting_change *newer = later->owner;

			is_outdated |= is_outdated_by(older->pairs, newer->pairs);
		}
		if (is_outdated) {
			free_change(older);
			return true;
		}
	}

	return false;
}

char *watcher_set(struct watcher *watcher, const struct pairs *pairs)
{
	struct waiting_change *change;

	if (watcher->num_waiting == MAX_WAITING && !make_room(watcher, pairs))
		return format_text("%d commands are waiting while the sign is being cleared",
				   MAX_WAITING);

	change = new_zeroed(sizeof(*change));
	*change = (struct waiting_change){ { attempt_change, change }, watcher, dup_pairs(pairs) };
	watcher->num_waiting++;
	display_attempt(watcher->display, &change->attempt);

	return NULL;
}

void watcher_repeat(struct watcher *watcher, int delay_ms)
{
	watcher->owe_at = now_ms() + delay_ms;
}

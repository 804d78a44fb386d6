/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Following one display's states, and publishing those that are news. */
#ifndef LEDDISPLAY_MQTT_WATCHER_H
#define LEDDISPLAY_MQTT_WATCHER_H

#include "displays/display.h"
#include "names.h"

struct watcher_listener {
	void (*tell)(void *owner, enum state state, const char *value);
	/* The display has gone. It frees the watcher. */
	void (*go)(void *owner);
};

/* Takes over @display, which others may use until watcher_free(). */
struct watcher *watcher_new(struct loop *loop, struct display *display,
			    const struct watcher_listener *listener, void *owner);
void watcher_free(struct watcher *watcher);

/* Gives NULL, or as a new string why it is refused at once. A later failure is a state. */
char *watcher_set(struct watcher *watcher, const struct pairs *pairs);
/* Has every state told again, once @delay_ms are over. */
void watcher_repeat(struct watcher *watcher, int delay_ms);

#endif

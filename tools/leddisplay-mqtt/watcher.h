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

/* These STATE_BIT()s have been written. With @is_on_its_way, the outcome is still to be told. */
void watcher_follow(struct watcher *watcher, unsigned int states, bool is_on_its_way);
/* Has every state told again, once @delay_ms are over. */
void watcher_repeat(struct watcher *watcher, int delay_ms);

#endif

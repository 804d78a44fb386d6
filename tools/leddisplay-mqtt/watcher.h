/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A thread for each display does all that may wait for its wire, so that none holds up another. */
#ifndef LEDDISPLAY_MQTT_WATCHER_H
#define LEDDISPLAY_MQTT_WATCHER_H

#include <leddisplay.h>

#include "names.h"

struct watcher;

/*
 * Takes over @display, which others may use until watcher_stop(). @news_fd is an eventfd, which is
 * raised when there is something to take.
 */
struct watcher *watcher_start(struct leddisplay *display, int news_fd);
/* It does not wait for the thread. */
void watcher_stop(struct watcher *watcher);

/* These STATE_BIT()s have been written. With @is_on_its_way, the outcome is still to be told. */
void watcher_follow(struct watcher *watcher, unsigned int states, bool is_on_its_way);
/* Has every state told again, once @delay_ms are over. */
void watcher_repeat(struct watcher *watcher, int delay_ms);

/* The latest of each state since the last call, as a new string, or NULL. */
void watcher_take(struct watcher *watcher, char *news[STATES]);

#endif

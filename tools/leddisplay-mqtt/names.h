/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The names that others see. Each function that gives a string gives a new one. */
#ifndef LEDDISPLAY_MQTT_NAMES_H
#define LEDDISPLAY_MQTT_NAMES_H

#include "config.h"

/* A display's topics, in the order in which they are published. */
enum state {
	STATE_TEXT,
	STATE_MESSAGE,
	STATE_COLOR,
	STATE_BLINK,
	STATE_BRIGHTNESS,
	STATE_HEALTH,
	STATE_SHOWN,
	STATE_PRESENCE,
	STATE_AVAILABILITY,
	STATE_ERROR,
	STATES
};

/* Those before it are what has been set. */
#define SETTABLE_STATES	STATE_HEALTH
#define STATE_BIT(state)	(1U << (state))

#define ONLINE	"online"
#define OFFLINE	"offline"

extern const char *const state_names[STATES];

/* @text as one level of a topic. */
char *topic_level(const char *text);

/* leddisplay/HOST/@rest */
char *host_topic(const struct config *config, const char *rest);
/* leddisplay/HOST/@label/@rest */
char *display_topic(const struct config *config, const char *label, const char *rest);

/*
 * For Home Assistant. No two pairs of host and label share one. The ID of the label "" begins
 * all of this host's, and no other's.
 */
char *device_id(const struct config *config, const char *label);
/* The way back: @text is the label's part of an ID, up to any slash. */
char *unescape_label(const char *text);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A board's hold on one display: sending what has changed, repeating texts, and refusals. */
#ifndef BOARD_SCREEN_H
#define BOARD_SCREEN_H

#include "displays/display.h"
#include "views/layout.h"

/* One property. A text with its marks and signals is a group, and so is any other setting. */
struct slot {
	char *sent;		/* NULL if the display does not have one of ours */

	/* The rest is only of the first of a group: the text, or that setting. */
	bool is_off;		/* by us */
	int64_t sent_ms;
	long long expire_ms;
	bool is_unconfirmed;
	int64_t retry_ms;	/* 0 unless it may be what the display has refused */
	char complaint[LEDDISPLAY_ERROR_SIZE];
};

struct screen {
	const struct layout *layout;
	struct display *display;	/* NULL while it is away */
	struct slot slots[LEDDISPLAY_MAX_VALUES];
	struct slot *on_trial;		/* was such a suspect, and is being sent again */
};

/* Takes over @display, which has nothing of ours. */
void screen_open(struct screen *screen, struct display *display);
void screen_close(struct screen *screen);

/* Sends what is new or due. Gives the time at which a text is next due, or NEVER. */
int64_t screen_show(struct screen *screen, const struct contents *contents);

/* Now and then, before that: it looks at what may have changed on the display's side. */
void screen_review(struct screen *screen);

/* What its display tells. After true, call screen_show(). */
bool screen_take_result(struct screen *screen, int err, const char *reason);

#endif

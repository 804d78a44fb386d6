/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The properties that can come off: "text", an area's text, a light band's segments and "message".
 * Here @property is in the driver's spelling.
 */
#ifndef DISPLAYS_TEXTS_H
#define DISPLAYS_TEXTS_H

#include "displays/display.h"

/* A text that is to stay is repeated so many times within its expire_ms. */
#define REPEATS_PER_EXPIRY	3

/* That spelling. False if it is too long. */
bool name_of_text(char property[LEDDISPLAY_NAME_SIZE], const char *spelling);

bool text_can_come_off(const struct display *display, const char *property);

bool text_is_off(struct display *display, const char *property);

/* As it is now. 0 is never. */
long long text_expire_ms(struct display *display, const char *property);

/* The shortest among the texts of @pairs, and whether one of those is off, by whichever cause. */
long long texts_expire_ms(struct display *display, const struct pairs *pairs);
bool any_text_is_off(struct display *display, const struct pairs *pairs);

/* Adds the pairs that do the next. They point into @name. */
void add_taking_off(const struct display *display, struct pairs *pairs, const char *property,
		    const char *marks, char name[LEDDISPLAY_NAME_SIZE]);

/* As its expiry would, and with @marks unless they are NULL. Gives what display_set() does. */
int take_text_off(struct display *display, const char *property, const char *marks);

/* Adds @marks to a change, unless they are NULL, it has its own, or the display has none. */
void add_marks(const struct display *display, struct pairs *pairs, const char *marks);

#endif

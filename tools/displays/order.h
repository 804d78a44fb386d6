/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a client over the network asks a display to hold, and what it may ask. No I/O. */
#ifndef DISPLAYS_ORDER_H
#define DISPLAYS_ORDER_H

#include <stdbool.h>

#include "common/pairs.h"

#define MAX_ORDER_SIZE		16384
#define DEFAULT_PROPERTIES	"text message color blink brightness"
#define NOT_A_LIST		"properties is a list of names, as in 'text color area*/text'"

struct order {
	struct pairs pairs;		/* with names in the driver's spelling */
	char names[LEDDISPLAY_MAX_VALUES][LEDDISPLAY_NAME_SIZE];
	struct json_object *document;	/* holds the values, if they came as JSON */
	bool is_forbidden;		/* it was refused for a name, and not for its form */
};

/*
 * From the value of a key "properties", which may have wildcards. Gives a new string for the
 * calls below, or NULL if it is no such list.
 */
char *read_allowed(const char *list);
bool is_allowed(const char *allowed, const char *name);

/*
 * @name is that of the one property, or NULL for several as JSON. @payload has a NUL after its @len
 * bytes, and must last as long as @order. Gives NULL, or the reason for a refusal as a new string.
 * Either way @order is to be freed.
 */
char *order_parse(struct order *order, const char *allowed, const char *name, const char *payload,
		  size_t len);
void order_free(struct order *order);

struct display;

/* Gives NULL, or as a new string that it has a command. Those act once, and make a writer wait. */
char *refuse_commands(struct order *order, const struct display *display);

#endif

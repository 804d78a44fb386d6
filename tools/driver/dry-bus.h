/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A bus with no port, judged by the driver's own parsers and models. Each call
 * that can fail returns NULL, or the driver's sentence, which lasts until the next.
 */
#ifndef DRIVER_DRY_BUS_H
#define DRIVER_DRY_BUS_H

#include <stdbool.h>
#include <stddef.h>

struct dry_bus;

enum concern_kind {
	CONCERN_LINE,		/* the display's menu does not offer the bus's speed or format */
	CONCERN_ADDRESS,	/* nor its address */
	CONCERN_CROSSTALK,	/* it may take a neighbour's frame for its own */
	CONCERN_LABEL,		/* its label has quotes in it, or reads as a bus or a number */
	CONCERN_SHARED_LABEL,
	CONCERN_STAYS_LIT,	/* it has an expiry, and cannot take its text off */
	CONCERN_PACE,		/* the wire is too slow for the expiries on it */
};

struct concern {
	enum concern_kind kind;
	size_t display;		/* counted from 0, in the order of dry_bus_add() */
	char text[256];
};

/* Until baud and word_format are set, the line is unknown and nothing is held against it. */
struct dry_bus *dry_bus_new(void);
void dry_bus_free(struct dry_bus *bus);

/* As writing @value to the bus's file @name, such as "baud". */
const char *dry_bus_set(struct dry_bus *bus, const char *name, const char *value);

/* As writing to new_display. */
const char *dry_bus_add(struct dry_bus *bus, const char *line);

/* What the display's file "options" would say. */
const char *dry_bus_options(struct dry_bus *bus, size_t display);

/* As dry_bus_options() would spell @line if it had no label: a new string, or NULL if refused. */
char *dry_options_without_label(const char *line);

/* The display with that label or else that address, or -1. */
int dry_bus_find(const struct dry_bus *bus, const char *name);

/* As one LEDDISPLAY_SET on that display. */
const char *dry_bus_change(struct dry_bus *bus, size_t display, char *const *names,
			   char *const *values, size_t count);

/* What the driver accepts although it is unlikely to work. The caller frees the array. */
size_t dry_bus_concerns(const struct dry_bus *bus, struct concern **concerns);

struct model_facts {
	const char *name;
	unsigned int baud;	/* from the factory */
	char format[sizeof("8N1")];
	bool varies_in_digits;
};

/* @name is in any spelling. */
const char *dry_model_facts(const char *name, struct model_facts *facts);

/* Then its address 0 is a broadcast, and does not mean that it has none. */
bool dry_model_is_modbus(const char *name);

#endif

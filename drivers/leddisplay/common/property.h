/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A property is one named value of a display or a bus. It is described once,
 * and becomes both a sysfs file and a name for the ioctls.
 */
#ifndef LEDD_PROPERTY_H
#define LEDD_PROPERTY_H

#include <linux/bitmap.h>
#include <linux/bits.h>
#include <linux/types.h>

#include "common/reason.h"
#include "common/state.h"

struct ledd_change;
struct ledd_node;
struct ledd_request;
struct ledd_ticket;
struct ledd_unit;

enum ledd_type {
	LEDD_BOOL,
	LEDD_INT,
	LEDD_COUNT,	/* an integer that only grows */
	LEDD_LEVEL,	/* an integer that may be given in percent */
	LEDD_LATENCY,	/* an integer, or "auto" */
	LEDD_ENUM,
	LEDD_WORDS,	/* keywords and numbers, which reach set() in one spelling */
	LEDD_TEXT,	/* the user's own UTF-8 */
};

#define LEDD_COMMAND	BIT(0)	/* acts once and is never replayed */
#define LEDD_LIVE	BIT(1)	/* reading asks the display */
#define LEDD_LOCAL	BIT(2)	/* the driver's own: writing sends nothing */
#define LEDD_CONTENT	BIT(3)	/* a text, whose number is its instance */
#define LEDD_SENSOR	BIT(4)	/* its file belongs to hwmon */
#define LEDD_OF_TEXT	BIT(5)	/* it says something of the text of its instance */
#define LEDD_SHOWN	BIT(6)	/* it is read from what the display has acknowledged */

struct ledd_value {
	s64 number;
	bool percent;
	bool automatic;
	/* Setting: ends in a NUL at @len. Getting: empty, with room for LEDDISPLAY_TEXT_SIZE. */
	char *text;
	size_t len;
};

/* What a property's callbacks work on. */
struct ledd_access {
	const struct ledd_property *prop;
	unsigned int instance;		/* of a repeated folder: the 3 of area3 */
	struct ledd_node *node;		/* the core's display or bus */
	struct ledd_unit *unit;
	struct ledd_state *state;
	struct ledd_change *change;	/* the one that is being applied, if any */
	bool live;			/* the display has just been asked */
	bool takes_last_read;		/* where no user has written the value */
	struct ledd_reason *why;
};

/**
 * struct ledd_property - describes one property
 * @name: the name of its file
 * @type: an enum ledd_type
 * @flags: LEDD_COMMAND and the others above
 * @needs: it exists only on a display that has all these features
 * @id: for the callbacks, usually a register
 * @mask: for the callbacks, usually the bits within that register
 * @min: the lowest number, and the one that the first of @choices stands for
 * @max: the highest number
 * @limit: gives @max where that depends on the display
 * @choices: an enumeration's words, ending in NULL
 * @get: reads it; NULL if it is write-only
 * @set: changes the state. For a display's command, applies what the command did.
 * @command: builds the frame of a display's command
 */
struct ledd_property {
	const char *name;
	u8 type;
	u8 flags;
	u16 needs;
	u16 id;
	u16 mask;
	s32 min;
	s32 max;
	int (*limit)(const struct ledd_unit *unit);
	const char *const *choices;
	int (*get)(const struct ledd_access *access, struct ledd_value *value);
	int (*set)(const struct ledd_access *access, const struct ledd_value *value);
	int (*command)(const struct ledd_access *access, const struct ledd_value *value,
		       struct ledd_request *request);
};

/* Properties that share a directory. Arrays of either end in an empty element. */
struct ledd_folder {
	const char *name;		/* NULL for the device's own directory */
	unsigned int instances;		/* above 0, it repeats with a number after its name */
	const struct ledd_property *properties;
	unsigned int first;		/* the instance of one that does not repeat */
};

/* One property of a display or a bus, with a value to set or room to get it. */
struct ledd_item {
	const struct ledd_property *prop;
	unsigned int instance;
	bool no_frame;		/* getting it gives the driver's copy */
	struct ledd_value value;
};

/**
 * struct ledd_change - values to be set together, all or none
 * @items: the values, which setting may cut up
 * @count: how many
 * @ticket: follows the change in place of a caller that will not wait; or NULL
 * @at_once: it fails with EAGAIN if another change or a command is under way
 * @parts: those of a display's state that it writes, once it has been applied
 * @texts: likewise a bit for each text
 * @taken_off: a bit for each text that it ends
 * @message: the item that sets or clears the message; or NULL
 * @failed: on failure, the index of the item at fault, or @count
 * @why: on failure, the reason
 */
struct ledd_change {
	struct ledd_item *items;
	unsigned int count;
	struct ledd_ticket *ticket;
	bool at_once;
	DECLARE_BITMAP(parts, LEDD_MAX_PARTS);
	u16 texts;
	u16 taken_off;
	const struct ledd_item *message;
	unsigned int failed;
	struct ledd_reason why;
};

/* Every set() of a display says which parts it writes. */
static inline void ledd_touch(const struct ledd_access *access, unsigned int part)
{
	if (access->change)
		__set_bit(part, access->change->parts);
}

/* Whether a message hides it. */
static inline bool ledd_item_is_of_first_text(const struct ledd_item *item)
{
	return (item->prop->flags & (LEDD_CONTENT | LEDD_OF_TEXT)) && !item->instance;
}

static inline bool ledd_property_is_text(const struct ledd_property *prop)
{
	return prop->type == LEDD_WORDS || prop->type == LEDD_TEXT;
}

static inline bool ledd_property_is_writable(const struct ledd_property *prop)
{
	return prop->set || prop->command;
}

int ledd_property_max(const struct ledd_property *prop, const struct ledd_unit *unit);
int ledd_value_parse(const struct ledd_property *prop, char *bytes, size_t len,
		     struct ledd_value *value, struct ledd_reason *why);
int ledd_value_resolve(const struct ledd_property *prop, int max, struct ledd_value *value,
		       struct ledd_reason *why);
bool ledd_change_is_local(const struct ledd_change *change);
int ledd_change_check_access(struct ledd_change *change);
int ledd_change_apply(struct ledd_change *change, struct ledd_access *access);
void ledd_value_spell(const struct ledd_property *prop, struct ledd_value *value);
__printf(2, 3) void ledd_value_print(struct ledd_value *value, const char *format, ...);

#endif

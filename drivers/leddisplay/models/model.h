/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A model checks a wanted state and turns it into frames. It takes no lock and
 * reads no clock: the core calls it for one display at a time.
 */
#ifndef LEDD_MODEL_H
#define LEDD_MODEL_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "common/property.h"
#include "common/state.h"
#include "link/frame.h"
#include "models/options.h"
#include "port/line.h"

struct nls_table;

/* What a display, as configured, can do. Properties name the ones they need. */
#define LEDD_HAS_REPLIES	BIT(0)
#define LEDD_HAS_REFRESH	BIT(1)
#define LEDD_HAS_EXPIRY		BIT(2)
#define LEDD_HAS_SCROLL		BIT(3)
#define LEDD_HAS_MARKS		BIT(4)
#define LEDD_HAS_NO_MARKS	BIT(5)
#define LEDD_HAS_BRIGHTNESS	BIT(6)
#define LEDD_HAS_COLOR		BIT(7)
#define LEDD_HAS_BLINK		BIT(8)
#define LEDD_HAS_ALARM		BIT(9)
#define LEDD_HAS_POINTS		BIT(10)
#define LEDD_HAS_OWN_LEVEL	BIT(11)	/* a brightness that it picks by itself */

/* The weighing marks, as the status file takes them for a number. */
#define LEDD_MARK_UNIT		GENMASK(2, 0)
#define LEDD_MARK_G		1
#define LEDD_MARK_KG		2
#define LEDD_MARK_T		3
#define LEDD_MARK_MINUS		BIT(3)
#define LEDD_MARK_STABLE	BIT(4)
#define LEDD_MARK_NET		BIT(5)
#define LEDD_MARK_UNDER		BIT(6)
#define LEDD_MARK_OVER		BIT(7)

enum ledd_link_state {
	LEDD_UNKNOWN,
	LEDD_ONLINE,
	LEDD_OFFLINE,
	LEDD_UNCONFIRMED,
};

/* The first that applies counts. */
enum ledd_health {
	LEDD_IS_STALE,
	LEDD_IS_OFFLINE,
	LEDD_IS_REFUSING,
	LEDD_HAS_FAULT,
	LEDD_HAS_EXPIRED,
	LEDD_IS_UNKNOWN,
	LEDD_IS_UNCONFIRMED,
	LEDD_IS_OK,
};

/* What decides whether a display can share a line. */
struct ledd_markers {
	const char *needs_8_bits;	/* what does, for a sentence; NULL if 7 will do */
	u16 end;			/* the last byte of a one-way frame, or its last two */
	const u8 *start;		/* what its frames start with, or NULL */
	u8 start_len;
	bool lacks_address;		/* so it takes every frame */
	bool lacks_start;		/* so it takes all since the last end for its frame */
	bool lacks_checksum;		/* so it can find a frame within another protocol's */
};

/* One display, as its model sees it. The model's own structure starts with this one. */
struct ledd_unit {
	const struct ledd_model *model;
	const char *label;
	const char *options;		/* the line that would add it again */
	struct nls_table *nls;		/* the model's character set, once loaded */
	const struct ledd_framing *framing;
	struct ledd_markers markers;
	u8 address;
	u8 link;			/* an enum ledd_link_state, which the core keeps */
	u8 health;			/* an enum ledd_health, likewise */
	bool lacks_dashes;		/* no frame is sure to take a text off */
	u16 features;
	u16 num_chars;
	u16 parts;			/* how many its state has */
	u16 text_part;			/* which holds the first text */
	u16 text_offset;		/* that text in a state, without the settings of its part */
	u16 text_size;			/* all zeros there is no text */
	u16 lights;			/* the bits of texts that have no characters, as a band */
	u16 timeout_ms;			/* for a reply; 0 for the bus's */
	u16 gap_ms;			/* the rest that it needs after a frame */
	bool fault;			/* as the display reports */
	bool has_restarted;		/* the last reply showed that; the core clears it */
	unsigned int watchdog_ms;	/* it blanks after so long without a frame, if known */
};

enum ledd_kind {
	LEDD_CONTENTS,	/* what it is there to show, and is tried for ever */
	LEDD_SETTING,	/* may be stored, and is left alone if it keeps failing */
	LEDD_CHECK,	/* holds nothing: the reads that find out what the display has lost */
};

#define LEDD_NO_REGISTER	0xffff

/* What a part is. */
struct ledd_role {
	u8 kind;
	u16 text;	/* the bit of the text that it holds, if any */
	u16 address;	/* of a setting's register, for sentences; or LEDD_NO_REGISTER */
	u8 stand_ins;	/* a bit for each enum ledd_stand_in whose setting it holds */
	u8 area;	/* the number of that text, or of the one that those settings go with */
};

/* Bringing the display to one part of a state. That part stays the same until the pass ends. */
struct ledd_pass {
	const struct ledd_state *state;
	unsigned int part;
	bool is_late;	/* the round's other parts have had their place */
};

/* Something to be read from a display, over as many frames as it takes. */
struct ledd_query {
	struct ledd_access access;	/* the property, or no property for... */
	struct leddisplay_dots *dots;	/* ...a dot map */
	unsigned int cursor;		/* the model's; starts at 0 */
};

/**
 * struct ledd_model_ops - a model's behaviour
 * @sends_all: every round sends the text, and so serves as a refresh
 * @configure: reads the options, and sets up the unit and its first state
 * @role: describes a part. A round takes them in their order.
 * @copy: copies what one part holds of the model's own
 * @check: says whether a state can be shown after a change, which is NULL for a
 *	command; optional
 * @expire: replaces the text of an instance by dashes, as set() would; optional
 *	where there is one text, and frames heed state->expired
 * @spell: gives the text of an acknowledged state as it is lit; optional where
 *	that is what the property reads
 * @due: when the text needs a pass though nothing has changed; optional
 * @begin: starts a pass. With @refresh, repeat or verify what the display holds.
 * @next: builds the pass's next frame, the same one until @done is called, with
 *	blink, color and alarm as ledd_setting() gives them.
 *	Returns 1 for a frame; 0 when there is none left; -EAGAIN if other parts
 *	must come first; -ESTALE, once, if the display has lost the setting;
 *	or another error to refuse the part. A sentence in @why becomes
 *	last_error, even without an error.
 * @query: like @next, for a query; needed if any property is LEDD_LIVE
 * @done: takes the reply to the last frame, whatever its verdict. Returns true
 *	if the pass or the query can carry on in spite of an objection.
 * @forget: the display may hold anything
 * @can_restore: whether a pass can bring back the first text of @state, an older one
 */
struct ledd_model_ops {
	bool sends_all;
	int (*configure)(struct ledd_unit *unit, struct ledd_state *state,
			 struct ledd_options *options, struct ledd_reason *why);
	struct ledd_role (*role)(const struct ledd_unit *unit, unsigned int part);
	void (*copy)(const struct ledd_unit *unit, unsigned int part, struct ledd_state *to,
		     const struct ledd_state *from);
	int (*check)(const struct ledd_unit *unit, struct ledd_state *state,
		     const struct ledd_change *change, struct ledd_reason *why);
	void (*expire)(const struct ledd_access *access);
	int (*spell)(const struct ledd_access *access, struct ledd_value *value);
	ktime_t (*due)(const struct ledd_unit *unit, const struct ledd_state *state);
	void (*begin)(struct ledd_unit *unit, const struct ledd_pass *pass, bool refresh,
		      ktime_t now);
	int (*next)(struct ledd_unit *unit, const struct ledd_pass *pass,
		    struct ledd_request *request, struct ledd_reason *why);
	int (*query)(struct ledd_unit *unit, struct ledd_query *query,
		     struct ledd_request *request);
	bool (*done)(struct ledd_unit *unit, const struct ledd_pass *pass,
		     const struct ledd_reply *reply);
	void (*forget)(struct ledd_unit *unit);
	bool (*can_restore)(const struct ledd_unit *unit, const struct ledd_state *state);
};

/* What a display can be set to, as words between blanks. NULL where its manual is silent. */
struct ledd_menu {
	const char *bauds;
	const char *formats;
	bool needs_address;
};

/**
 * struct ledd_model - one display protocol
 * @compatible: its device-tree name; what follows the comma is its short name
 * @summary: which display and protocol it is
 * @line: the line that a bus takes from it, unless somebody has chosen one
 * @menu: the lines and addresses that it offers
 * @framing: how its frames travel, unless its options say otherwise
 * @has_dots: @ops->query hands out dot maps
 * @options: the table of those that it takes, beyond those that all take; optional
 * @presets: a name and a default for some of them, in turn, ending in NULL; optional
 * @charset: the NLS table that its text needs. Text that needs it while it is
 *	not loaded gives -ENOPKG; the core then loads it and tries again.
 * @unit_size: the size of its unit
 * @state_size: the size of its state
 * @folders: its properties, of which the very first is its text
 * @ops: its behaviour
 * @data: for @ops
 */
struct ledd_model {
	const char *compatible;
	const char *summary;
	struct ledd_line line;
	struct ledd_menu menu;
	const struct ledd_framing *framing;
	bool has_dots;
	const struct ledd_option *options;
	const char *const *presets;
	const char *charset;
	size_t unit_size;
	size_t state_size;
	const struct ledd_folder *folders;
	const struct ledd_model_ops *ops;
	const void *data;
};

static inline bool ledd_unit_is_answered(const struct ledd_unit *unit)
{
	return ledd_is_answered(unit->framing, unit->address);
}

static inline const char *ledd_model_name(const struct ledd_model *model)
{
	return ledd_short_name(model->compatible);
}

static inline unsigned int ledd_model_max_address(const struct ledd_model *model)
{
	return model->framing->max_address;
}

#endif

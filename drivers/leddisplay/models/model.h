/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A model checks a wanted state and turns it into frames. It takes no lock and
 * keeps no time: the core calls it for one display at a time.
 */
#ifndef LEDD_MODEL_H
#define LEDD_MODEL_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "common/property.h"
#include "link/frame.h"
#include "link/line.h"
#include "models/options.h"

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
#define LEDD_HAS_ALARM		BIT(8)	/* and blinking */
#define LEDD_HAS_POINTS		BIT(9)

/* The weighing marks, laid out like SEM's CONFIGS byte. */
#define LEDD_MARK_UNIT		GENMASK(2, 0)
#define LEDD_MARK_G		1
#define LEDD_MARK_KG		2
#define LEDD_MARK_T		3
#define LEDD_MARK_MINUS		BIT(3)
#define LEDD_MARK_STABLE	BIT(4)
#define LEDD_MARK_NET		BIT(5)
#define LEDD_MARK_UNDER		BIT(6)
#define LEDD_MARK_OVER		BIT(7)

#define LEDD_NO_MARKER		(-1)

/* One display, as its model sees it. The model's own structure starts with this one. */
struct ledd_unit {
	const struct ledd_model *model;
	u8 address;
	u16 features;
	unsigned int num_chars;
	int end_marker;			/* the last byte of its frames, or LEDD_NO_MARKER */
	bool lacks_start_marker;	/* so it takes all since that byte for its frame */
	bool needs_bit_7;		/* its markers do */
	bool lacks_checksum;		/* so it can find a frame within another protocol's */
	bool may_ignore_expiry;		/* how to tell it so is unconfirmed */
	bool has_told_size;		/* at any time, even if it has been away since */
	bool text_replaced;		/* some of a user's text has overwritten its own */
	bool fault;			/* as the display reports */
	unsigned int watchdog_ms;	/* it blanks after so long without a frame, if known */
	struct nls_table *nls;		/* the model's character set, once loaded */
};

struct ledd_scroll {
	bool active;		/* set by check() */
	unsigned int position;	/* the core counts it up */
	ktime_t next_step;	/* 0 until the core has sent the first position */
};

/* All that users have asked of a display. The model's own state starts with this one. */
struct ledd_state {
	u32 refresh_ms;
	u32 expire_ms;
	u32 scroll_step_ms;
	bool expired;
	u8 marks;
	ktime_t text_written;	/* in boot time, which counts sleep; 0 before the first text */
	struct ledd_scroll scroll;
};

/* Something to be read from a display, over as many frames as it takes. */
struct ledd_query {
	struct ledd_access access;	/* the property, or no property for... */
	struct leddisplay_dots *dots;	/* ...a dot map */
	unsigned int cursor;		/* the model's; starts at 0 */
};

/**
 * struct ledd_model_ops - a model's behaviour
 * @configure: reads the options, and sets up the unit and its first state
 * @check: says whether a state, as a whole, can be shown; optional
 * @expire: replaces the text by dashes; optional where frames heed state->expired
 * @begin: starts a pass, which brings the display to @state; @state then stays
 *	the same until the pass ends. With @refresh, repeat or verify what it holds.
 * @next: builds the pass's next frame. Returns 1 for a frame, 0 when there is
 *	none left, or an error. Gives the same frame until @done is called.
 * @query: like @next, for a query; needed if any property is LEDD_LIVE
 * @done: takes the reply to the last frame: NULL if none came, or an exception.
 *	Returns true if the model can carry on in spite of that exception.
 * @forget: the display may hold anything; optional
 * @prune: drops the values that lie beyond the size that the display has
 *	reported, and returns whether there were any; optional
 */
struct ledd_model_ops {
	int (*configure)(struct ledd_unit *unit, struct ledd_state *state,
			 const struct ledd_options *options, struct ledd_reason *why);
	int (*check)(const struct ledd_unit *unit, struct ledd_state *state,
		     struct ledd_reason *why);
	void (*expire)(struct ledd_unit *unit, struct ledd_state *state);
	void (*begin)(struct ledd_unit *unit, const struct ledd_state *state, bool refresh);
	int (*next)(struct ledd_unit *unit, const struct ledd_state *state,
		    struct ledd_request *request, struct ledd_reason *why);
	int (*query)(struct ledd_unit *unit, struct ledd_query *query,
		     struct ledd_request *request);
	bool (*done)(struct ledd_unit *unit, const struct ledd_state *state,
		     const struct ledd_reply *reply);
	void (*forget)(struct ledd_unit *unit);
	bool (*prune)(struct ledd_unit *unit, struct ledd_state *state);
};

/**
 * struct ledd_model - one display protocol
 * @compatible: its device-tree name; what follows the comma is its short name
 * @line: the factory's line settings
 * @modbus: it speaks Modbus RTU, as against one-way frames
 * @seven_bits: it can be set to 7 data bits
 * @has_dots: @ops->query hands out dot maps
 * @options: the LEDD_OPTION() bits that it takes, beyond those that all take
 * @charset: the NLS table that its text needs. Text that needs it while it is
 *	not loaded gives -ENOPKG; the core then loads it and tries again.
 * @unit_size: the size of its unit
 * @state_size: the size of its state
 * @folders: its properties
 * @ops: its behaviour
 * @data: for @ops
 */
struct ledd_model {
	const char *compatible;
	struct ledd_line line;
	bool modbus;
	bool seven_bits;
	bool has_dots;
	u32 options;
	const char *charset;
	size_t unit_size;
	size_t state_size;
	const struct ledd_folder *folders;
	const struct ledd_model_ops *ops;
	const void *data;
};

const char *ledd_model_name(const struct ledd_model *model);
const struct ledd_model *ledd_model_find(const char *name);
int ledd_unit_check_format(const struct ledd_unit *unit, const struct ledd_format *format,
			   struct ledd_reason *why);
int ledd_unit_check_neighbour(const struct ledd_unit *unit, const struct ledd_unit *other,
			      struct ledd_reason *why);
int ledd_model_configure(struct ledd_unit *unit, struct ledd_state *state,
			 const struct ledd_options *options, struct ledd_reason *why);

#endif

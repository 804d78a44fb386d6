/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A display: what users want it to show, against what it has acknowledged.
 *
 * Each change makes a new generation of the wanted state. A pass takes a
 * snapshot and sends it, in as many frames as the model needs. A later pass
 * covers all the generations before it, so the latest value wins and nothing
 * queues up.
 */
#ifndef LEDD_DISPLAY_H
#define LEDD_DISPLAY_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "bus/bus.h"
#include "core/node.h"
#include "models/model.h"

enum ledd_link_state {
	LEDD_UNKNOWN,
	LEDD_ONLINE,
	LEDD_OFFLINE,
	LEDD_UNCONFIRMED,
};

/* What the status file says. */
struct ledd_status {
	u8 link;
	bool expired;
	bool fault;
	u8 marks;
};

/**
 * struct ledd_ticket - follows one generation to the display; covered by its lock
 * @link: in the display's tickets, until the value is shown or given up
 * @generation: which
 * @result: -EINPROGRESS, then what the write returns
 * @refused: this generation, or one that the ticket followed earlier, was refused
 */
struct ledd_ticket {
	struct list_head link;
	u64 generation;
	int result;
	bool refused;
};

struct ledd_job;

struct ledd_display {
	struct ledd_node node;
	struct ledd_client client;
	struct ledd_bus *bus;		/* not to be touched once the node is gone */
	unsigned int bus_number;
	struct list_head sibling;	/* covered by the master's config_lock */
	const char *label;
	struct hrtimer expiry_timer;
	struct work_struct expiry_work;

	/* Keeps changes back while a command that resets the state is under way. */
	struct mutex change_lock;

	/* Covers everything below, what the pointers lead to, and node.gone. */
	struct mutex lock;
	struct ledd_unit *unit;
	struct ledd_state *wanted;
	struct ledd_state *sending;	/* the snapshot of the pass */
	struct ledd_state *accepted;	/* what a refusal goes back to */
	u64 wanted_generation;
	u64 sending_generation;
	u64 accepted_generation;
	u64 text_generation;		/* the one that brought the wanted text */
	u64 unsized_generation;		/* the last from before the display told its size */
	struct list_head tickets;
	struct list_head jobs;
	struct ledd_job *job;		/* the one that has begun */
	ktime_t refreshed;
	u8 link;
	u8 expired_passes;		/* in a row, up to a few */
	struct ledd_status announced;
	bool in_pass;
	bool pass_advanced;		/* it has had a frame acknowledged */
	bool pass_owed;			/* one is due though nothing has changed */
	bool astray;			/* it may show something other than @accepted */
	bool repairing;			/* the pass, begun or owed, is for @accepted */
	bool left_alone;		/* there is nothing to refresh */
	bool was_refused;		/* the last pass was, and a newer value has its try */
};

#define to_display(n)	container_of(n, struct ledd_display, node)

/* For the front ends. */
extern const char *const ledd_link_names[];

void ledd_ticket_init(struct ledd_ticket *ticket);
int ledd_display_await(struct ledd_display *display, struct ledd_ticket *ticket);
void ledd_display_drop_ticket(struct ledd_display *display, struct ledd_ticket *ticket);
int ledd_display_read_dots(struct ledd_display *display, struct leddisplay_dots *dots);

/* For the module. */
int ledd_displays_init(void);
void ledd_displays_exit(void);

/* For the master. */
struct ledd_display *ledd_display_alloc(struct ledd_bus *bus, struct device *parent,
					const struct ledd_options *options,
					struct ledd_reason *why);
int ledd_display_add(struct ledd_display *display);
void ledd_display_del(struct ledd_display *display);
void ledd_display_distrust(struct ledd_display *display);

/* Between the display's own files. These take the lock... */
extern const struct ledd_client_ops ledd_display_client_ops;
extern const struct ledd_folder ledd_display_folders[];

int ledd_display_get(struct ledd_node *node, struct ledd_item *item, struct ledd_reason *why);
int ledd_display_set(struct ledd_node *node, struct ledd_change *change);

/* ...and these need it held. The two that ask the display drop it while they wait. */
struct ledd_access ledd_display_access(struct ledd_display *display, const struct ledd_item *item,
				       struct ledd_state *state, struct ledd_reason *why);
struct ledd_status ledd_display_status(const struct ledd_display *display);
int ledd_display_check_reachable(const struct ledd_display *display, struct ledd_reason *why);
void ledd_display_forget(struct ledd_display *display);
void ledd_display_update(struct ledd_display *display);
void ledd_display_settle(struct ledd_display *display, u64 generation, int result, bool kept);

int ledd_job_read(struct ledd_display *display, struct ledd_item *item, struct ledd_reason *why);
int ledd_job_command(struct ledd_display *display, struct ledd_item *item, struct ledd_reason *why);
bool ledd_job_begin(struct ledd_display *display);
bool ledd_job_next(struct ledd_display *display, struct ledd_request *request);
bool ledd_job_done(struct ledd_display *display, const struct ledd_reply *reply);
void ledd_job_fail(struct ledd_display *display, int err, const struct ledd_reason *why);
void ledd_job_fail_all(struct ledd_display *display, int err, const struct ledd_reason *why);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What is right, judged from outside: by what writers are told and what the displays are sent. It
 * sees nothing of the driver's state. Texts are numbered in the order of their writes, and so are
 * messages.
 */
#ifndef WALK_ORACLE_H
#define WALK_ORACLE_H

#include "panels.h"

#define FIRST_TEXT	100
#define FIRST_MESSAGE	500
#define MOST_WRITES	200
#define MESSAGE_MS	1500
#define INVARIANTS	8

enum outcome { TAKEN, REQUEST_LOST, REPLY_LOST, REFUSED, FAILING, BUSY, OUTCOMES };

/* One change, or those of one descriptor, from the start until the writer is told. */
struct change {
	int text;		/* or 0 */
	int message;		/* or 0 */
	int level_write;	/* which write to the setting it is, from 1; or 0 */
	bool waits;
	int under;		/* the message that hid its text when it was written; or 0 */
	bool is_still_hidden;	/* that message was up when its writer was told */
	int result;
	u8 turned_down;		/* TEXT and LEVEL, if a frame for that has been meanwhile */
};

struct text {
	ktime_t written;
	bool is_over;		/* an orderly end has ended it */
	bool is_withdrawn;	/* its writer was told of a refusal, and it cannot be lit */
};

struct oracle {
	const char *broken;
	int expire_ms;
	bool may_dash;			/* something has happened that can explain dashes */

	int last_text;
	struct text texts[MOST_WRITES];
	int acknowledged;		/* the newest text that was */
	int kept;			/* the newest that a writer was told is, */
	int kept_until;			/* and the newest that may be kept in its place */
	int replaced;			/* the newest before a message, or before "expired" */
	int taken_off;			/* the newest before "expired" */

	int last_message;
	ktime_t message_written[MOST_WRITES];
	int message_acknowledged;
	int message_ended;		/* the newest that a writer or an orderly end has */

	int level_writes;
	u8 levels[MOST_WRITES];		/* by write */
	int level_acknowledged;		/* the level itself; 0 before the first */
	bool is_level_doubtful;		/* a frame for it has failed since one was taken */

	bool has_stand_in;
	bool had_stand_in;
	int lit;			/* what the last acknowledged frame of a text has left */

	bool neighbour_waits;
	int frames_ahead;		/* the subject's, since then */
};

extern struct oracle oracle;
extern const char *const invariants[INVARIANTS];

/* What users do, and what they are told. */
void oracle_set_expiry(int ms);
void oracle_set_stand_in(bool is_on);
void oracle_begin(struct change *change, int about, bool waits, int level);
void oracle_begin_message(struct change *change);
void oracle_end_message(void);
void oracle_take_off(void);
void oracle_leave(bool is_final);
void oracle_end(const struct change *change);

/* The subject's frames. */
void oracle_frame(int would_show, int would_set, bool takes_several);
void oracle_outcome(enum outcome outcome, int about, int text, int level, struct change *changes,
		    size_t count);

/* The neighbour. Any frame of the subject's is one ahead of it. */
void oracle_neighbour_written(void);
void oracle_frame_ahead(void);
void oracle_neighbour_served(void);

/* At the end of a sequence. */
void oracle_quick(bool has_returned);
void oracle_lapsed(int level);
void oracle_calm(bool is_settled, int shown, int read, int level, int level_read);
void oracle_left(bool has_left, int shown);

#endif

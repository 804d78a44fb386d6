/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a feed's bytes come from: standard input, a port, or a process of ours. */
#ifndef LEDDISPLAYCTL_INPUT_H
#define LEDDISPLAYCTL_INPUT_H

#include <stdbool.h>
#include <stdnoreturn.h>
#include <sys/types.h>

#include "sources/child.h"
#include "sources/parity.h"

#define INPUT_CHUNK	4096

#define RIVAL_MESSAGE \
	"%s: another program reads this port and takes some of its bytes; nothing is shown until it stops"

struct input {
	const char *path;	/* a tty or tcp://; NULL for standard input or a child */
	unsigned int baud;	/* 0, and a NULL format, leave that as the port has it */
	const char *format;
	struct child child;	/* its work is NULL if there is none */

	int child_status;	/* after it has been closed */
	int fd;			/* -1 while the port is away */
	int watch;		/* for other readers of the port */
	bool has_rival;		/* one has taken bytes since the read before */
	struct parity parity;
	unsigned int pieces;	/* in which the input has come, counted up to 2 */
	unsigned int mark_len;	/* how much of the tty's mark for a damaged byte has come */
};

/* Whether we open it ourselves, and so can open it again. */
static inline bool input_is_ours(const struct input *input)
{
	return input->path || input->child.work;
}

/* Whether a serial line is behind it, which ran before we listened and can lose bytes. */
bool input_is_wire(const struct input *input);

const char *input_name(const struct input *input);

/* Gives NULL, or with errno a reason that may pass, such as no port. Exits on any other. */
const char *input_open(struct input *input);
void input_close(struct input *input);

/* Exits with a @reason that input_open() has just given. The second does both. */
noreturn void input_give_up(const struct input *input, const char *reason);
void input_must_open(struct input *input);

/* After a change of @baud or @format. */
bool input_set_line(struct input *input);

/* Until it has something to read, or for so long. */
void input_wait(const struct input *input, int timeout_ms);

/* Never waits. Gives how many bytes have come, which may be none, or -1 at the end. */
ssize_t input_read(struct input *input, char bytes[INPUT_CHUNK]);

/* To the port, if there is one. At most INPUT_CHUNK bytes. */
void input_send(struct input *input, const char *bytes, size_t len);

/* A file is not: what it holds does not age. */
bool input_is_live(const struct input *input);

/*
 * Whether the input may have ended in the middle of what its source meant to send.
 * A child must have been closed.
 */
bool input_may_be_cut(const struct input *input);

#endif

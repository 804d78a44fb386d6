/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A descriptor that gives bytes: a serial port, a converter's connection, or a pipe. */
#ifndef SOURCES_INPUT_H
#define SOURCES_INPUT_H

#include <stdbool.h>
#include <sys/types.h>

#include "common/log.h"
#include "sources/parity.h"

#define INPUT_CHUNK	4096

#define RIVAL_MESSAGE \
	"%s: another program reads this port and takes some of its bytes; nothing is shown until it stops"

struct port {
	const char *path;	/* a tty or tcp://; NULL for a pipe */
	unsigned int baud;	/* 0, and a NULL format, leave that as the port has it */
	const char *format;
};

/* One that is all zeros is closed. */
struct input {
	struct port port;
	bool is_open;
	int fd;
	struct tty *tty;	/* NULL unless it is a serial port */
	int watch;		/* of that, for other readers */
	bool has_rival;		/* one has taken bytes since the read before */
	bool has_failed;	/* a pipe's end was an error */
	struct parity parity;
	unsigned int pieces;	/* in which a pipe's bytes have come, counted up to 2 */
	unsigned int mark_len;	/* how much of the tty's mark for a damaged byte has come */
	char denial[128];
};

/*
 * Gives NULL, or with errno the reason. The port keeps the line that it is given, unless it
 * @is_borrowed.
 */
const char *input_open_tty(struct input *input, const struct port *port, bool is_borrowed);
/* Takes over the socket of a converter, or else a pipe. */
void input_adopt(struct input *input, const struct port *port, int fd);
void input_close(struct input *input);

/* Of that errno, or ENOTCONN for a converter. */
bool port_may_come(int err);
enum exit_code port_exit_code(int err);

/* After a change of the speed or the format. */
bool input_set_line(struct input *input);

/* Never waits. Gives how many bytes have come, which may be none, or -1 at the end. */
ssize_t input_read(struct input *input, char bytes[INPUT_CHUNK]);

/* To the port, if there is one. At most INPUT_CHUNK bytes. */
void input_send(struct input *input, const char *bytes, size_t len);

/* Whether a serial line is behind it, which ran before we listened and can lose bytes. */
bool input_is_wire(const struct input *input);

/* A file is not: what it holds does not age. */
bool input_is_live(const struct input *input);

/* Whether it may have ended in the middle of what its source meant to send. */
bool input_may_be_cut(const struct input *input);

#endif

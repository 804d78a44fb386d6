/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A port moves bytes and sets the line. It knows nothing of what they mean. */
#ifndef LEDD_PORT_H
#define LEDD_PORT_H

#include <linux/types.h>

#include "port/line.h"

struct ktermios;
struct tty_struct;

/**
 * struct ledd_port - an open serial port
 * @write: takes bytes to send without waiting, and returns how many
 * @tty: both kinds of port end in one
 */
struct ledd_port {
	int (*write)(struct ledd_port *port, const u8 *bytes, size_t len);
	struct tty_struct *tty;
};

/* All of these may sleep. */
const char *ledd_port_name(const struct ledd_port *port);
void ledd_port_get_line(struct ledd_port *port, struct ledd_line *line);
int ledd_port_set_line(struct ledd_port *port, const struct ledd_line *line,
		       struct ledd_reason *why);
size_t ledd_port_unsent(struct ledd_port *port);
void ledd_port_discard(struct ledd_port *port);
void ledd_port_catch_up(struct ledd_port *port);

bool ledd_port_is_behind(struct ledd_port *port);
void ledd_termios_line(const struct ktermios *termios, struct ledd_line *line);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* A port moves bytes and sets the line. It knows nothing of what they mean. */
#ifndef LEDD_PORT_H
#define LEDD_PORT_H

#include <linux/kconfig.h>
#include <linux/types.h>

#include "link/line.h"

struct device;
struct fwnode_handle;
struct ktermios;
struct ledd_master;
struct ledd_port;
struct tty_struct;

/**
 * struct ledd_port_ops - what a port does; all may sleep
 * @send: hands over a whole frame in one write, or returns -EIO
 * @catch_up: passes up any bytes that have been received and are still on their way
 * @set_line: sets the line, or leaves it as it was and says why
 */
struct ledd_port_ops {
	int (*send)(struct ledd_port *port, const u8 *bytes, size_t len);
	void (*catch_up)(struct ledd_port *port);
	int (*set_line)(struct ledd_port *port, const struct ledd_line *line,
			struct ledd_reason *why);
};

/**
 * struct ledd_port - an open serial port
 * @ops: its operations
 * @name: the name of its tty
 * @parent: the device that the bus belongs under, if any
 * @fwnode: describes the bus and its displays, if anything does
 * @line: the line to start from. With a baud rate of 0, the first display decides.
 */
struct ledd_port {
	const struct ledd_port_ops *ops;
	const char *name;
	struct device *parent;
	struct fwnode_handle *fwnode;
	struct ledd_line line;
};

/*
 * What a port calls. It may pass bytes up from ledd_master_alloc() until
 * ledd_master_put(), and is used from ledd_master_add() until ledd_master_del().
 */
struct ledd_master *ledd_master_alloc(struct ledd_port *port);
int ledd_master_add(struct ledd_master *master);
void ledd_master_del(struct ledd_master *master);
void ledd_master_put(struct ledd_master *master);
void ledd_master_receive(struct ledd_master *master, const u8 *bytes, size_t len);
void ledd_master_line_changed(struct ledd_master *master, const struct ledd_line *line);
unsigned int ledd_master_number(const struct ledd_master *master);

/* Both kinds of port end in a tty. */
void ledd_termios_line(const struct ktermios *termios, struct ledd_line *line);
void ledd_tty_line(struct tty_struct *tty, struct ledd_line *line);
int ledd_tty_set_line(struct tty_struct *tty, const struct ledd_line *line,
		      struct ledd_reason *why);
void ledd_tty_catch_up(struct tty_struct *tty);

int ledd_ldisc_register(void);
void ledd_ldisc_unregister(void);

#if IS_ENABLED(CONFIG_SERIAL_DEV_BUS)
int ledd_serdev_register(void);
void ledd_serdev_unregister(void);
#else
static inline int ledd_serdev_register(void) { return 0; }
static inline void ledd_serdev_unregister(void) { }
#endif

#endif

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
struct tty_struct;

/**
 * struct ledd_port - an open serial port
 * @write: takes bytes to send without waiting, and returns how many
 * @tty: both kinds of port end in one
 * @parent: the device that the bus belongs under, if any
 * @fwnode: describes the bus and its displays, if anything does
 * @line: the line to start from. With a baud rate of 0, the first display decides.
 */
struct ledd_port {
	int (*write)(struct ledd_port *port, const u8 *bytes, size_t len);
	struct tty_struct *tty;
	struct device *parent;
	struct fwnode_handle *fwnode;
	struct ledd_line line;
};

/* All of these may sleep. */
const char *ledd_port_name(const struct ledd_port *port);
void ledd_port_get_line(struct ledd_port *port, struct ledd_line *line);
int ledd_port_set_line(struct ledd_port *port, const struct ledd_line *line,
		       struct ledd_reason *why);
int ledd_port_send(struct ledd_port *port, const u8 *bytes, size_t len);
bool ledd_port_is_sending(struct ledd_port *port);
int ledd_port_check_sent(struct ledd_port *port);
void ledd_port_catch_up(struct ledd_port *port);

void ledd_termios_line(const struct ktermios *termios, struct ledd_line *line);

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

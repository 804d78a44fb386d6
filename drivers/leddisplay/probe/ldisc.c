// SPDX-License-Identifier: GPL-2.0-or-later
/* Any tty, such as a USB adapter's, that user space gives the line discipline. */
#include <linux/capability.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/uaccess.h>
#include <uapi/linux/leddisplay.h>

#include "common/compat.h"
#include "frontend/frontend.h"
#include "probe/probe.h"

struct ldisc_port {
	struct ledd_port port;
	struct ledd_bus *bus;
};

static int ldisc_port_write(struct ledd_port *port, const u8 *bytes, size_t len)
{
	return port->tty->ops->write(port->tty, bytes, len);
}

static int ldisc_open(struct tty_struct *tty)
{
	struct ledd_line line;
	struct ldisc_port *lp;
	int err;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	/* A pty's line belongs to its slave side. */
	if (!tty->ops->write ||
	    (tty->driver->type == TTY_DRIVER_TYPE_PTY && tty->driver->subtype == PTY_TYPE_MASTER))
		return -EOPNOTSUPP;

	lp = kzalloc(sizeof(*lp), GFP_KERNEL);
	if (!lp)
		return -ENOMEM;

	lp->port.write = ldisc_port_write;
	lp->port.tty = tty;
	ledd_port_get_line(&lp->port, &line);
	/* Not under the tty's own device, which the serial core removes before it hangs up. */
	lp->bus = ledd_bus_alloc(&lp->port, &ledd_frontend, tty->dev ? tty->dev->parent : NULL,
				 &line);
	if (IS_ERR(lp->bus)) {
		err = PTR_ERR(lp->bus);
		goto free;
	}

	/* The tty core calls nothing else of ours until this function returns. */
	tty_driver_flush_buffer(tty);
	err = ledd_bus_take_port(lp->bus) ?: ledd_bus_add(lp->bus);
	if (err)
		goto put_bus;

	tty->disc_data = lp;
	return 0;

put_bus:
	ledd_bus_put(lp->bus);
free:
	kfree(lp);
	return err;
}

/* Also runs on a hang-up, which is how an unplug arrives. */
static void ldisc_close(struct tty_struct *tty)
{
	struct ldisc_port *lp = tty->disc_data;

	/*
	 * After the last close the port is shut down already, and after a hang-up it
	 * is gone. The tty core passes no replies up now, so only first frames go.
	 */
	if (tty->count && !test_bit(TTY_HUPPING, &tty->flags))
		ledd_bus_send_off(lp->bus);
	ledd_bus_del(lp->bus);
	ledd_bus_put(lp->bus);
	tty->disc_data = NULL;
	kfree(lp);
}

/* While the old holder lives, the next open() would start the discipline that c_line names. */
static void ldisc_hangup(struct tty_struct *tty)
{
	down_write(&tty->termios_rwsem);
	tty->termios.c_line = N_TTY;
	up_write(&tty->termios_rwsem);
}

static LEDD_TTY_COUNT ldisc_receive(struct tty_struct *tty, const u8 *bytes,
				    const LEDD_TTY_FLAG *flags, LEDD_TTY_COUNT len)
{
	struct ldisc_port *lp = tty->disc_data;

	/* A byte with an error flag stays in, for the CRC to catch. */
	ledd_link_receive(&lp->bus->sched.link, bytes, len);

	return len;
}

static void ldisc_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	struct ldisc_port *lp = tty->disc_data;
	struct ledd_line line;

	ledd_termios_line(&tty->termios, &line);
	ledd_link_set_line(&lp->bus->sched.link, &line);
}

static int ldisc_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct ldisc_port *lp = tty->disc_data;

	if (cmd == LEDDISPLAY_TTY_GET_BUS)
		return put_user(lp->bus->node.number, (__u32 __user *)arg);

	return tty_mode_ioctl(tty, cmd, arg);
}

/* Never ready, but lets the holder of the port sleep until it is hung up. */
static __poll_t ldisc_poll(struct tty_struct *tty, struct file *file, poll_table *wait)
{
	poll_wait(file, &tty->read_wait, wait);

	return tty_hung_up_p(file) ? EPOLLHUP : 0;
}

static struct tty_ldisc_ops ldisc_ops = {
	.owner = THIS_MODULE,
	.name = "leddisplay",
	.num = N_DEVELOPMENT,
	.open = ldisc_open,
	.close = ldisc_close,
	.hangup = ldisc_hangup,
	.receive_buf2 = ldisc_receive,
	.set_termios = ldisc_set_termios,
	.ioctl = ldisc_ioctl,
	.poll = ldisc_poll,
};

module_param_named(ldisc, ldisc_ops.num, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (default: 29)");
MODULE_ALIAS_LDISC(N_DEVELOPMENT);

int ledd_ldisc_register(void)
{
	/* Registering replaces what is there, and the tty core cannot do without these. */
	if (ldisc_ops.num <= N_TTY || ldisc_ops.num == N_NULL || ldisc_ops.num >= NR_LDISCS) {
		pr_err("leddisplay: ldisc must be 1 to %d, and not %d\n", NR_LDISCS - 1, N_NULL);
		return -EINVAL;
	}

	return tty_register_ldisc(&ldisc_ops);
}

void ledd_ldisc_unregister(void)
{
	tty_unregister_ldisc(&ldisc_ops);
}

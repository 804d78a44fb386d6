// SPDX-License-Identifier: GPL-2.0-or-later
/* What both kinds of port do with their tty. */
#include <linux/kernel.h>
#include <linux/tty.h>

#include "port/port.h"

/* A UART may report the rate that its divider really gives. */
#define BAUD_TOLERANCE_PERCENT	2

const char *ledd_port_name(const struct ledd_port *port)
{
	return port->tty->name;
}

void ledd_termios_line(const struct ktermios *termios, struct ledd_line *line)
{
	tcflag_t cflag = termios->c_cflag;

	/* Times are divided by it, and B0 is a rate that a tty can have. */
	line->baud = clamp_t(speed_t, tty_termios_baud_rate(termios), LEDD_MIN_BAUD, LEDD_MAX_BAUD);
	line->format.data_bits = tty_get_char_size(cflag);
	line->format.parity = !(cflag & PARENB) ? 'N' : cflag & PARODD ? 'O' : 'E';
	line->format.stop_bits = cflag & CSTOPB ? 2 : 1;
}

static void copy_termios(struct tty_struct *tty, struct ktermios *termios)
{
	down_read(&tty->termios_rwsem);
	*termios = tty->termios;
	up_read(&tty->termios_rwsem);
}

void ledd_port_get_line(struct ledd_port *port, struct ledd_line *line)
{
	struct ktermios termios;

	copy_termios(port->tty, &termios);
	ledd_termios_line(&termios, line);
}

static int check_kept(struct ledd_port *port, const struct ledd_line *line, struct ledd_reason *why)
{
	struct tty_struct *tty = port->tty;
	struct ledd_line kept;
	const char *dropped;

	/* A pty keeps no word format, and passes every byte all the same. */
	if (tty->driver->type == TTY_DRIVER_TYPE_PTY)
		return 0;

	ledd_port_get_line(port, &kept);
	dropped = kept.format.parity != line->format.parity ? "parity" : "the setting";

	if (!ledd_format_equal(&kept.format, &line->format))
		return ledd_fail(why, -EINVAL,
				 "%s turns word-format %s into %s: it drops %s; on a Raspberry Pi use a PL011, not the mini UART",
				 tty->name, ledd_format_name(&line->format),
				 ledd_format_name(&kept.format), dropped);

	if (abs((int)kept.baud - (int)line->baud) > line->baud * BAUD_TOLERANCE_PERCENT / 100)
		return ledd_fail(why, -EINVAL, "%s cannot do %u baud; it chose %u", tty->name,
				 line->baud, kept.baud);

	return 0;
}

/* Also makes the tty raw, with no flow control: an unwired CTS would stall it. */
int ledd_port_set_line(struct ledd_port *port, const struct ledd_line *line,
		       struct ledd_reason *why)
{
	const struct ledd_format *format = &line->format;
	struct tty_struct *tty = port->tty;
	struct ktermios before, termios;
	int err;

	copy_termios(tty, &before);
	termios = before;
	termios.c_iflag = 0;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	termios.c_cflag &= ~(CSIZE | PARENB | PARODD | CMSPAR | CSTOPB | CRTSCTS | CIBAUD);
	termios.c_cflag |= CREAD | CLOCAL | (format->data_bits == 7 ? CS7 : CS8);
	if (format->parity != 'N')
		termios.c_cflag |= PARENB | (format->parity == 'O' ? PARODD : 0);
	if (format->stop_bits == 2)
		termios.c_cflag |= CSTOPB;

	/* Without this, a rate within 2% of a standard one is rounded to it. */
	termios.c_cflag = (termios.c_cflag & ~CBAUD) | BOTHER;
	tty_termios_encode_baud_rate(&termios, line->baud, line->baud);

	tty_set_termios(tty, &termios);
	/* It may have heard an XOFF while it was not ours. */
	start_tty(tty);
	err = check_kept(port, line, why);
	if (err)
		tty_set_termios(tty, &before);

	return err;
}

/* What is in the tty's buffer. Bytes in a UART's or an adapter's FIFO do not count. */
size_t ledd_port_unsent(struct ledd_port *port)
{
	return tty_chars_in_buffer(port->tty);
}

/* Only a request: usb-serial has no flush_buffer, and sends the bytes once it can. */
void ledd_port_discard(struct ledd_port *port)
{
	tty_driver_flush_buffer(port->tty);
}

/* Received bytes reach us through a worker, which a busy CPU can keep waiting. */
void ledd_port_catch_up(struct ledd_port *port)
{
	flush_work(&port->tty->port->buf.work);
}

/* Whether that worker has something to hand over, or is at it. */
bool ledd_port_is_behind(struct ledd_port *port)
{
	return work_busy(&port->tty->port->buf.work);
}

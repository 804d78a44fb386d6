// SPDX-License-Identifier: GPL-2.0
/* What both kinds of port do with their tty: set its line, and keep up with its input. */
#include <linux/kernel.h>
#include <linux/tty.h>

#include "port/port.h"

/* A UART may report the rate that its divider really gives. */
#define BAUD_TOLERANCE_PERCENT	2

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

void ledd_tty_line(struct tty_struct *tty, struct ledd_line *line)
{
	struct ktermios termios;

	copy_termios(tty, &termios);
	ledd_termios_line(&termios, line);
}

static int check_kept(struct tty_struct *tty, const struct ledd_line *line, struct ledd_reason *why)
{
	struct ledd_line kept;

	/* A pty keeps no word format, and passes every byte all the same. */
	if (tty->driver->type == TTY_DRIVER_TYPE_PTY)
		return 0;

	ledd_tty_line(tty, &kept);

	if (!ledd_format_equal(&kept.format, &line->format))
		return ledd_fail(why, -EINVAL,
				 "%s turns word-format " LEDD_FORMAT " into " LEDD_FORMAT
				 ": it drops %s; on a Raspberry Pi use a PL011, not the mini UART",
				 tty->name, LEDD_FORMAT_ARGS(&line->format),
				 LEDD_FORMAT_ARGS(&kept.format),
				 kept.format.parity != line->format.parity ? "parity" : "the setting");

	if (abs((int)kept.baud - (int)line->baud) > line->baud * BAUD_TOLERANCE_PERCENT / 100)
		return ledd_fail(why, -EINVAL, "%s cannot do %u baud; it chose %u", tty->name,
				 line->baud, kept.baud);

	return 0;
}

/* Also makes the tty raw, with no flow control: an unwired CTS would stall it. */
int ledd_tty_set_line(struct tty_struct *tty, const struct ledd_line *line, struct ledd_reason *why)
{
	const struct ledd_format *format = &line->format;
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
	err = check_kept(tty, line, why);
	if (err)
		tty_set_termios(tty, &before);

	return err;
}

/* Received bytes reach us through a worker, which a busy CPU can keep waiting. */
void ledd_tty_catch_up(struct tty_struct *tty)
{
	flush_work(&tty->port->buf.work);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* The port's locks and its termios. termios2 takes any speed. */
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <errno.h>
#include <linux/major.h>
#include <linux/tty.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "common/memory.h"
#include "sources/tty.h"

/* What a UART tolerates. */
#define MAX_BAUD_ERROR_PERCENT	4

struct tty {
	int fd;
	bool is_borrowed;
	struct termios2 asked, parting;
};

/* A pty would stay locked for as long as its master is open. */
void tty_restore(const struct tty *tty)
{
	ioctl(tty->fd, TCSETS2, &tty->parting);
	ioctl(tty->fd, TIOCNXCL);
}

struct tty *tty_claim(int fd, bool is_borrowed)
{
	struct tty tty = { fd, is_borrowed };
	int ldisc;

	if (ioctl(fd, TIOCGETD, &ldisc)) {
		errno = errno == EIO ? EIO : ENOTTY;
		return NULL;
	}
	/* Two readers would each get some of the digits. */
	if (ldisc != N_TTY || flock(fd, LOCK_EX | LOCK_NB)) {
		errno = EBUSY;
		return NULL;
	}
	if (ioctl(fd, TCGETS2, &tty.parting) || ioctl(fd, TIOCEXCL))
		return NULL;

	return memcpy(new_zeroed(sizeof(tty)), &tty, sizeof(tty));
}

bool has_soft_parity(const char *format)
{
	return format && format[0] == '7' && !strchr("Nn", format[1]);
}

static void set_format(struct termios2 *line, const char *format)
{
	line->c_cflag &= ~(CSIZE | PARENB | PARODD | CMSPAR | CSTOPB);
	line->c_cflag |= format[0] == '7' ? CS7 : CS8;
	if (!strchr("Nn", format[1]))
		line->c_cflag |= strchr("Oo", format[1]) ? PARENB | PARODD : PARENB;
	if (format[2] == '2')
		line->c_cflag |= CSTOPB;
}

bool tty_set_line(struct tty *tty, unsigned int baud, const char *format)
{
	struct termios2 asked = tty->parting;

	asked.c_cflag = (asked.c_cflag & ~CRTSCTS) | CREAD | CLOCAL;
	if (format)
		set_format(&asked, format);
	if (baud) {
		asked.c_cflag = (asked.c_cflag & ~(CBAUD | CIBAUD)) | BOTHER;
		asked.c_ispeed = baud;
		asked.c_ospeed = baud;
	}
	/* A damaged byte must spoil its frame. Dropped, it would leave a shorter number. */
	asked.c_iflag = INPCK | PARMRK | ((asked.c_cflag & CSIZE) == CS7 ? ISTRIP : 0);
	asked.c_oflag = 0;
	asked.c_lflag = 0;
	asked.c_cc[VMIN] = 1;
	asked.c_cc[VTIME] = 0;

	/* The next program may name no format, and must then find the true one. */
	if (!tty->is_borrowed)
		tty->parting = asked;
	if (has_soft_parity(format)) {
		asked.c_cflag = (asked.c_cflag & ~(CSIZE | PARENB)) | CS8;
		asked.c_iflag &= ~ISTRIP;
	}
	tty->asked = asked;

	/* What is waiting in the port is an old weight. */
	return !ioctl(tty->fd, TCSETS2, &asked) && !ioctl(tty->fd, TCFLSH, TCIFLUSH);
}

void tty_mark_nothing(struct tty *tty)
{
	tty->asked.c_iflag = 0;
	ioctl(tty->fd, TCSETS2, &tty->asked);
}

bool tty_is_pty(const struct tty *tty)
{
	struct stat node;

	return !fstat(tty->fd, &node) && major(node.st_rdev) == UNIX98_PTY_SLAVE_MAJOR;
}

/* A driver drops what it cannot do, and reports success. Stop bits do not matter to a reader. */
const char *tty_shortfall(const struct tty *tty)
{
	struct termios2 kept;

	if (tty_is_pty(tty) || ioctl(tty->fd, TCGETS2, &kept))
		return NULL;
	if ((kept.c_cflag ^ tty->asked.c_cflag) & PARENB)
		return "parity";
	if ((kept.c_cflag ^ tty->asked.c_cflag) & CSIZE)
		return "data bits";
	if (llabs((long long)kept.c_ospeed - tty->asked.c_ospeed) * 100 >
	    (long long)tty->asked.c_ospeed * MAX_BAUD_ERROR_PERCENT)
		return "speed";

	return NULL;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* The port's locks and its termios. termios2 takes any speed. */
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <errno.h>
#include <linux/major.h>
#include <linux/tty.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "sources/tty.h"
#include "system/stop.h"
#include "text/report.h"

/* What a UART tolerates. */
#define MAX_BAUD_ERROR_PERCENT	4

static sig_atomic_t port_fd = -1;
static struct termios2 asked, parting;
static bool is_borrowed;

/* Also runs in a signal handler. A pty would stay locked for as long as its master is open. */
void tty_release(void)
{
	if (port_fd < 0)
		return;
	ioctl(port_fd, TCSETS2, &parting);
	ioctl(port_fd, TIOCNXCL);
	port_fd = -1;
}

bool tty_claim(int fd, const char *path)
{
	int ldisc;

	if (ioctl(fd, TIOCGETD, &ldisc)) {
		if (errno != EIO)
			die(EXIT_MISSING, "%s is not a serial port", path);
		return false;
	}
	/* Two readers would each get some of the digits. */
	if (ldisc != N_TTY || flock(fd, LOCK_EX | LOCK_NB)) {
		errno = EBUSY;
		return false;
	}
	if (ioctl(fd, TCGETS2, &parting))
		return false;

	at_any_end(tty_release);
	port_fd = fd;

	return !ioctl(fd, TIOCEXCL);
}

void tty_only_borrow(void)
{
	is_borrowed = true;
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

bool tty_set_line(unsigned int baud, const char *format)
{
	asked = parting;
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
	if (!is_borrowed)
		parting = asked;
	if (has_soft_parity(format)) {
		asked.c_cflag = (asked.c_cflag & ~(CSIZE | PARENB)) | CS8;
		asked.c_iflag &= ~ISTRIP;
	}

	/* What is waiting in the port is an old weight. */
	return !ioctl(port_fd, TCSETS2, &asked) && !ioctl(port_fd, TCFLSH, TCIFLUSH);
}

void tty_mark_nothing(void)
{
	asked.c_iflag = 0;
	ioctl(port_fd, TCSETS2, &asked);
}

bool tty_is_pty(void)
{
	struct stat node;

	return !fstat(port_fd, &node) && major(node.st_rdev) == UNIX98_PTY_SLAVE_MAJOR;
}

/* A driver drops what it cannot do, and reports success. Stop bits do not matter to a reader. */
const char *tty_shortfall(void)
{
	struct termios2 kept;

	if (tty_is_pty() || ioctl(port_fd, TCGETS2, &kept))
		return NULL;
	if ((kept.c_cflag ^ asked.c_cflag) & PARENB)
		return "parity";
	if ((kept.c_cflag ^ asked.c_cflag) & CSIZE)
		return "data bits";
	if (llabs((long long)kept.c_ospeed - asked.c_ospeed) * 100 >
	    (long long)asked.c_ospeed * MAX_BAUD_ERROR_PERCENT)
		return "speed";

	return NULL;
}

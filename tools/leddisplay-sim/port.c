// SPDX-License-Identifier: GPL-2.0-or-later
/* Opening a tty or making a pty. termios2, since the displays use rates such as 14400. */
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "port.h"

#define OPEN_FLAGS	(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

bool sim_port_format_is_valid(const char *format)
{
	return strlen(format) == 3 && strchr("78", format[0]) && strchr("NEOneo", format[1]) &&
	       strchr("12", format[2]);
}

static int close_failed(int fd)
{
	int saved = errno;

	close(fd);
	errno = saved;
	return -1;
}

int sim_port_open_tty(const char *path, unsigned int baud, const char *format)
{
	int fd = open(path, OPEN_FLAGS);
	struct termios2 line;

	if (fd < 0)
		return -1;
	if (ioctl(fd, TCGETS2, &line))
		return close_failed(fd);

	line.c_iflag = 0;
	line.c_oflag = 0;
	line.c_lflag = 0;
	line.c_cflag = (line.c_cflag & ~CRTSCTS) | CREAD | CLOCAL;
	line.c_cc[VMIN] = 1;
	line.c_cc[VTIME] = 0;
	if (baud) {
		line.c_cflag = (line.c_cflag & ~(CBAUD | CIBAUD)) | BOTHER;
		line.c_ispeed = baud;
		line.c_ospeed = baud;
	}
	if (format) {
		line.c_cflag &= ~(CSIZE | PARENB | PARODD | CMSPAR | CSTOPB);
		line.c_cflag |= format[0] == '7' ? CS7 : CS8;
		line.c_cflag |= toupper(format[1]) != 'N' ? PARENB : 0;
		line.c_cflag |= toupper(format[1]) == 'O' ? PARODD : 0;
		line.c_cflag |= format[2] == '2' ? CSTOPB : 0;
	}
	return ioctl(fd, TCSETS2, &line) ? close_failed(fd) : fd;
}

int sim_port_open_pty(const char *link)
{
	struct stat status;
	int fd, far_end;

	/* A link to nothing is what a killed simulator leaves. Anything else is not ours. */
	if (stat(link, &status) && errno == ENOENT)
		unlink(link);

	fd = posix_openpt(OPEN_FLAGS);
	if (fd < 0)
		return -1;
	if (grantpt(fd) || unlockpt(fd))
		return close_failed(fd);

	/* Held until we exit, so that masters can come and go without hanging up the line. */
	far_end = sim_port_open_tty(ptsname(fd), 0, NULL);
	if (far_end < 0)
		return close_failed(fd);
	if (symlink(ptsname(fd), link)) {
		close_failed(far_end);
		return close_failed(fd);
	}
	return fd;
}

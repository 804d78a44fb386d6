// SPDX-License-Identifier: GPL-2.0-or-later
/* Making a raw pseudo-terminal. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "common/log.h"
#include "common/pty.h"

int pty_open(char path[PTY_PATH_SIZE])
{
	int master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	struct termios line;

	if (master < 0 || unlockpt(master) || ptsname_r(master, path, PTY_PATH_SIZE) ||
	    tcgetattr(master, &line)) {
		complain("cannot make a pty: %s", strerror(errno));
		if (master >= 0)
			close(master);
		return -1;
	}

	cfmakeraw(&line);
	/* As a new serial port has it. */
	cfsetspeed(&line, B9600);
	tcsetattr(master, TCSANOW, &line);

	return master;
}

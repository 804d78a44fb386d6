/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Holding a serial port for reading, and setting its line. A process holds one at most. */
#ifndef LEDDISPLAYCTL_TTY_H
#define LEDDISPLAYCTL_TTY_H

#include <stdbool.h>

/* Keeps other programs out, until tty_release() or any end. False with errno. */
bool tty_claim(int fd, const char *path);
void tty_release(void);

/*
 * 0 and NULL leave that as the port has it. Drops what is waiting. Where has_soft_parity(), the
 * port hands the parity over as bit 7.
 */
bool tty_set_line(unsigned int baud, const char *format);

/* After that, for frames with a CRC: a damaged byte is passed on as it came. */
void tty_mark_nothing(void);

/* What of that the port has not taken, as in "parity", or NULL. */
const char *tty_shortfall(void);

/* From now on it is left as it was found. Otherwise it keeps the line that it was given. */
void tty_only_borrow(void);

bool tty_is_pty(void);

bool has_soft_parity(const char *format);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Holding a serial port for reading, and setting its line. */
#ifndef SOURCES_TTY_H
#define SOURCES_TTY_H

#include <stdbool.h>

struct tty;

/*
 * Keeps other programs out. Gives what free() takes, or NULL with errno. A port that @is_borrowed
 * is left as it was found, and any other keeps the line that it is given.
 */
struct tty *tty_claim(int fd, bool is_borrowed);
/* Before the close. A signal handler may call it. */
void tty_restore(const struct tty *tty);

/*
 * 0 and NULL leave that as the port has it. Drops what is waiting. Where has_soft_parity(), the
 * port hands the parity over as bit 7.
 */
bool tty_set_line(struct tty *tty, unsigned int baud, const char *format);

/* After that, for frames with a CRC: a damaged byte is passed on as it came. */
void tty_mark_nothing(struct tty *tty);

/* What of that the port has not taken, as in "parity", or NULL. */
const char *tty_shortfall(const struct tty *tty);

bool tty_is_pty(const struct tty *tty);

bool has_soft_parity(const char *format);

#endif

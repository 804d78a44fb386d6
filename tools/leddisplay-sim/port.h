/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The simulator's end of the wire. The opening calls return a descriptor, or -1 and errno. */
#ifndef LEDDISPLAY_SIM_PORT_H
#define LEDDISPLAY_SIM_PORT_H

#include <stdbool.h>

bool sim_port_format_is_valid(const char *format);

/* A @baud of 0, or no @format, leaves that as the tty has it. */
int sim_port_open_tty(const char *path, unsigned int baud, const char *format);

/* Make a pty, and a symbolic link to the end that a master is to open. */
int sim_port_open_pty(const char *link);

#endif

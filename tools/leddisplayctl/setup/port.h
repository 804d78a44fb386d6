/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The names of serial ports. */
#ifndef LEDDISPLAYCTL_SETUP_PORT_H
#define LEDDISPLAYCTL_SETUP_PORT_H

#include <stdbool.h>

/* The name that @port keeps over a replug, or else itself, as a new string. */
char *lasting_name(const char *port);

bool is_same_port(const char *first, const char *second);

#endif

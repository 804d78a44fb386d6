/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Ports that are named tcp://HOST:PORT. */
#ifndef COMMON_TCP_H
#define COMMON_TCP_H

#include <netdb.h>
#include <stdbool.h>
#include <strings.h>

#define TCP_SCHEME	"tcp://"
#define TCP_FORM	"tcp://HOST:PORT, as in tcp://192.168.1.7:4001"

static inline bool is_tcp(const char *port)
{
	return port && !strncasecmp(port, TCP_SCHEME, sizeof(TCP_SCHEME) - 1);
}

/* Whether it has TCP_FORM. An IPv6 address stands in brackets. */
bool tcp_is_well_formed(const char *url);

/*
 * It waits for the lookup and the connection, so on a loop it is a job's work.
 * Gives a socket that does not block, sends at once, and fails within seconds if its peer vanishes.
 * Closing it drops what is unsent. On failure it gives -1, and sets @reason.
 */
int tcp_connect(const char *url, const char **reason);

void set_socket_option(int fd, int level, int name, int value);

#endif

// SPDX-License-Identifier: GPL-2.0-or-later
/* Connecting to a converter or a Modbus server on a LAN. */
#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/tcp.h"

#define CONNECT_MS	2000
#define KEEPALIVE_S	1
#define KEEPALIVES	3
#define HOST_LETTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_"

/* Gives the port's number as text, or NULL. */
static const char *split(const char *url, char host[NI_MAXHOST])
{
	const char *name = url + strlen(TCP_SCHEME), *rest;
	bool in_brackets = *name == '[';
	size_t len;
	long port;

	name += in_brackets;
	len = strspn(name, in_brackets ? HOST_LETTERS ":%" : HOST_LETTERS);
	rest = name + len;
	if (!len || len >= NI_MAXHOST || (in_brackets && *rest++ != ']') || *rest++ != ':')
		return NULL;

	snprintf(host, NI_MAXHOST, "%.*s", (int)len, name);
	port = strtol(rest, NULL, 10);

	return !rest[strspn(rest, "0123456789")] && port >= 1 && port <= 65535 ? rest : NULL;
}

bool tcp_is_well_formed(const char *url)
{
	char host[NI_MAXHOST];

	return is_tcp(url) && split(url, host);
}

void set_socket_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

static void tune(int fd)
{
	struct linger reset_at_close = { .l_onoff = 1 };

	set_socket_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	set_socket_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_socket_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_S);
	set_socket_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_S);
	set_socket_option(fd, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVES);
	/* No keep-alive is sent while data waits to be acknowledged. */
	set_socket_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, (KEEPALIVES + 1) * KEEPALIVE_S * 1000);
	setsockopt(fd, SOL_SOCKET, SO_LINGER, &reset_at_close, sizeof(reset_at_close));
}

/* Gives 0 or an errno. */
static int reach(int fd, const struct addrinfo *address)
{
	struct pollfd done = { fd, POLLOUT };
	socklen_t size = sizeof(int);
	int err = ETIMEDOUT;

	if (connect(fd, address->ai_addr, address->ai_addrlen) && errno != EINPROGRESS)
		return errno;
	if (poll(&done, 1, CONNECT_MS) > 0 && getsockopt(fd, SOL_SOCKET, SO_ERROR, &err, &size))
		return errno;

	return err;
}

int tcp_connect(const char *url, const char **reason)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV }, *all;
	char host[NI_MAXHOST];
	const char *port = split(url, host);
	int fd = -1, err = port ? getaddrinfo(host, port, &hints, &all) : EAI_NONAME;

	if (err) {
		*reason = gai_strerror(err);
		return -1;
	}

	for (struct addrinfo *address = all; address && fd < 0; address = address->ai_next) {
		fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
		err = fd < 0 ? errno : reach(fd, address);
		if (err && fd >= 0) {
			close(fd);
			fd = -1;
		}
	}
	freeaddrinfo(all);

	if (fd < 0)
		*reason = strerror(err);
	else
		tune(fd);

	return fd;
}

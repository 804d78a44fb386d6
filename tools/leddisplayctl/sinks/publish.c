// SPDX-License-Identifier: GPL-2.0-or-later
/* Sending each reading to the clients of a Unix socket. */
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "readings/as-json.h"
#include "sinks/offer.h"
#include "sinks/publish.h"
#include "system/stop.h"
#include "text/json.h"
#include "text/report.h"

#define MAX_CLIENTS	32
#define SOCKET_TYPE	(SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC)

static struct sockaddr_un address = { .sun_family = AF_UNIX };
static int listener = -1, clients[MAX_CLIENTS];
static size_t num_clients;

static void remove_socket(void)
{
	unlink(address.sun_path);
}

/* As a feed leaves it that was killed. */
static bool is_abandoned(void)
{
	int fd = socket(AF_UNIX, SOCKET_TYPE, 0);
	struct stat file;
	bool abandoned = !lstat(address.sun_path, &file) && S_ISSOCK(file.st_mode) &&
			 connect(fd, (struct sockaddr *)&address, sizeof(address)) &&
			 errno == ECONNREFUSED;

	close(fd);

	return abandoned;
}

void publish_open(const char *path)
{
	snprintf(address.sun_path, sizeof(address.sun_path), "%s", path);
	if (is_abandoned())
		remove_socket();

	listener = socket(AF_UNIX, SOCKET_TYPE, 0);
	if (bind(listener, (struct sockaddr *)&address, sizeof(address)))
		die(EXIT_FAILED, "%s: %s", path, strerror(errno));
	at_any_end(remove_socket);
	offer_to_dialout(path);
	if (listen(listener, MAX_CLIENTS))
		die(EXIT_FAILED, "%s: %s", path, strerror(errno));
}

int publish_fd(void)
{
	return listener;
}

static void drop_client(size_t index)
{
	close(clients[index]);
	clients[index] = clients[--num_clients];
}

void publish_accept(void)
{
	int fd = accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

	/* While the scale is silent, no failed send tells of those that have left. */
	for (size_t i = num_clients; i--;)
		if (poll(&(struct pollfd){ clients[i] }, 1, 0) > 0)
			drop_client(i);

	if (fd >= 0 && num_clients < MAX_CLIENTS)
		clients[num_clients++] = fd;
	else if (fd >= 0)
		close(fd);
}

void publish_reading(enum scale_result result, const struct reading *reading)
{
	FILE *stream;
	size_t len;
	char *line;

	if (!num_clients)
		return;

	stream = allocated(open_memstream(&line, &len));
	json_divert(stream);
	json_reading(result, reading);
	json_divert(NULL);
	fclose(stream);

	for (size_t i = num_clients; i--;) {
		if (send(clients[i], line, len, MSG_NOSIGNAL) == (ssize_t)len)
			continue;
		if (errno == EAGAIN)
			complain("%s: a client has stopped reading, and is disconnected",
				 address.sun_path);
		drop_client(i);
	}
	free(line);
}

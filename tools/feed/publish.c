// SPDX-License-Identifier: GPL-2.0-or-later
/* Sending each reading to the clients of a Unix socket. */
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "common/log.h"
#include "feed/as-json.h"
#include "feed/offer.h"
#include "feed/publish.h"

#define MAX_CLIENTS	32
#define SOCKET_TYPE	(SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC)

struct publisher {
	struct sockaddr_un address;
	bool is_bound;
	int listener, clients[MAX_CLIENTS];
	size_t num_clients;
	struct wake knock;
};

/* As a feed leaves it that was killed. */
static bool is_abandoned(const struct sockaddr_un *address)
{
	int fd = socket(AF_UNIX, SOCKET_TYPE, 0);
	struct stat file;
	bool abandoned = !lstat(address->sun_path, &file) && S_ISSOCK(file.st_mode) &&
			 connect(fd, (struct sockaddr *)address, sizeof(*address)) &&
			 errno == ECONNREFUSED;

	close(fd);

	return abandoned;
}

static void drop_client(struct publisher *publisher, size_t index)
{
	close(publisher->clients[index]);
	publisher->clients[index] = publisher->clients[--publisher->num_clients];
}

static void accept_client(void *context)
{
	struct publisher *publisher = context;
	int fd = accept4(publisher->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

	/* While the scale is silent, no failed send tells of those that have left. */
	for (size_t i = publisher->num_clients; i--;)
		if (poll(&(struct pollfd){ publisher->clients[i] }, 1, 0) > 0)
			drop_client(publisher, i);

	if (fd >= 0 && publisher->num_clients < MAX_CLIENTS)
		publisher->clients[publisher->num_clients++] = fd;
	else if (fd >= 0)
		close(fd);
}

static bool start_listening(struct publisher *publisher, const char *path)
{
	struct sockaddr_un *address = &publisher->address;

	address->sun_family = AF_UNIX;
	snprintf(address->sun_path, sizeof(address->sun_path), "%s", path);
	if (is_abandoned(address))
		unlink(path);

	publisher->listener = socket(AF_UNIX, SOCKET_TYPE, 0);
	publisher->is_bound = !bind(publisher->listener, (struct sockaddr *)address,
				    sizeof(*address));
	if (publisher->is_bound && !offer_to_dialout(path))
		return false;
	if (publisher->is_bound && !listen(publisher->listener, MAX_CLIENTS))
		return true;
	complain("%s: %s", path, strerror(errno));

	return false;
}

struct publisher *publisher_new(struct loop *loop, const char *path)
{
	struct publisher *publisher = new_zeroed(sizeof(*publisher));

	if (!start_listening(publisher, path)) {
		publisher_free(publisher);
		return NULL;
	}
	publisher->knock = (struct wake){ loop, accept_client, publisher };
	wake_when_readable(&publisher->knock, publisher->listener);

	return publisher;
}

void publisher_free(struct publisher *publisher)
{
	if (!publisher)
		return;

	wake_cancel(&publisher->knock);
	while (publisher->num_clients)
		drop_client(publisher, 0);
	if (publisher->is_bound)
		unlink(publisher->address.sun_path);
	close(publisher->listener);
	free(publisher);
}

void publish_reading(struct publisher *publisher, enum scale_result result,
		     const struct reading *reading)
{
	char *line;
	size_t len;

	if (!publisher->num_clients)
		return;

	/* The line end takes the place of its NUL. */
	line = reading_as_json(wall_clock_us(), result, reading);
	len = strlen(line);
	line[len++] = '\n';

	for (size_t i = publisher->num_clients; i--;) {
		if (send(publisher->clients[i], line, len, MSG_NOSIGNAL) == (ssize_t)len)
			continue;
		if (errno == EAGAIN)
			complain("%s: a client has stopped reading, and is disconnected",
				 publisher->address.sun_path);
		drop_client(publisher, i);
	}
	free(line);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A connection's requests are carried out side by side, and answered in their order.
 *
 * Bytes carry no time. All that is known is that they came after the last look at which they were
 * not there. So each socket is looked at often, and each request is handed on with that time.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "callers.h"
#include "modbus-server.h"
#include "units.h"

#define MAX_CONNECTIONS	128
#define MAX_OPEN	8	/* requests of one connection */
#define MAX_ACCEPTS	16	/* in one turn */
#define HALF_REQUEST_MS	5000
#define LOOK_MS		100

struct connection {
	struct caller caller;
	int fd;
	struct wake readable;
	bool has_ended;			/* it sends no more, and may still wait for replies */

	uint8_t bytes[4 * MAX_FRAME];
	size_t len;
	int64_t half_ms;		/* since when they are a part of a request, or 0 */

	int64_t since_ms;		/* the next request came no earlier */
	long older_bytes;		/* and what follows so many came no earlier than the next */
	int64_t newer_ms;

	struct exchange *open[MAX_OPEN];
	size_t num_open;
};

static struct callers callers = { .most = MAX_CONNECTIONS };
static struct wake acceptable, next_look;
static int door_fd;
static int64_t door_since_ms;

static void close_connection(struct caller *caller)
{
	struct connection *connection = (struct connection *)caller;

	remove_caller(&callers, caller);
	wake_cancel(&connection->readable);
	close(connection->fd);
	/* A write goes on, so that its refusal still takes the old value off. */
	for (size_t i = 0; i < connection->num_open; i++) {
		if (connection->open[i]->is_done)
			free(connection->open[i]);
		else
			connection->open[i]->owner = NULL;
	}
	free(connection);
}

static bool refuse_connection(struct connection *connection, const char *reason)
{
	log_refusal(&connection->caller.peer, "%s, so its connection is closed", reason);

	return false;
}

static bool has_request(const struct connection *connection)
{
	int size = frame_size(connection->bytes, connection->len);

	return size && size <= (int)connection->len;
}

static void look_at(struct connection *connection)
{
	int64_t now = now_ms();
	int unread = 0;

	ioctl(connection->fd, FIONREAD, &unread);
	if (!unread && !has_request(connection)) {
		connection->since_ms = now;
		connection->older_bytes = 0;
	} else if (!connection->older_bytes) {
		connection->older_bytes = connection->len + unread;
		connection->newer_ms = now;
	}
}

static void use_up(struct connection *connection, size_t size)
{
	connection->len -= size;
	memmove(connection->bytes, connection->bytes + size, connection->len);
	connection->caller.active_ms = now_ms();
	connection->half_ms = 0;

	if (connection->older_bytes > (long)size) {
		connection->older_bytes -= size;
	} else if (connection->older_bytes) {
		connection->older_bytes = 0;
		connection->since_ms = connection->newer_ms;
	}
}

/* This and the next two give false if the connection is to be closed. */
static bool send_replies(struct connection *connection)
{
	while (connection->num_open && connection->open[0]->is_done) {
		uint8_t frame[MAX_FRAME];
		ssize_t size = answer_exchange(connection->open[0], frame), sent;

		free(connection->open[0]);
		memmove(connection->open, connection->open + 1,
			--connection->num_open * sizeof(*connection->open));

		sent = send(connection->fd, frame, size, MSG_NOSIGNAL);
		if (sent < 0 && errno != EAGAIN)
			return false;
		if (sent != size)
			return refuse_connection(connection, "it does not read its replies");
	}

	return true;
}

static void end_exchange(struct exchange *exchange);

static bool take_request(struct connection *connection)
{
	int size = frame_size(connection->bytes, connection->len);
	struct exchange *exchange;

	if (size < 0)
		return refuse_connection(connection, "it has sent what is not Modbus TCP");

	exchange = new_zeroed(sizeof(*exchange));
	*exchange = (struct exchange){
		.peer = connection->caller.peer, connection->since_ms, end_exchange, connection,
	};
	read_request(connection->bytes, size, &exchange->request);
	use_up(connection, size);
	connection->open[connection->num_open++] = exchange;
	begin_exchange(exchange);

	return send_replies(connection);
}

static bool serve(struct connection *connection)
{
	if (!send_replies(connection))
		return false;
	while (connection->num_open < MAX_OPEN && has_request(connection))
		if (!take_request(connection))
			return false;

	look_at(connection);
	if (connection->len && !has_request(connection))
		connection->half_ms = connection->half_ms ?: now_ms();
	if (has_request(connection) || connection->has_ended)
		wake_cancel(&connection->readable);
	else if (!wake_is_set(&connection->readable))
		wake_when_readable(&connection->readable, connection->fd);

	return !connection->has_ended || connection->num_open;
}

static void end_exchange(struct exchange *exchange)
{
	struct connection *connection = exchange->owner;

	if (!connection)
		free(exchange);
	else if (!serve(connection))
		close_connection(&connection->caller);
}

static void receive(void *context)
{
	struct connection *connection = context;
	ssize_t len = recv(connection->fd, connection->bytes + connection->len,
			   sizeof(connection->bytes) - connection->len, 0);

	if (len < 0 && (errno == EAGAIN || errno == EINTR))
		return;

	connection->has_ended = !len;
	connection->len += len > 0 ? len : 0;
	if (len < 0 || !serve(connection))
		close_connection(&connection->caller);
}

static void add_connection(int fd)
{
	struct connection *connection = new_zeroed(sizeof(*connection));

	connection->fd = fd;
	connection->since_ms = door_since_ms;
	connection->readable = (struct wake){ acceptable.loop, receive, connection };
	if (admit_caller(&callers, &connection->caller, fd) && serve(connection))
		return;
	close_connection(&connection->caller);
}

static void accept_some(void *unused)
{
	for (int i = 0; i < MAX_ACCEPTS; i++) {
		int64_t now = now_ms();
		int fd = accept4(door_fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

		if (fd >= 0) {
			add_connection(fd);
		} else if (errno == EAGAIN) {
			door_since_ms = now;
			return;
		} else if (errno != ECONNABORTED) {
			/* For want of descriptors. The next look tries again. */
			wake_cancel(&acceptable);
			return;
		}
	}
}

static void look_at_all(void *unused)
{
	wake_after(&next_look, LOOK_MS);
	if (!wake_is_set(&acceptable))
		wake_when_readable(&acceptable, door_fd);
	accept_some(NULL);

	for (struct caller *caller = callers.first, *next; caller; caller = next) {
		struct connection *connection = (struct connection *)caller;

		next = caller->next;
		look_at(connection);
		if (connection->half_ms && now_ms() - connection->half_ms >= HALF_REQUEST_MS) {
			refuse_connection(connection, "it has sent half a request");
			close_connection(caller);
		}
	}
}

void modbus_server_start(struct loop *loop, const struct door *door, int fd, int64_t since_ms)
{
	callers.door = door;
	callers.drop = close_connection;
	door_fd = fd;
	door_since_ms = since_ms;
	acceptable = (struct wake){ loop, accept_some };
	next_look = (struct wake){ loop, look_at_all };
	look_at_all(NULL);
}

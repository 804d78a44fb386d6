// SPDX-License-Identifier: GPL-2.0-or-later
/* libevent limits neither connections nor waits, and knows no list of peers, so those are here. */
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "common/charset.h"
#include "delivery.h"
#include "http-server.h"

#define MAX_CLIENTS	64
#define MAX_HEADERS	8192
/* More than an order may have, so that a near miss gets our own refusal, which is JSON. */
#define MAX_BODY	(64 * 1024)
#define MAX_UNSENT	(512 * 1024)
/* For reading a reply, and then sending the whole of the next request. */
#define PATIENCE_MS	20000

#define PULSE_MS	100
/* After a stall, what has waited in the sockets is read within so many pulses. */
#define CATCH_UP_PULSES	3
#define MAX_UNREAD	(MAX_HEADERS + MAX_BODY)

#define CONTENT_POLICY \
	"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " \
	"connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

static struct callers callers = { .most = MAX_CLIENTS };
static void (*serve_request)(struct client *client);
static struct wake pulse;
static int64_t pulse_ms, stall_began_ms;
static unsigned int pulses_behind;

struct caller *first_client(void)
{
	return callers.first;
}

/* libevent reads before we see a request, so all that is known is whether the loop has stalled. */
static void take_pulse(void *unused)
{
	int64_t now = now_ms();

	if (now - pulse_ms >= MAX_AGE_MS) {
		stall_began_ms = pulse_ms;
		pulses_behind = CATCH_UP_PULSES;
	} else if (pulses_behind) {
		pulses_behind--;
	}
	pulse_ms = now;
	wake_after(&pulse, PULSE_MS);
}

/* With its buffer full, libevent would call its reader again and again. */
static void notice_flood(struct evbuffer *input, const struct evbuffer_cb_info *info, void *context)
{
	struct client *client = context;

	if (evbuffer_get_length(input) >= MAX_UNREAD)
		wake_soon(&client->wake);
}

static void forget_client(struct evhttp_connection *connection, void *context)
{
	struct client *client = context;

	if (connection)
		evbuffer_remove_cb(bufferevent_get_input(client->socket), notice_flood, client);
	remove_caller(&callers, &client->caller);
	wake_cancel(&client->wake);
	if (client->claim)
		*client->claim = NULL;
	/* If the peer has gone, libevent leaves us a request that has had no reply. */
	if (client->request && !evhttp_request_get_connection(client->request))
		evhttp_request_free(client->request);
	free(client);
}

static void drop_client(struct caller *caller)
{
	evhttp_connection_free(((struct client *)caller)->connection);
}

static void lose_patience(void *client)
{
	drop_client(client);
}

/*
 * libevent 2.1 tells of a connection only by asking for its bufferevent, and has no socket in that
 * yet. This runs just afterwards, before any read. By then the bufferevent has the socket, and the
 * connection as its calls' argument.
 */
static void adopt_client(void *context)
{
	struct client *client = context;

	bufferevent_getcb(client->socket, NULL, NULL, NULL, (void **)&client->connection);
	bufferevent_decref(client->socket);
	if (!client->connection) {
		forget_client(NULL, client);
		return;
	}

	evhttp_connection_set_closecb(client->connection, forget_client, client);
	evbuffer_add_cb(bufferevent_get_input(client->socket), notice_flood, client);
	client->wake.call = lose_patience;
	wake_after(&client->wake, PATIENCE_MS);
	if (!admit_caller(&callers, &client->caller, bufferevent_getfd(client->socket)))
		drop_client(&client->caller);
}

static struct bufferevent *make_socket(struct event_base *base, void *unused)
{
	struct client *client = new_zeroed(sizeof(*client));

	client->socket = allocated(bufferevent_socket_new(base, -1, 0));
	bufferevent_incref(client->socket);
	/* It goes on reading while a reply is sent, and would keep all of that. */
	bufferevent_setwatermark(client->socket, EV_READ, 0, MAX_UNREAD);
	client->wake = (struct wake){ pulse.loop, adopt_client, client };
	wake_soon(&client->wake);

	return client->socket;
}

static void take_request(struct evhttp_request *request, void *unused)
{
	struct client *client = (struct client *)callers.first;

	while (client && client->connection != evhttp_request_get_connection(request))
		client = (struct client *)client->caller.next;
	if (!client) {
		evhttp_send_error(request, HTTP_SERVUNAVAIL, NULL);
		return;
	}

	wake_cancel(&client->wake);
	client->request = request;
	/* One that has waited behind the last may be as old as that. */
	if (!client->has_sent_ahead)
		client->since_ms = pulses_behind ? stall_began_ms : pulse_ms;
	client->caller.active_ms = now_ms();
	add_header(client, "Cache-Control", "no-store");
	add_header(client, "Content-Security-Policy", CONTENT_POLICY);
	add_header(client, "Referrer-Policy", "same-origin");
	add_header(client, "X-Content-Type-Options", "nosniff");
	serve_request(client);
}

void http_server_start(struct loop *loop, const struct door *door, int fd, int64_t since_ms,
		       void (*serve)(struct client *client))
{
	struct evhttp *http = allocated(evhttp_new(loop_base(loop)));

	callers.door = door;
	callers.drop = drop_client;
	serve_request = serve;
	pulse = (struct wake){ loop, take_pulse };
	pulse_ms = since_ms;
	take_pulse(NULL);

	evhttp_set_max_headers_size(http, MAX_HEADERS);
	evhttp_set_max_body_size(http, MAX_BODY);
	/* So that the sender of too much can read its refusal. */
	evhttp_set_flags(http, EVHTTP_SERVER_LINGERING_CLOSE);
	evhttp_set_allowed_methods(http, EVHTTP_REQ_GET | EVHTTP_REQ_POST | EVHTTP_REQ_PUT |
					 EVHTTP_REQ_DELETE | EVHTTP_REQ_PATCH | EVHTTP_REQ_OPTIONS);
	evhttp_set_bevcb(http, make_socket, NULL);
	evhttp_set_gencb(http, take_request, NULL);
	allocated(evhttp_accept_socket_with_handle(http, fd));
}

const char *request_header(const struct client *client, const char *name)
{
	return evhttp_find_header(evhttp_request_get_input_headers(client->request), name);
}

void add_header(struct client *client, const char *name, const char *value)
{
	evhttp_add_header(evhttp_request_get_output_headers(client->request), name, value);
}

/* Once a reply has gone out, and before the next request is read. */
static void look_ahead(struct evhttp_request *request, void *context)
{
	struct client *client = context;
	int unread = 0;

	ioctl(bufferevent_getfd(client->socket), FIONREAD, &unread);
	client->has_sent_ahead = unread ||
				 evbuffer_get_length(bufferevent_get_input(client->socket));
}

void reply(struct client *client, int status, const char *type, const char *body, size_t len)
{
	struct evhttp_request *request = client->request;

	evhttp_request_set_on_complete_cb(request, look_ahead, client);
	add_header(client, "Content-Type", type);
	evbuffer_add(evhttp_request_get_output_buffer(request), body, len);
	client->request = NULL;
	client->claim = NULL;
	wake_after(&client->wake, PATIENCE_MS);
	evhttp_send_reply(request, status, status == UNPROCESSABLE ? "Unprocessable Content" : NULL,
			  NULL);
}

void reply_json(struct client *client, int status, struct json_object *document)
{
	char *json = finish_json(document), *line = format_text("%s\n", json);

	reply(client, status, "application/json", line, strlen(line));
	free(line);
	free(json);
}

void refuse(struct client *client, int status, const char *format, ...)
{
	struct json_object *document = put_object(NULL, NULL);
	va_list args;
	char *reason;

	va_start(args, format);
	reason = format_list(format, args);
	va_end(args);

	put_text(document, "error", is_utf8(reason) ? reason : "the request is not UTF-8");
	log_refusal(&client->caller.peer, "HTTP %d: %s", status, reason);
	free(reason);
	reply_json(client, status, document);
}

void begin_stream(struct client *client, const char *type)
{
	add_header(client, "Content-Type", type);
	/* nginx would hold the events back. */
	add_header(client, "X-Accel-Buffering", "no");
	evhttp_send_reply_start(client->request, HTTP_OK, NULL);
}

void send_to_stream(struct client *client, const char *text)
{
	struct evbuffer *chunk;

	if (wake_is_set(&client->wake))
		return;
	if (evbuffer_get_length(bufferevent_get_output(client->socket)) > MAX_UNSENT) {
		log_refusal(&client->caller.peer, "it does not read its events, so they end");
		wake_soon(&client->wake);
		return;
	}

	chunk = allocated(evbuffer_new());
	evbuffer_add(chunk, text, strlen(text));
	evhttp_send_reply_chunk(client->request, chunk);
	evbuffer_free(chunk);
	client->caller.active_ms = now_ms();
}

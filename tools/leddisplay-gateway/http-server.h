/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The connections of HTTP, by libevent, and their replies. */
#ifndef LEDDISPLAY_GATEWAY_HTTP_SERVER_H
#define LEDDISPLAY_GATEWAY_HTTP_SERVER_H

#include <event2/http.h>

#include "callers.h"
#include "common/json.h"
#include "common/loop.h"

/* libevent has no names for these. */
#define UNAUTHORIZED	401
#define FORBIDDEN	403
#define UNPROCESSABLE	422
#define NO_ANSWER_CAME	504

struct client {
	struct caller caller;
	struct bufferevent *socket;
	struct evhttp_connection *connection;
	struct wake wake;

	struct evhttp_request *request;	/* NULL unless it waits for its reply */
	int64_t since_ms;		/* that came no earlier */
	bool has_sent_ahead;		/* a request, before the last reply */
	void **claim;			/* an owner that is this client, set to NULL if it goes */

	/* For events.c. */
	enum { NO_STREAM, JOINING, BEING_TOLD, STREAMING } stream;
};

/* As modbus_server_start(). @serve gets each request, and answers now or later. */
void http_server_start(struct loop *loop, const struct door *door, int fd, int64_t since_ms,
		       void (*serve)(struct client *client));

/* All of them, by their callers' @next. */
struct caller *first_client(void);

const char *request_header(const struct client *client, const char *name);
void add_header(struct client *client, const char *name, const char *value);

/* After any of these three, @client may have been freed. The second frees @document. */
void reply(struct client *client, int status, const char *type, const char *body, size_t len);
void reply_json(struct client *client, int status, struct json_object *document);
__printf(3, 4)
void refuse(struct client *client, int status, const char *format, ...);

/* A reply with no end. A client that falls too far behind is closed, but not within the call. */
void begin_stream(struct client *client, const char *type);
void send_to_stream(struct client *client, const char *text);

#endif

// SPDX-License-Identifier: GPL-2.0-or-later
/* No GET changes anything, or touches the wire. */
#include <event2/buffer.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/words.h"
#include "displays/order.h"
#include "events.h"
#include "guards.h"
#include "identify.h"
#include "page.h"
#include "routes.h"
#include "surveyor.h"

#define DISPLAYS	"/api/displays"
#define METRICS_TYPE	"text/plain; version=0.0.4; charset=utf-8"

static const struct gateway_config *config;

static struct json_object *take_result(struct survey *survey)
{
	struct json_object *displays = json_object_object_get(survey->result, "displays");

	for (size_t i = 0; displays && i < json_object_array_length(displays); i++)
		put_health_age(json_object_array_get_idx(displays, i));

	return json_object_get(survey->result);
}

static void answer_survey(void *client, struct survey *survey)
{
	if (survey->metrics)
		reply(client, HTTP_OK, METRICS_TYPE, survey->metrics, strlen(survey->metrics));
	else if (survey->result)
		reply_json(client, HTTP_OK, take_result(survey));
	else
		refuse(client, HTTP_SERVUNAVAIL, "the displays cannot be searched for now");
}

static void answer_with_one(void *client, struct survey *survey)
{
	struct json_object *displays = json_object_object_get(survey->result, "displays");
	struct json_object *display = displays ? json_object_array_get_idx(displays, 0) : NULL;

	if (!display) {
		refuse(client, HTTP_NOTFOUND, "the display has gone");
		return;
	}
	put_health_age(display);
	reply_json(client, HTTP_OK, json_object_get(display));
}

static void answer_with_site(void *client, struct survey *survey)
{
	static const char *const offered[] = { "text", "message", "brightness" };
	char name[HOST_NAME_MAX + 1] = "";
	struct json_object *list;

	if (survey->result) {
		gethostname(name, sizeof(name) - 1);
		put_text(survey->result, "name", name);
		put_bool(survey->result, "has_token", config->token);
		list = put_array(survey->result, "allowed");
		for (size_t i = 0; i < ARRAY_SIZE(offered); i++)
			if (is_allowed(config->allowed, offered[i]))
				put_text(list, NULL, offered[i]);
	}
	answer_survey(client, survey);
}

static void ask(struct client *client, unsigned int subjects, const struct station *only,
		void (*answer)(void *client, struct survey *survey))
{
	unsigned int *number = only ? new_zeroed(sizeof(*number)) : NULL;

	if (only)
		*number = only->display->number;
	client->claim = &survey_new(client->wake.loop, subjects, number, !!only, answer,
				    client)->job.owner;
}

static void answer_write(void *client, enum fate fate, const char *reason)
{
	static const int statuses[] = {
		[BAD_VALUE] = UNPROCESSABLE, [REFUSED] = UNPROCESSABLE, [SILENT] = NO_ANSWER_CAME,
		[ABSENT] = HTTP_NOTFOUND, [TOO_OLD] = HTTP_SERVUNAVAIL,
	};

	if (fate == SHOWN)
		reply_json(client, HTTP_OK, put_object(NULL, NULL));
	else
		refuse(client, statuses[fate], "%s", reason);
}

static void await_delivery(struct client *client, struct delivery *delivery)
{
	delivery->done = answer_write;
	delivery->owner = client;
	client->claim = &delivery->owner;
}

static void set_properties(struct client *client, struct station *station)
{
	struct evbuffer *body = evhttp_request_get_input_buffer(client->request);
	size_t len = evbuffer_get_length(body);
	struct order order;
	char *json, *refusal;

	evbuffer_add(body, "", 1);
	json = (char *)evbuffer_pullup(body, -1);
	refusal = order_parse(&order, config->allowed, NULL, json, len) ?:
		  refuse_commands(&order, station->display);
	if (refusal)
		refuse(client, len > MAX_ORDER_SIZE ? HTTP_ENTITYTOOLARGE :
			       order.is_forbidden ? FORBIDDEN : HTTP_BADREQUEST, "%s", refusal);
	else
		await_delivery(client, deliver(station, &order.pairs, client->since_ms));
	order_free(&order);
	free(refusal);
}

static void show_identity(struct client *client, struct station *station)
{
	bool may = is_allowed(config->allowed, "message");
	struct delivery *delivery = may ? identify(station, client->since_ms) : NULL;

	if (delivery)
		await_delivery(client, delivery);
	else if (may)
		refuse(client, UNPROCESSABLE, "the display has a message already, or takes none");
	else
		refuse(client, FORBIDDEN, "that needs 'message' among the gateway's properties");
}

static bool check_method(struct client *client, enum evhttp_cmd_type methods)
{
	if (evhttp_request_get_command(client->request) & methods)
		return true;

	add_header(client, "Allow", methods == EVHTTP_REQ_GET ? "GET" :
				    methods == EVHTTP_REQ_POST ? "POST" : "GET, POST");
	refuse(client, HTTP_BADMETHOD, "that method does not go with this path");

	return false;
}

/* @spelling is as in a URL, and ends at a slash. NULL if that has been refused. */
static struct station *find_in_path(struct client *client, const char *spelling)
{
	char *encoded = allocated(strndup(spelling, strcspn(spelling, "/")));
	size_t len;
	char *name = allocated(evhttp_uridecode(encoded, false, &len));
	const char *reason;
	struct station *station = find_station(strlen(name) == len ? name : "", &reason);

	if (!station)
		refuse(client, HTTP_NOTFOUND, "%s", reason);
	free(name);
	free(encoded);

	return station;
}

/* @path is LABEL, or LABEL/identify. */
static void serve_display(struct client *client, const char *path)
{
	bool is_write = evhttp_request_get_command(client->request) == EVHTTP_REQ_POST;
	bool identifies = strchr(path, '/');
	struct station *station;

	if (!check_method(client, EVHTTP_REQ_POST | (identifies ? 0 : EVHTTP_REQ_GET)) ||
	    (is_write && !check_token(client, config)))
		return;
	station = find_in_path(client, path);
	if (!station)
		return;

	if (!is_write)
		ask(client, OF_DISPLAYS, station, answer_with_one);
	else if (!identifies)
		set_properties(client, station);
	else
		show_identity(client, station);
}

static void serve_get(struct client *client, const char *path)
{
	const struct page_file *file = find_page_file(path);

	if (file)
		reply(client, HTTP_OK, file->type, file->text, strlen(file->text));
	else if (!strcmp(path, DISPLAYS))
		ask(client, OF_DISPLAYS | OF_BUSES, NULL, answer_survey);
	else if (!strcmp(path, "/api/events"))
		events_join(client);
	else if (!strcmp(path, "/metrics"))
		ask(client, OF_METRICS, NULL, answer_survey);
	else if (strcmp(path, "/api/site"))
		refuse(client, HTTP_NOTFOUND, "there is no such path");
	/* So that the page can try a token with no write. */
	else if (!request_header(client, "Authorization") || check_token(client, config))
		ask(client, OF_BUSES, NULL, answer_with_site);
}

void route_request(struct client *client)
{
	const struct evhttp_uri *uri = evhttp_request_get_evhttp_uri(client->request);
	const char *path = evhttp_uri_get_path(uri) ?: "";
	const char *display = after_prefix(path, DISPLAYS "/");
	const char *rest = display ? strchr(display, '/') : NULL;

	if (!check_host_and_origin(client, config))
		return;

	if (display && (!rest || !strcmp(rest, "/identify")))
		serve_display(client, display);
	else if (check_method(client, EVHTTP_REQ_GET))
		serve_get(client, path);
}

void routes_start(const struct gateway_config *own_config)
{
	config = own_config;
}

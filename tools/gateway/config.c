// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading the gateway's file and its token. What would open it wider than meant is refused. */
#include <stdlib.h>
#include <sys/stat.h>

#include "common/names.h"
#include "common/service-files.h"
#include "common/words.h"
#include "displays/order.h"
#include "driver/properties.h"
#include "gateway/unit-section.h"

#define SERVICE		"gateway"
#define MIN_TOKEN_LEN	32
#define SEPARATORS	BLANKS ","
#define HOST_LETTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" NUMERALS ".-_"

enum key { HTTP, MODBUS, HTTP_ALLOW, MODBUS_ALLOW, TOKEN_FILE, HOSTS, PROPERTIES, KEYS };

static const char *const key_names[KEYS] = {
	"http", "modbus", "http-allow", "modbus-allow", "token-file", "hosts", "properties",
};

struct config_reading {
	struct gateway_config *config;
	const char *path;
	bool is_given[KEYS];
	struct unit_reading unit;
};

static char *take_door(struct door *door, char *value)
{
	char *colon = strrchr(value, ':'), *host = colon ? value : "localhost";
	long port;
	char *error = read_number("the port", colon ? colon + 1 : value, 1, UINT16_MAX, &port);

	door->port = port;
	if (colon)
		*colon = '\0';
	if (*host == '[' && colon[-1] == ']') {
		host++;
		colon[-1] = '\0';
	} else if (strchr(host, ':')) {
		host = "";
	}

	if (error ||
	    read_address(is_same_text(host, "localhost") ? "127.0.0.1" : host, &door->address))
		return error;

	return dup_text("expected PORT or ADDRESS:PORT, as in 0.0.0.0:502 or [::]:502");
}

static char *take_networks(struct door *door, struct pool *pool, char *list)
{
	for (char *word; (word = strtok_r(list, SEPARATORS, &list)); ) {
		struct network *network = pool_new(pool, sizeof(*network));

		if (!read_network(word, network))
			return format_text("expected an address, or %s, not '%.64s'",
					   "a network's first as in 192.0.2.64/28", word);
		network->next = door->allowed;
		door->allowed = network;
	}

	return door->allowed ? NULL : dup_text("expected an address");
}

static char *take_token(struct config_reading *reading, const char *name)
{
	struct pool *pool = &reading->config->pool;
	char *path = pool_keep(pool, path_beside(reading->path, name)), *error;
	char *token = pool_keep(pool, read_secret(SERVICE, path, "token", &error));
	struct stat status;

	reading->config->token = token;
	if (!token)
		return error;
	/* Under its unit we read a copy. If we cannot even see the file, no other user can. */
	if (!stat(path, &status) && (status.st_mode & 0006))
		return format_text("%s is open to all users; run 'chmod 600' on it", path);

	for (const char *c = token; *c; c++)
		if ((unsigned char)*c <= ' ' || (unsigned char)*c > '~')
			return format_text("%s: a token is ASCII, with no blank", path);

	return strlen(token) >= MIN_TOKEN_LEN ? NULL :
	       format_text("%s: a token has %d characters or more", path, MIN_TOKEN_LEN);
}

static char *take_properties(struct gateway_config *config, const char *list)
{
	char *names = read_allowed(list), reason[LEDDISPLAY_ERROR_SIZE];

	if (!names)
		return dup_text(NOT_A_LIST);
	config->allowed = pool_text(&config->pool, names, strlen(names));

	for (char *rest = pool_keep(&config->pool, names); rest; ) {
		const char *name = strsep(&rest, " ");

		if (!strchr(name, '*') && !any_model_holds(name, NULL, reason))
			return dup_text(reason);
	}

	return NULL;
}

static char *take_top_value(struct config_reading *reading, enum key key, char *value)
{
	struct gateway_config *config = reading->config;

	switch (key) {
	case HTTP:
	case MODBUS:
		return take_door(key == HTTP ? &config->http : &config->modbus, value);
	case HTTP_ALLOW:
	case MODBUS_ALLOW:
		return take_networks(key == HTTP_ALLOW ? &config->http : &config->modbus,
				     &config->pool, value);
	case TOKEN_FILE:
		return take_token(reading, value);
	case HOSTS:
		config->hosts = pool_text(&config->pool, value, strlen(value));
		return value[strspn(value, HOST_LETTERS SEPARATORS)] ?
		       dup_text("expected names with no port, as in signs.example") : NULL;
	default:
		return take_properties(config, value);
	}
}

static char *take_top_key(struct config_reading *reading, const struct key_line *line)
{
	enum key key = 0;

	while (key < KEYS && !is_same_name(line->key, key_names[key]))
		key++;
	if (key == KEYS)
		return mistake_at(line, line->key,
				  format_text("there is no key '%.32s'", line->key));
	if (!*line->value)
		return mistake_at(line, line->value, format_text("%s needs a value", line->key));
	/* The lists of peers add up. */
	if (reading->is_given[key] && key != HTTP_ALLOW && key != MODBUS_ALLOW)
		return mistake_at(line, line->key, format_text("%s is already set", line->key));
	reading->is_given[key] = true;

	return mistake_at(line, line->value, take_top_value(reading, key, line->value));
}

static char *take_line(void *context, const struct key_line *line)
{
	struct config_reading *reading = context;
	struct unit_reading *unit = &reading->unit;

	if (line->heading) {
		char *error = unit->unit ? end_unit(unit) : NULL;

		return error ?: begin_unit(unit, reading->config, line);
	}

	return unit->unit ? take_unit_key(unit, &reading->config->pool, line) :
			    take_top_key(reading, line);
}

static char *check_door(const struct door *door, const char *path)
{
	if (!door->port || door->allowed || is_loopback(&door->address))
		return NULL;

	return format_text("%s: %s listens beyond loopback, so %s-allow must say who may connect",
			   path, door->key, door->key);
}

static char *check_whole(const struct config_reading *reading)
{
	const struct gateway_config *config = reading->config;

	if (!config->http.port && !config->modbus.port)
		return format_text("%s has neither http nor modbus", reading->path);
	if (!config->modbus.port != !reading->unit.unit)
		return format_text("%s: modbus and a section [unit N] need each other",
				   reading->path);

	return check_door(&config->http, reading->path) ?:
	       check_door(&config->modbus, reading->path);
}

char *gateway_config_read(struct gateway_config *config, const char *path)
{
	struct config_reading reading = { config, path };
	char *readable = pool_keep(&config->pool, readable_path(SERVICE, path)), *error;
	char *text = pool_keep(&config->pool, key_file_load(readable, &error));

	config->http.key = key_names[HTTP];
	config->modbus.key = key_names[MODBUS];
	config->hosts = "";
	config->allowed = DEFAULT_PROPERTIES;
	if (text)
		error = key_file_walk(path, text, take_line, &reading);
	if (!error && reading.unit.unit)
		error = end_unit(&reading.unit);
	hide_quoted_line(error);

	return error ?: check_whole(&reading);
}

void gateway_config_free(struct gateway_config *config)
{
	pool_free(&config->pool);
}

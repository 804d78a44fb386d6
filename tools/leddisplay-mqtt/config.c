// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading the configuration file, and the files that it names. */
#include <err.h>
#include <errno.h>
#include <limits.h>
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <stdnoreturn.h>
#include <string.h>
#include <unistd.h>

#include "common/bytes.h"
#include "common/key-file.h"
#include "common/names.h"
#include "common/service-files.h"
#include "config.h"
#include "displays/order.h"
#include "names.h"

#define SERVICE		"mqtt"
#define MAX_NAME_SIZE	255
#define TLS_SCHEME	"mqtts://"
#define PLAIN_SCHEME	"mqtt://"

enum key {
	BROKER, USER, PASSWORD_FILE, CA_FILE, CERT_FILE, KEY_FILE, NAME, DISCOVERY, FORGET_AFTER,
	PROPERTIES, KEYS
};

const char *const config_keys[KEYS + 1] = {
	[BROKER] = "broker",
	[USER] = "user",
	[PASSWORD_FILE] = "password-file",
	[CA_FILE] = "ca-file",
	[CERT_FILE] = "cert-file",
	[KEY_FILE] = "key-file",
	[NAME] = "name",
	[DISCOVERY] = "discovery",
	[FORGET_AFTER] = "forget-after-s",
	[PROPERTIES] = "properties",
};

struct entry {
	char *value;	/* NULL if the file lacks the key */
	unsigned int line;
};

static const char *config_path;

/* Frees @error, which is what LeakSanitizer would otherwise report of this exit. */
static noreturn void give_up(char *error)
{
	warnx("%s", error);
	free(error);
	exit(EXIT_USAGE);
}

static noreturn void refuse(unsigned int line, const char *reason)
{
	errx(EXIT_USAGE, "%s:%u: %s", config_path, line, reason);
}

/*
 * In two things this file has always been read otherwise than the tool's, and a user's name may
 * depend on them. Each byte of these two counts as a blank,
 */
static void blank_out(char *text, const char *nuisance)
{
	while ((text = strstr(text, nuisance)))
		memset(text, ' ', strlen(nuisance));
}

/* and a value loses its outer quotes even if there are more within. */
static char *copy_unquoted(const char *value)
{
	size_t len = strlen(value);

	return len >= 2 && *value == '"' && value[len - 1] == '"' ?
	       allocated(strndup(value + 1, len - 2)) : dup_text(value);
}

static char *take_key(void *context, const char *origin, const char *name, const char *value)
{
	unsigned int line = strtoul(strrchr(origin, ':') + 1, NULL, 10);
	struct entry *entries = context;
	enum key key = 0;

	while (key < KEYS && !is_same_name(name, config_keys[key]))
		key++;
	if (key == KEYS)
		refuse(line, format_text("there is no key '%.64s'; see 'man leddisplay-mqtt'",
					 name));
	if (entries[key].value)
		refuse(line, format_text("%s is already in line %u", name, entries[key].line));
	if (!*value)
		refuse(line, format_text("%s needs a value", name));
	if (mosquitto_validate_utf8(value, strlen(value)))
		refuse(line, "a value is UTF-8 with no control character");
	entries[key] = (struct entry){ copy_unquoted(value), line };

	return NULL;
}

static void read_entries(struct entry *entries)
{
	char *error, *text = load_service_file(SERVICE, config_path, &error);

	if (!text)
		give_up(error);
	blank_out(text, BYTE_ORDER_MARK);
	blank_out(text, NO_BREAK_SPACE);
	error = key_file_parse(config_path, text, take_key, entries);
	hide_quoted_line(error);
	if (error)
		give_up(error);
	free(text);
}

/* -1 unless @text is a number up to @max. */
static long parse_number(const char *text, long max)
{
	size_t digits = strspn(text, "0123456789");

	return digits && digits < 10 && !text[digits] && atol(text) <= max ? atol(text) : -1;
}

static void take_broker(struct config *config, const struct entry *entry)
{
	char *host = entry->value, *rest;
	bool is_bracketed;

	config->uses_tls = !strncasecmp(host, TLS_SCHEME, strlen(TLS_SCHEME));
	if (config->uses_tls || !strncasecmp(host, PLAIN_SCHEME, strlen(PLAIN_SCHEME)))
		host = strstr(host, "//") + 2;
	if (*host && host[strlen(host) - 1] == '/')
		host[strlen(host) - 1] = '\0';

	is_bracketed = *host == '[' && strchr(host, ']');
	host += is_bracketed;
	rest = strchrnul(host, is_bracketed ? ']' : ':');
	config->broker = allocated(strndup(host, rest - host));
	rest += is_bracketed;
	if (!*config->broker || strpbrk(host, "/@[ ") || (*rest && *rest != ':'))
		refuse(entry->line, "a broker is mqtt://HOST[:PORT], or mqtts:// for TLS");

	if (*rest)
		config->port = parse_number(rest + 1, UINT16_MAX);
	else
		config->port = config->uses_tls ? 8883 : 1883;
	if (config->port < 1)
		refuse(entry->line, "a port is a number from 1 to 65535");
}

static char *read_password(const struct entry *entry)
{
	char *path = path_beside(config_path, entry->value), *error;
	char *password = read_secret(SERVICE, path, "password", &error);

	free(path);
	if (!password)
		give_up(error);

	return password;
}

/* For the library to open. NULL if the file lacks the key. */
static char *find_tls_file(const struct config *config, const struct entry *entries, enum key key)
{
	char *path, *readable, *error;

	if (!entries[key].value)
		return NULL;
	if (!config->uses_tls)
		refuse(entries[key].line,
		       format_text("%s is for TLS: start the broker with mqtts://",
				   config_keys[key]));

	path = path_beside(config_path, entries[key].value);
	readable = readable_path(SERVICE, path);
	error = access(readable, R_OK) ? tell_why_unread(SERVICE, path, errno) : NULL;
	free(path);
	if (error) {
		free(readable);
		give_up(error);
	}

	return readable;
}

static char *machine_name(void)
{
	char name[HOST_NAME_MAX + 1] = "";

	gethostname(name, sizeof(name) - 1);
	*strchrnul(name, '.') = '\0';
	if (!*name)
		errx(EXIT_USAGE, "%s: this machine has no name, so give it one here", config_path);

	return topic_level(name);
}

static char *checked_topic(const struct entry *entry, const char *forbidden)
{
	if (strpbrk(entry->value, forbidden) || strlen(entry->value) > MAX_NAME_SIZE)
		refuse(entry->line, format_text("this has up to %d bytes, and none of %s",
						MAX_NAME_SIZE, forbidden));

	return entry->value;
}

static char *discovery_prefix(const struct entry *entry)
{
	if (!entry->value || !strcasecmp(entry->value, "on"))
		return "homeassistant";

	return strcasecmp(entry->value, "off") ? checked_topic(entry, "+#") : NULL;
}

void config_read(struct config *config, const char *path)
{
	static struct entry entries[KEYS];

	config_path = path;
	read_entries(entries);
	if (!entries[BROKER].value)
		errx(EXIT_USAGE, "%s names no broker", path);
	take_broker(config, &entries[BROKER]);

	config->user = entries[USER].value;
	if (entries[PASSWORD_FILE].value && !config->user)
		refuse(entries[PASSWORD_FILE].line, "password-file needs a user");
	if (!entries[CERT_FILE].value != !entries[KEY_FILE].value)
		refuse(entries[CERT_FILE].line ?: entries[KEY_FILE].line,
		       "cert-file and key-file go together");
	config->password = entries[PASSWORD_FILE].value ?
			   read_password(&entries[PASSWORD_FILE]) : NULL;
	config->ca_file = find_tls_file(config, entries, CA_FILE);
	config->cert_file = find_tls_file(config, entries, CERT_FILE);
	config->key_file = find_tls_file(config, entries, KEY_FILE);

	config->allowed = read_allowed(entries[PROPERTIES].value ?: DEFAULT_PROPERTIES);
	if (!config->allowed)
		refuse(entries[PROPERTIES].line, NOT_A_LIST);

	config->name = entries[NAME].value ? checked_topic(&entries[NAME], "/+#") : machine_name();
	config->discovery = discovery_prefix(&entries[DISCOVERY]);
	config->forget_ms = 1000LL * parse_number(entries[FORGET_AFTER].value ?: "600", INT_MAX);
	if (config->forget_ms < 0)
		refuse(entries[FORGET_AFTER].line, "forget-after-s is a number of up to 9 digits");
}

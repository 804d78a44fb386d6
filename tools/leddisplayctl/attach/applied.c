// SPDX-License-Identifier: GPL-2.0-or-later
/* A note is a JSON object in /run, whose members are all strings. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attach/applied.h"
#include "buses/port-names.h"
#include "common/json.h"

#define NOTES		"/run/leddisplay-applied"

static char *path_of(struct udev_device *bus)
{
	return format_text(NOTES "/%s", udev_device_get_sysname(bus));
}

/* A later bus may get the same number, but not the same inode in sysfs. */
static char *identity_of(struct udev_device *bus)
{
	struct stat folder = { };

	stat(udev_device_get_syspath(bus), &folder);

	return format_text("%llu", (unsigned long long)folder.st_ino);
}

static const char *member(struct json_object *note, const char *key)
{
	return json_object_get_string(json_object_object_get(note, key));
}

static bool agree(struct json_object *before, struct json_object *now, const char *key)
{
	return member(before, key) && !strcmp(member(before, key), member(now, key));
}

static char *key_of(const struct config_change *change, const char *name)
{
	return format_text("%s=%s", change->display, name);
}

static struct json_object *make_note(const struct config *config, struct udev_device *bus)
{
	struct json_object *note = put_object(NULL, NULL);
	char *identity = identity_of(bus);

	put_text(note, "bus", identity);
	put_number(note, "rs485", config->settings[KEY_RS485].value ? 1 + config_rs485(config) : 0);
	put_bool(note, "low-latency", config_low_latency(config));
	for (size_t i = 0; i < config->num_changes; i++) {
		const struct config_change *change = &config->changes[i];

		for (size_t pair = 0; pair < change->count; pair++) {
			char *key = key_of(change, change->names[pair]);

			put_text(note, key, change->values[pair]);
			free(key);
		}
	}
	free(identity);

	return note;
}

/* NULL if there is none for this bus. */
static struct json_object *load_note(struct udev_device *bus)
{
	char *path = path_of(bus), *identity = identity_of(bus);
	struct json_object *note = json_object_from_file(path);

	if (strcmp(member(note, "bus") ?: "", identity)) {
		json_object_put(note);
		note = NULL;
	}
	free(identity);
	free(path);

	return note;
}

void applied_note(const struct config *config, struct udev_device *bus)
{
	struct json_object *note = make_note(config, bus);
	char *path = path_of(bus);

	mkdir(NOTES, 0755);
	if (json_object_to_file(path, note))
		unlink(path);
	json_object_put(note);
	free(path);
}

bool applied_allows(struct config *config, struct udev_device *bus)
{
	struct json_object *before = load_note(bus), *now = make_note(config, bus);
	char *node = bus_tree_node(bus);
	bool is_allowed = node || !before ||
			  (agree(before, now, "rs485") && agree(before, now, "low-latency"));

	json_object_put(before);
	json_object_put(now);
	free(node);

	return is_allowed ||
	       config_fail(config, config->settings[KEY_PORT].value,
			   "another rs485 or low-latency takes a restart of the bus");
}

static bool still_has(struct udev_device *bus, unsigned int address, const char *text)
{
	struct udev_device *display = display_at(bus, address);
	bool has = display && text && !strcmp(attribute(display, "text"), text);

	udev_device_unref(display);

	return has;
}

static void drop_old_values(struct config_change *change, struct json_object *before,
			    struct json_object *now)
{
	size_t kept = 0;

	for (size_t pair = 0; pair < change->count; pair++) {
		char *key = key_of(change, change->names[pair]);

		if (agree(before, now, key)) {
			free(change->names[pair]);
			free(change->values[pair]);
		} else {
			change->names[kept] = change->names[pair];
			change->values[kept++] = change->values[pair];
		}
		free(key);
	}
	change->count = kept;
}

void applied_update(struct config *config, struct udev_device *bus, struct plan *plan)
{
	struct json_object *before = load_note(bus), *now = make_note(config, bus);

	applied_note(config, bus);
	for (size_t i = 0; i < config->num_changes; i++) {
		struct config_change *change = &config->changes[i];
		unsigned int address = plan_address(plan, change);
		char *key = key_of(change, "text");

		if (plan->keep[address])
			drop_old_values(change, before, now);
		if (still_has(bus, address, member(before, key)))
			plan->is_live[address] = false;
		free(key);
	}
	json_object_put(before);
	json_object_put(now);
}

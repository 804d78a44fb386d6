// SPDX-License-Identifier: GPL-2.0-or-later
/* A note is a JSON object in /run, whose members are all strings. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attach/applied.h"
#include "buses/port-names.h"
#include "common/json.h"
#include "common/path.h"
#include "survey/diagnosis.h"

#define NOTES		"/run/leddisplay-applied"

struct applied {
	struct json_object *before, *now;
	int fd;
};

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
	return member(before, key) && !strcmp(member(before, key), member(now, key) ?: "");
}

static char *key_of(unsigned int address, const char *name)
{
	return format_text("%u/%s", address, name);
}

static struct json_object *begin_note(const struct config *config, struct udev_device *bus)
{
	char *identity = identity_of(bus), *file = realpath(config->path ?: "", NULL);
	struct json_object *note = put_object(NULL, NULL);

	put_text(note, "bus", identity);
	put_text(note, "file", file);
	put_number(note, "rs485", config->settings[KEY_RS485].value ? 1 + config_rs485(config) : 0);
	put_bool(note, "low-latency", config_low_latency(config));
	free(identity);
	free(file);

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

static const char *obstacle(struct json_object *before, struct json_object *now)
{
	if (member(before, "file") && !agree(before, now, "file"))
		return "its bus has another file; a new port takes a restart";
	if (!agree(before, now, "rs485") || !agree(before, now, "low-latency"))
		return "another rs485 or low-latency takes a restart of the bus";

	return NULL;
}

bool applied_allows(struct config *config, struct udev_device *bus)
{
	struct json_object *before = load_note(bus), *now = begin_note(config, bus);
	const char *reason = before && !bus_is_of_tree(bus) ? obstacle(before, now) : NULL;

	json_object_put(before);
	json_object_put(now);

	return !reason || config_fail(config, config->settings[KEY_PORT].value, "%s", reason);
}

struct applied *applied_open(const struct config *config, struct udev_device *bus,
			     const unsigned int *addresses)
{
	struct applied *applied = new_zeroed(sizeof(*applied));
	char *path = path_of(bus);

	applied->before = load_note(bus);
	applied->now = begin_note(config, bus);
	for (size_t i = 0; i < config->num_changes; i++) {
		const struct config_change *change = &config->changes[i];

		for (size_t pair = 0; pair < change->count; pair++) {
			char *key = key_of(addresses[i], change->names[pair]);

			put_text(applied->now, key, change->values[pair]);
			free(key);
		}
	}

	mkdir(NOTES, 0755);
	applied->fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
	free(path);

	return applied;
}

void applied_close(struct applied *applied)
{
	if (applied->fd >= 0) {
		if (!ftruncate(applied->fd, 0))
			json_object_to_fd(applied->fd, applied->now, 0);
		close(applied->fd);
	}
	json_object_put(applied->before);
	json_object_put(applied->now);
	free(applied);
}

/* Whether the text that the property @name goes with is empty, or still its starting value. */
static bool is_unwritten(const struct applied *applied, struct udev_device *display,
			 const char *name)
{
	char *text = format_text("%.*stext", (int)(last_name(name) - name), name);
	char *key = key_of(attribute_number(display, "address"), text);
	struct leddisplay *node = open_node(display, O_RDONLY);
	char *present = copy_of(node, "", text);
	bool is = !attribute_number(display, "has_text") ||
		  !strcmp(present ?: "", member(applied->before, key) ?: "");

	leddisplay_close(node);
	free(present);
	free(key);
	free(text);

	return is;
}

void applied_drop_old(const struct applied *applied, struct config_change *change,
		      struct udev_device *display)
{
	size_t kept = 0;

	for (size_t pair = 0; pair < change->count; pair++) {
		char *name = change->names[pair];
		char *key = key_of(attribute_number(display, "address"), name);

		if (agree(applied->before, applied->now, key) ||
		    (changes_what_is_read(name) && !is_unwritten(applied, display, name))) {
			free(name);
			free(change->values[pair]);
		} else {
			change->names[kept] = name;
			change->values[kept++] = change->values[pair];
		}
		free(key);
	}
	change->count = kept;
}

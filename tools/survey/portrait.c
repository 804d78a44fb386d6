// SPDX-License-Identifier: GPL-2.0-or-later
/* A sign's files in sysfs would ask the sign, so those are read as the driver's copies. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "common/words.h"
#include "survey/diagnosis.h"
#include "survey/portrait.h"

/* No text sign holds so few characters. */
#define MOST_DIGITS	16

/* null if it is not known. */
static void put_copy(struct json_object *item, struct leddisplay *node, const char *folder,
		     const char *file)
{
	char *text = copy_of(node, folder, file);

	if (text)
		put_number(item, file, atoll(text));
	else
		put_text(item, file, NULL);
	free(text);
}

static bool has_file(struct udev_device *display, const char *name)
{
	return udev_device_get_sysattr_value(display, name);
}

static const char *file_of(struct udev_device *display, const char *folder, const char *file)
{
	char name[LEDDISPLAY_NAME_SIZE];

	snprintf(name, sizeof(name), "%s%s", folder, file);

	return udev_device_get_sysattr_value(display, name);
}

static void put_looks(struct json_object *item, struct udev_device *display, const char *folder)
{
	put_text(item, "color", file_of(display, folder, "shown_color") ?: "");
	put_bool(item, "blink", atoi(file_of(display, folder, "shown_blink") ?: ""));
	put_bool(item, "expired", atoi(file_of(display, folder, "expired") ?: ""));
	put_number(item, "expire_ms", atoll(file_of(display, folder, "expire_ms") ?: ""));
}

/* The first, and those that have had a text. */
static void put_areas(struct json_object *item, struct udev_device *display,
		      struct leddisplay *node)
{
	static const char *const places[] = { "x", "y", "width", "height", "show" };
	struct json_object *areas = put_array(item, "areas"), *area;
	const char *shown;
	char folder[16];

	for (unsigned int number = 0;; number++) {
		snprintf(folder, sizeof(folder), "area%u/", number);
		shown = file_of(display, folder, "shown");
		if (!shown)
			return;
		if (number && !*shown)
			continue;

		area = put_object(areas, NULL);
		put_number(area, "area", number);
		put_text(area, "shown", shown);
		put_looks(area, display, folder);
		for (size_t i = 0; i < ARRAY_SIZE(places); i++)
			put_copy(area, node, folder, places[i]);
	}
}

/* Those of a text under a message are not lit, nor two of them beside dashes. */
static void put_marks(struct json_object *item, struct udev_device *display)
{
	const char *marks = *attribute(display, "message") ? "" : attribute(display, "status");
	struct json_object *list = put_array(item, "marks");
	static const char *const words[] = {
		"g", "kg", "t", "minus", "stable", "net", "under", "over",
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (has_word(marks, words[i]) &&
		    !(has_word(marks, "expired") && has_word("stable net", words[i])))
			put_text(list, NULL, words[i]);
}

static const char *kind_of(struct udev_device *display)
{
	if (has_file(display, "band/shown"))
		return "guidance";
	if (has_file(display, "area1/shown"))
		return "matrix";

	return has_file(display, "scroll_step_ms") ||
	       attribute_number(display, "num_chars") <= MOST_DIGITS ? "segments" : "text";
}

struct gravest {
	enum level level;
	char *id, *advice;
};

static void keep_gravest(void *owner, const struct remark *remark, const char *message)
{
	struct gravest *gravest = owner;

	/*
	 * The link is judged first, and a problem there is the cause of any other. But a note on
	 * it, such as of frames once missed, must not hide a later one on why nothing is lit now.
	 */
	if (gravest->id && (remark->level < gravest->level || gravest->level == PROBLEM))
		return;

	free(gravest->id);
	free(gravest->advice);
	*gravest = (struct gravest){ remark->level, dup_text(remark->id),
				     dup_text(remark->advice) };
}

static void put_advice(struct json_object *item, struct udev_device *display,
		       struct udev_device **all)
{
	struct gravest gravest = { };

	if (bus_of(display))
		diagnose(&(struct diagnosis){ all, keep_gravest, &gravest }, display);
	put_text(item, "last_error", attribute(display, "last_error"));
	put_text(item, "finding", gravest.id ?: "");
	put_text(item, "advice", gravest.advice ?: "");
	free(gravest.id);
	free(gravest.advice);
}

struct json_object *portray_display(struct json_object *array, struct udev_device *display,
				    struct udev_device **all)
{
	static const char *const numbers[] = {
		"num_chars", "brightness", "max_brightness", "auto_brightness",
		"screen_on", "width", "height",
	};
	struct json_object *item = list_display(array, display);
	struct leddisplay *node = open_node(display, O_RDONLY);

	put_text(item, "kind", kind_of(display));
	put_looks(item, display, "");
	put_bool(item, "has_text", attribute_number(display, "has_text"));
	put_marks(item, display);
	put_text(item, "message", attribute(display, "message"));
	put_areas(item, display, node);
	put_text(item, "band", file_of(display, "band/", "shown"));
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		put_copy(item, node, "", numbers[i]);
	put_advice(item, display, all);
	leddisplay_close(node);

	return item;
}

struct json_object *portray_bus(struct json_object *array, struct udev_device *bus)
{
	struct json_object *item = list_bus(array, bus);

	put_number(item, "frames", attribute_number(bus, "statistics/frames_sent"));
	put_number(item, "errors", attribute_number(bus, "statistics/timeouts") +
				   attribute_number(bus, "statistics/damaged_replies"));

	return item;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Whether each feed's file is sound, and what it names is there. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "board/setup.h"
#include "common/path.h"
#include "common/tcp.h"
#include "doctor/exam.h"
#include "driver/properties.h"
#include "feed/file.h"
#include "feed/options.h"

#define WANTED_UNIT	"/etc/systemd/system/multi-user.target.wants/leddisplay-feed@%.*s.service"

static const struct remark
bad_feed = { PROBLEM, "bad-feed", "'man leddisplayctl' describes the file." },
unread = { NOTE, "feed-unread", "Ask again as root to have it checked." },
not_enabled = { NOTE, "feed-not-enabled", "Enable its unit, leddisplay-feed@NAME." },
no_display = { PROBLEM, "feed-display-missing", "'leddisplayctl list' shows the labels." },
no_port = { PROBLEM, "feed-port-missing",
	"Plug the adapter in, and compare its name with 'ls /dev/serial/by-id'." },
no_expiry = { NOTE, "feed-no-expiry", "Give it expire-ms, or a value outlives its feed." },
no_file = { NOTE, "feed-file-missing", "Its value is missing until the file is there." },
no_property = { PROBLEM, "feed-property-missing",
	"'leddisplayctl get --describe DISPLAY' lists its properties." },
no_clock = { PROBLEM, "feed-clock-unset",
	"Run a time service. With a battery-backed clock, write 'trust-clock = on'." },
wear = { NOTE, "feed-wears-flash", "Give it only texts that seldom change." };

static bool is_enabled(const char *path)
{
	const char *name = last_name(path);
	char *link = format_text(WANTED_UNIT, (int)(strlen(name) - strlen(".feed")), name);
	bool enabled = !faccessat(AT_FDCWD, link, F_OK, AT_SYMLINK_NOFOLLOW);

	free(link);

	return enabled;
}

/* Gives it, for the caller to unref, or NULL. */
static struct udev_device *check_display(struct exam *exam, const char *path, const char *name)
{
	struct udev_device **displays = list_devices(DISPLAY_CLASS);
	bool is_shared;
	struct udev_device *display = pick_display(displays, name, &is_shared);

	if (!display)
		tell(exam, &no_display, "%s: there is %s display '%s'", path,
		     is_shared ? "more than one" : "no", name);
	free_devices(displays);

	return display;
}

static void check_expiry(struct exam *exam, const char *path, struct udev_device *display,
			 const char *name, const char *text)
{
	char *file = format_text("%.*sexpire_ms", (int)(last_name(text) - text), text);

	if (!attribute_number(display, file))
		tell(exam, &no_expiry, "%s: %s of display '%s' is 0", path, file, name);
	free(file);
}

static void check_source(struct exam *exam, const char *path, const struct source_setup *source)
{
	const char *port = source->port.path;
	/* With no slash, that of a register is a bus's name. */
	bool is_bus = source->polls && !is_tcp(port) && !strchr(port, '/');
	struct udev_device *bus = is_bus ? look_for_device(port, BUS) : NULL;

	if (is_bus ? !bus : port && !is_tcp(port) && access(port, F_OK))
		tell(exam, &no_port, "%s: there is no %s", path, port);
	if (source->file && access(source->file, F_OK) && errno == ENOENT)
		tell(exam, &no_file, "%s: there is no %s", path, source->file);
	udev_device_unref(bus);
}

static bool check_enabled(struct exam *exam, const char *path)
{
	if (is_enabled(path))
		return true;
	tell(exam, &not_enabled, "%s does not start at boot", path);

	return false;
}

static void check_in_force(struct exam *exam, const char *path, const struct feed_setup *setup)
{
	check_source(exam, path, &setup->source);
	for (size_t i = 0; i < setup->num_displays; i++) {
		struct udev_device *display = check_display(exam, path, setup->displays[i]);

		if (display && !strcmp(last_name(setup->view.property), "text"))
			check_expiry(exam, path, display, setup->displays[i], setup->view.property);
		udev_device_unref(display);
	}
}

static void check_one_value(struct exam *exam, const char *path, struct feed_setup *setup)
{
	char *clash = finish_feed_options(setup);

	if (clash || !source_is_ours(&setup->source))
		tell(exam, &bad_feed, "%s: %s", path, clash ?: "it has neither input nor exec");
	else if (check_enabled(exam, path))
		check_in_force(exam, path, setup);
	free(clash);
}

/* Without reading it, which may ask the sign. */
static bool has_file(struct udev_device *display, const char *name)
{
	char *path = format_text("%s/%s", udev_device_get_syspath(display), name);
	bool is_there = !access(path, F_OK);

	free(path);

	return is_there;
}

static void check_layout(struct exam *exam, const char *path, const struct layout *layout)
{
	struct udev_device *display = check_display(exam, path, layout->display);

	for (size_t i = 0; display && i < layout->properties.count; i++) {
		const struct property *property = layout->properties.list[i];

		if (property->role != MARKS && !has_file(display, property->name))
			tell(exam, &no_property, "%s: display '%s' has no %s", path,
			     layout->display, property->spelling);
		else if (property->role == TEXT)
			check_expiry(exam, path, display, layout->display, property->name);
	}
	if (display && model_wears(attribute(display, "model")) && is_restless(layout))
		tell(exam, &wear, "%s: display '%s': " WEARS_OUT, path, layout->display);
	udev_device_unref(display);
}

static void check_board_in_force(struct exam *exam, const char *path,
				 const struct board_setup *board)
{
	for (size_t i = 0; i < board->num_values; i++) {
		const struct value_setup *value = board->values[i];

		if (!source_is_ours(&value->source))
			tell(exam, &bad_feed, "%s: it has no input, exec or file", value->origin);
		else if (!value->is_guest)
			check_source(exam, path, &value->source);
	}
	for (size_t i = 0; i < board->num_layouts; i++)
		check_layout(exam, path, board->layouts[i]);
	if (board->uses_clock && !board->trusts_clock && !wall_clock_is_set())
		tell(exam, &no_clock, "%s: the clock has not been synchronised since boot", path);
}

static void check_sections(struct exam *exam, const char *path, const char *text)
{
	struct board_setup *board = new_zeroed(sizeof(*board));
	char *error = board_setup_read(board, path, text);

	if (error)
		tell(exam, &bad_feed, "%s", error);
	else if (check_enabled(exam, path))
		check_board_in_force(exam, path, board);
	free(error);
	board_setup_free(board);
	free(board);
}

static void check_feed(struct exam *exam, const char *path)
{
	struct feed_setup setup = NO_OPTIONS;
	struct feed_file file = { };
	char *error = feed_file_read(&file, path, &setup);

	if (!error && !setup.num_displays)
		add_feed_display(&setup, file.label);

	if (error)
		tell(exam, &bad_feed, "%s", error);
	else if (file.board)
		check_sections(exam, path, file.board);
	else
		check_one_value(exam, path, &setup);
	if (*setup.oversight)
		tell(exam, &bad_feed, "%s: %s", path, setup.oversight);
	free(error);
	view_free(&setup.view);
	feed_file_free(&file);
}

void check_feeds(struct exam *exam)
{
	glob_t files = { };

	glob(CONFIG_FOLDER "*.feed", 0, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		set_subject(exam, "feed %zu", i + 1);
		if (access(files.gl_pathv[i], R_OK) && errno == EACCES)
			tell(exam, &unread, "%s is not ours to read", files.gl_pathv[i]);
		else
			check_feed(exam, files.gl_pathv[i]);
	}
	globfree(&files);
}

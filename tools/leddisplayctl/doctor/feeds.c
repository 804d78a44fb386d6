// SPDX-License-Identifier: GPL-2.0-or-later
/* Whether each feed's file is sound, and what it names is there. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/path.h"
#include "common/tcp.h"
#include "doctor/exam.h"
#include "feed/file.h"
#include "feed/options.h"

#define WANTED_UNIT	"/etc/systemd/system/multi-user.target.wants/leddisplay-feed@%.*s.service"

static const struct finding
bad_feed = { PROBLEM, "bad-feed", "'man leddisplayctl' describes the file." },
unread = { NOTE, "feed-unread", "Ask again as root to have it checked." },
not_enabled = { NOTE, "feed-not-enabled", "Enable its unit, leddisplay-feed@NAME." },
no_display = { PROBLEM, "feed-display-missing", "'leddisplayctl list' shows the labels." },
no_port = { PROBLEM, "feed-port-missing",
	"Plug the adapter in, and compare its name with 'ls /dev/serial/by-id'." },
no_expiry = { NOTE, "feed-no-expiry", "Give it expire-ms, or a value outlives its feed." };

static bool is_enabled(const char *path)
{
	const char *name = last_name(path);
	char *link = format_text(WANTED_UNIT, (int)(strlen(name) - strlen(".feed")), name);
	bool enabled = !faccessat(AT_FDCWD, link, F_OK, AT_SYMLINK_NOFOLLOW);

	free(link);

	return enabled;
}

static void check_display(struct exam *exam, const char *path, const struct feed_setup *setup,
			  const char *name)
{
	struct udev_device **displays = list_devices(DISPLAY_CLASS);
	bool is_shared;
	struct udev_device *display = pick_display(displays, name, &is_shared);
	const char *property = setup->view.property, *own = last_name(property);
	char *file = format_text("%.*sexpire_ms", (int)(own - property), property);

	if (!display)
		tell(exam, &no_display, "%s: there is %s display '%s'", path,
		     is_shared ? "more than one" : "no", name);
	else if (!strcmp(own, "text") && !attribute_number(display, file))
		tell(exam, &no_expiry, "%s: %s of display '%s' is 0", path, file, name);
	udev_device_unref(display);
	free_devices(displays);
	free(file);
}

static void check_in_force(struct exam *exam, const char *path, const struct feed_setup *setup)
{
	const char *port = setup->source.port.path;
	/* With no slash, that of a register is a bus's name. */
	bool is_bus = setup->polls && !is_tcp(port) && !strchr(port, '/');
	struct udev_device *bus;

	if (!is_enabled(path)) {
		tell(exam, &not_enabled, "%s does not start at boot", path);
		return;
	}

	bus = is_bus ? look_for_device(port, BUS) : NULL;
	if (is_bus ? !bus : port && !is_tcp(port) && access(port, F_OK))
		tell(exam, &no_port, "%s: there is no %s", path, port);
	udev_device_unref(bus);
	for (size_t i = 0; i < setup->num_displays; i++)
		check_display(exam, path, setup, setup->displays[i]);
}

static void check_feed(struct exam *exam, const char *path)
{
	struct feed_setup setup = NO_OPTIONS;
	struct feed_file file = { };
	char *error = feed_file_read(&file, path, &setup), *clash = NULL;

	if (!error && !setup.num_displays)
		add_feed_display(&setup, file.label);
	if (!error)
		clash = finish_feed_options(&setup);

	if (error)
		tell(exam, &bad_feed, "%s", error);
	else if (clash || !source_is_ours(&setup.source))
		tell(exam, &bad_feed, "%s: %s", path, clash ?: "it has neither input nor exec");
	else
		check_in_force(exam, path, &setup);
	if (*setup.oversight)
		tell(exam, &bad_feed, "%s: %s", path, setup.oversight);
	free(error);
	free(clash);
	rules_free(&setup.view.rules);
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

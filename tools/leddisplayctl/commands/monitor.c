// SPDX-License-Identifier: GPL-2.0-or-later
/* Printing what happens to displays, and the frames on the wire. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "commands/command.h"
#include "common/charset.h"
#include "common/json.h"
#include "system/discover.h"
#include "system/stop.h"
#include "system/trace.h"

#define STATUS_SIZE	128

enum { POLL_STOP, POLL_UEVENTS, POLL_FRAMES, POLL_FILES };

struct watch {
	struct udev_device *display;
	char status[STATUS_SIZE];
	char health[STATUS_SIZE];
};

/* A change of marks or of what is shown is no uevent, so those files are polled. */
struct polled_file {
	unsigned int display;
	char *name;
	char *value;
};

struct monitor {
	struct udev_monitor *uevents;
	struct watch *watches;
	size_t count;
	struct polled_file *files;
	size_t file_count;
	struct pollfd *fds;	/* from POLL_FILES on, one for each file */
	bool json;
	bool follows_shown;
};

/* With --json, it gives the document. */
static struct json_object *begin_event(const struct monitor *monitor, int64_t time_us,
				       const char *event)
{
	time_t seconds = time_us / 1000000;
	char clock[16];

	if (monitor->json) {
		struct json_object *json = put_object(NULL, NULL);

		put_number(json, "time_us", time_us);
		put_text(json, "event", event);
		return json;
	}

	strftime(clock, sizeof(clock), "%T", localtime(&seconds));
	printf("%s.%06d %-7s ", clock, (int)(time_us % 1000000), event);

	return NULL;
}

static void print_display(const struct monitor *monitor, const char *event,
			  const struct watch *watch)
{
	struct udev_device *display = watch->display;
	struct json_object *json = begin_event(monitor, wall_clock_us(), event);
	char *title;

	if (json) {
		put_number(json, "display", device_number(display));
		put_text(json, "label", attribute(display, "label"));
		if (*watch->status)
			put_text(json, "status", watch->status);
		if (!strcmp(event, "health"))
			put_text(json, "health", watch->health);
		print_json(json);
		return;
	}

	title = device_title(display);
	print_text(stdout, title);
	printf("%s%s\n", *watch->status ? ": " : "",
	       strcmp(event, "health") ? watch->status : watch->health);
	free(title);
}

static void print_frame(const struct monitor *monitor, const struct traced_frame *frame)
{
	struct json_object *json = begin_event(monitor, frame->time_us, frame->kind);

	if (json) {
		put_number(json, "bus", frame->bus);
		put_text(json, "bytes", frame->bytes);
		print_json(json);
	} else {
		printf("bus%u: %s\n", frame->bus, frame->bytes);
	}
}

static void print_shown(const struct monitor *monitor, const struct watch *watch,
			const struct polled_file *file)
{
	struct json_object *json = begin_event(monitor, wall_clock_us(), "shown");
	char *title;

	if (json) {
		put_number(json, "display", file->display);
		put_text(json, "label", attribute(watch->display, "label"));
		put_text(json, "property", file->name);
		put_text(json, "value", file->value);
		print_json(json);
		return;
	}

	title = device_title(watch->display);
	print_text(stdout, title);
	printf(": %s=", file->name);
	print_escaped(stdout, file->value);
	putchar('\n');
	free(title);
}

static struct watch *find_watch(struct monitor *monitor, unsigned int number)
{
	for (size_t i = 0; i < monitor->count; i++)
		if (device_number(monitor->watches[i].display) == number)
			return &monitor->watches[i];

	return NULL;
}

static void stop_polling(struct pollfd *file)
{
	if (file->fd >= 0)
		close(file->fd);
	file->fd = -1;
}

/* Says whether it has another value than before. */
static bool read_file(struct monitor *monitor, size_t index)
{
	struct pollfd *polled = &monitor->fds[POLL_FILES + index];
	struct polled_file *file = &monitor->files[index];
	char value[LEDDISPLAY_TEXT_SIZE];
	ssize_t len = pread(polled->fd, value, sizeof(value), 0);

	if (len <= 0) {
		stop_polling(polled);
		return false;
	}

	value[len - 1] = '\0';
	if (!strcmp(value, file->value))
		return false;
	free(file->value);
	file->value = format_text("%s", value);

	return true;
}

/* One that has gone again is still told of, and so is its going. */
static struct polled_file *add_file(struct monitor *monitor, struct udev_device *display,
				    const char *name)
{
	char *path = format_text("%s/%s", udev_device_get_syspath(display), name);
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	size_t index = monitor->file_count++;

	if (fd < 0 && errno != ENOENT && errno != ENODEV)
		die(EXIT_FAILED, "%s: %s", path, strerror(errno));
	free(path);

	monitor->files = allocated(reallocarray(monitor->files, index + 1,
						sizeof(*monitor->files)));
	monitor->fds = allocated(reallocarray(monitor->fds, POLL_FILES + index + 1,
					      sizeof(*monitor->fds)));
	monitor->files[index] = (struct polled_file){
		device_number(display), format_text("%s", name), format_text("%s", "")
	};
	monitor->fds[POLL_FILES + index] = (struct pollfd){ fd, POLLPRI };
	read_file(monitor, index);

	return &monitor->files[index];
}

/* Area 0's files are the display's own once more. */
static void add_shown_files(struct monitor *monitor, const struct watch *watch)
{
	static const char *const patterns[] = { "shown*", "area[1-9]*/shown*", "band/shown" };
	const char *folder = udev_device_get_syspath(watch->display);

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		char *pattern = format_text("%s/%s", folder, patterns[i]);
		glob_t found = { };

		glob(pattern, 0, NULL, &found);
		for (size_t j = 0; j < found.gl_pathc; j++) {
			const char *name = found.gl_pathv[j] + strlen(folder) + 1;
			const struct polled_file *file = add_file(monitor, watch->display, name);

			if (*file->value)
				print_shown(monitor, watch, file);
		}
		globfree(&found);
		free(pattern);
	}
}

static void add_watch(struct monitor *monitor, struct udev_device *display, const char *event)
{
	struct watch watch = { .display = udev_device_ref(display) };

	snprintf(watch.status, STATUS_SIZE, "%s", add_file(monitor, display, "status")->value);
	snprintf(watch.health, STATUS_SIZE, "%s", attribute(display, "health"));
	monitor->watches = allocated(reallocarray(monitor->watches, monitor->count + 1,
						  sizeof(watch)));
	monitor->watches[monitor->count++] = watch;

	print_display(monitor, event, &watch);
	if (has_word("stale refusing", watch.health))
		print_display(monitor, "health", &watch);
	if (monitor->follows_shown)
		add_shown_files(monitor, &watch);
}

static void remove_watch(struct monitor *monitor, struct watch *watch)
{
	struct pollfd *fds = monitor->fds + POLL_FILES;

	for (size_t i = monitor->file_count; i--;) {
		struct polled_file *file = &monitor->files[i];

		if (file->display != device_number(watch->display))
			continue;
		stop_polling(&fds[i]);
		free(file->name);
		free(file->value);
		*file = monitor->files[--monitor->file_count];
		fds[i] = fds[monitor->file_count];
	}
	udev_device_unref(watch->display);
	*watch = monitor->watches[--monitor->count];
}

static void take_health(struct monitor *monitor, struct watch *watch, const char *health)
{
	if (!health || !strcmp(health, watch->health))
		return;

	snprintf(watch->health, sizeof(watch->health), "%s", health);
	print_display(monitor, "health", watch);
}

static void take_uevent(struct monitor *monitor)
{
	struct udev_device *display = udev_monitor_receive_device(monitor->uevents);
	struct watch *watch;
	const char *action;

	if (!display) {
		if (errno == ENOBUFS)
			complain("events came faster than they were read, and some are lost");
		return;
	}

	action = udev_device_get_action(display);
	watch = find_watch(monitor, device_number(display));
	if (!watch && !strcmp(action, "add")) {
		add_watch(monitor, display, "add");
	} else if (watch && !strcmp(action, "remove")) {
		watch->status[0] = '\0';
		print_display(monitor, "remove", watch);
		remove_watch(monitor, watch);
	} else if (watch) {
		take_health(monitor, watch,
			    udev_device_get_property_value(display, "LEDDISPLAY_HEALTH"));
	}
	udev_device_unref(display);
}

static void take_files(struct monitor *monitor)
{
	for (size_t i = 0; i < monitor->file_count; i++) {
		const struct polled_file *file = &monitor->files[i];
		struct watch *watch;

		if (!monitor->fds[POLL_FILES + i].revents || !read_file(monitor, i))
			continue;

		watch = find_watch(monitor, file->display);
		if (strcmp(file->name, "status")) {
			print_shown(monitor, watch, file);
		} else {
			snprintf(watch->status, STATUS_SIZE, "%s", file->value);
			print_display(monitor, "status", watch);
		}
	}
}

/* The kernel's events, not udev's, so that it works where no udevd runs. */
static int listen_to_kernel(struct monitor *monitor)
{
	struct udev_monitor *uevents = udev_monitor_new_from_netlink(udev_context(), "kernel");

	if (!uevents ||
	    udev_monitor_filter_add_match_subsystem_devtype(uevents, DISPLAY_CLASS, NULL) ||
	    udev_monitor_enable_receiving(uevents))
		die(EXIT_FAILED, "cannot listen to the kernel's events: %s", strerror(errno));
	monitor->uevents = uevents;

	return udev_monitor_get_fd(uevents);
}

/* A few full buses have more displays than the usual limit has descriptors. */
static void allow_many_files(void)
{
	struct rlimit files;

	if (!getrlimit(RLIMIT_NOFILE, &files)) {
		files.rlim_cur = files.rlim_max;
		setrlimit(RLIMIT_NOFILE, &files);
	}
}

static void start(struct monitor *monitor, bool frames)
{
	struct udev_device **displays;

	allow_many_files();
	monitor->fds = allocated(calloc(POLL_FILES, sizeof(*monitor->fds)));
	monitor->fds[POLL_STOP] = (struct pollfd){ stop_fd(), POLLIN };
	monitor->fds[POLL_UEVENTS] = (struct pollfd){ listen_to_kernel(monitor), POLLIN };
	monitor->fds[POLL_FRAMES] = (struct pollfd){ frames ? trace_start() : -1, POLLIN };

	displays = list_devices(DISPLAY_CLASS);
	for (struct udev_device **display = displays; *display; display++)
		add_watch(monitor, *display, "present");
	free_devices(displays);
}

static enum exit_code monitor_events(int argc, char **argv)
{
	struct monitor monitor = { };
	struct traced_frame frame;
	bool frames = false;
	int option;

	while ((option = next_option(argc, argv))) {
		frames |= option == 'f';
		monitor.json |= option == 'j';
		monitor.follows_shown |= option == 's';
	}
	expect_arguments(argc, 0, 0);

	start(&monitor, frames);
	while (!monitor.fds[POLL_STOP].revents && !ferror(stdout)) {
		wait_for(monitor.fds, POLL_FILES + monitor.file_count);
		while (frames && trace_next(&frame))
			print_frame(&monitor, &frame);
		take_files(&monitor);
		if (monitor.fds[POLL_UEVENTS].revents)
			take_uevent(&monitor);
	}

	/* A reader that has seen enough, such as head, is no failure. */
	if (stop_requested())
		clearerr(stdout);
	while (monitor.count)
		remove_watch(&monitor, monitor.watches);
	udev_monitor_unref(monitor.uevents);
	free(monitor.watches);
	free(monitor.files);
	free(monitor.fds);

	return EXIT_OK;
}

static const struct option_row options[] = {
	{ "frames", 'f', NULL, "also print the frames on the wire (needs root)" },
	{ "json", 'j', NULL, "print a JSON object for each event" },
	{ "shown", 's', NULL, "also print what each display shows, as that changes" },
	{ }
};

const struct command monitor_command = {
	.name = "monitor",
	.summary = "watch displays come, go and change status",
	.usage = "Usage: leddisplayctl monitor [OPTION]...\n"
		 "Print the displays that are present, and then each one that comes, goes or\n"
		 "changes its status or its health, until a signal.\n",
	.options = options,
	.run = monitor_events,
};

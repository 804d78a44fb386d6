// SPDX-License-Identifier: GPL-2.0-or-later
/* Setting a bus up from flags or a file: on a tty, or one that the device tree made. */
#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/eventfd.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "buses/port-names.h"
#include "commands/command.h"
#include "common/tcp.h"
#include "attach/port.h"
#include "attach/relay.h"
#include "attach/attach.h"
#include "system/stop.h"

#define SILENT_CONVERTER_MS	3000

enum task { ATTACH, UPDATE, CHECK, MATCH };

/*
 * So that "systemctl start" returns when the displays exist, and fails if one is refused.
 * It also returns when the port is in use for long, or that would hold the boot up.
 */
static void tell_systemd_ready(void)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	static const char message[] = "READY=1";
	int fd;

	if (!path || strlen(path) >= sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, strlen(path));
	if (*path == '@')
		*address.sun_path = '\0';

	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (sendto(fd, message, strlen(message), 0, (struct sockaddr *)&address,
		   offsetof(struct sockaddr_un, sun_path) + strlen(path)) < 0)
		complain("cannot notify systemd: %s", strerror(errno));
	close(fd);
}

static void add_assignment(struct config *config, const char *assignment)
{
	char *key = allocated(strdup(assignment));
	char *equals = strchr(key, '=');

	if (!equals)
		usage_error("--set takes KEY=VALUE, such as retries=5, not '%s'", assignment);
	*equals = '\0';
	config_add_flag(config, "--set", key, equals + 1);
	free(key);
}

/* The file comes first, wherever its flag stands. */
static enum task read_arguments(struct config *config, int argc, char **argv)
{
	enum task task = ATTACH;
	const char *file = NULL;
	int option;

	while ((option = next_option(argc, argv))) {
		if (option == 'c' && file)
			usage_error("a port has one --config");
		if (option == 'c')
			file = optarg;
		if (option == 'k' || option == 'm')
			task = option == 'k' ? CHECK : MATCH;
		if (option == 'u' && task == ATTACH)
			task = UPDATE;
	}
	if (task == UPDATE && !file)
		usage_error("--update needs --config");
	expect_arguments(argc, 0, 1);
	if (file && !config_read(config, file))
		die(EXIT_USAGE, "%s", config->error);

	optind = 0;
	while ((option = next_option(argc, argv))) {
		if (option == 'b')
			config_add_flag(config, "--baud", "baud", optarg);
		else if (option == 'f')
			config_add_flag(config, "--format", "format", optarg);
		else if (option == 'r')
			config_add_flag(config, "--rs485", "rs485", optarg ?: "on");
		else if (option == 'd')
			config_add_flag(config, "--display", "display", optarg);
		else if (option == 's')
			add_assignment(config, optarg);
		else if (option == 'w')
			port_wait_for_ever(tell_systemd_ready);
	}

	if (argv[optind])
		config_set_port(config, argv[optind]);
	if (!config->settings[KEY_PORT].value && file)
		die(EXIT_USAGE, "%s: there is no line 'port = /dev/...'", file);
	if (!config->settings[KEY_PORT].value)
		usage_error("name a port, or a file with --config");
	if (!config_finish(config))
		die(EXIT_USAGE, "%s", config->error);

	return task;
}

static void finish_bus(const struct config *config, struct device *bus,
		       const struct standing *standing)
{
	char *baud = device_get(bus, "baud"), *format = device_get(bus, "word_format");
	struct starters *starters = starters_open(config, bus->udev);

	relay_start(true);
	starters_apply(starters, standing);
	attach_warn(config, bus->udev);
	printf("%s: %s at %s %s, with %zu display%s\n", bus->title,
	       config->settings[KEY_PORT].value, baud, format, config->num_displays,
	       config->num_displays == 1 ? "" : "s");
	free(baud);
	free(format);
	tell_systemd_ready();
}

/* While the driver still hears the port, so that those whose text can expire get their dashes. */
static void delete_displays(struct device *bus)
{
	struct udev_device **displays;

	if (!device_set(bus, "delete_all_displays", "1"))
		return;

	/* After an upgrade, the older module stays loaded until a reboot. */
	displays = list_devices(DISPLAY_CLASS);
	for (struct udev_device **display = displays; *display; display++)
		if (is_on_bus(*display, bus->udev))
			device_set(bus, "delete_display", attribute(*display, "address"));
	free_devices(displays);
}

/* Gives the address of a display that has been asked in vain, or 0; -1 once any has answered. */
static int unanswered_address(struct device *bus)
{
	struct udev_device **displays = list_devices(DISPLAY_CLASS);
	int address = 0;

	for (struct udev_device **display = displays; *display && address >= 0; display++) {
		if (!is_on_bus(*display, bus->udev))
			continue;
		if (attribute_number(*display, "statistics/replies"))
			address = -1;
		else if (has_word(attribute(*display, "status"), "offline"))
			address = attribute_number(*display, "address");
	}
	free_devices(displays);

	return address;
}

/* False if it is too early to say. */
static bool check_converter(struct device *bus)
{
	int address = unanswered_address(bus);

	return address < 0 || (address && relay_check_mode(address));
}

/* The driver cannot know that a display with no replies has missed frames. */
static void make_up_for_loss(struct device *bus)
{
	int err = device_set(bus, "resend", "1");

	if (err)
		device_report(bus, err);
}

static void hold_port(const struct config *config)
{
	bool is_checked = !is_tcp(config->settings[KEY_PORT].value);
	struct pollfd fds[3] = { { stop_fd(), POLLIN } };
	struct device bus;

	/* Asking for no event leaves the hang-up. */
	fds[1].fd = port_attach(config, &bus);
	fds[2] = (struct pollfd){ relay_back_fd(), POLLIN };
	finish_bus(config, &bus, &(struct standing){ });

	while (!fds[0].revents && !fds[1].revents) {
		if (!poll(fds, ARRAY_SIZE(fds), is_checked ? -1 : SILENT_CONVERTER_MS))
			is_checked = check_converter(&bus);
		else if (fds[2].revents && !eventfd_read(fds[2].fd, &(eventfd_t){ 0 }))
			make_up_for_loss(&bus);
	}
	if (!fds[1].revents && relay_has_lost_frames())
		make_up_for_loss(&bus);
	if (fds[1].revents)
		complain("%s is unplugged", config->settings[KEY_PORT].value);
	else
		delete_displays(&bus);
	device_close(&bus);
}

static void attach_any(struct config *config, bool is_update)
{
	const char *port = config->settings[KEY_PORT].value;
	struct standing standing = { is_update };
	struct udev_device *udev;
	struct device bus;

	udev = (is_update ? bus_on_port : tree_bus_on_port)(udev_context(), port);
	if (!udev && is_update)
		die(EXIT_MISSING, "%s has no bus to update; a new port takes a restart", port);
	if (!udev) {
		hold_port(config);
		return;
	}

	device_open(&bus, udev, O_RDWR);
	attach_apply(config, &bus, &standing);
	finish_bus(config, &bus, &standing);
	device_close(&bus);
}

/* A script that takes the port from both streams at once must find nothing else there. */
static bool is_one_stream(void)
{
	struct stat out, err;

	return !isatty(STDERR_FILENO) && !fstat(STDOUT_FILENO, &out) &&
	       !fstat(STDERR_FILENO, &err) && out.st_dev == err.st_dev && out.st_ino == err.st_ino;
}

static void check(struct config *config)
{
	if (!attach_check(config, !is_one_stream()))
		die(EXIT_USAGE, "%s", config->error);
	puts(config->settings[KEY_PORT].value);
}

static bool matches(const char *port, int argc, char **argv)
{
	struct udev_device *bus = tree_bus_on_port(udev_context(), port);
	bool found = false;
	int option;

	optind = 0;
	while ((option = next_option(argc, argv)))
		if (option == 'm')
			found |= !strcmp(optarg, port) ||
				 (!strcmp(optarg, TCP_SCHEME) && is_tcp(port)) ||
				 (bus && !strcmp(optarg, udev_device_get_devnode(bus) ?: ""));
	udev_device_unref(bus);

	return found;
}

static enum exit_code attach(int argc, char **argv)
{
	enum exit_code code = EXIT_OK;
	struct config config = { };
	enum task task = read_arguments(&config, argc, argv);

	if (task == ATTACH || task == UPDATE)
		attach_any(&config, task == UPDATE);
	else if (task == CHECK)
		check(&config);
	else if (!matches(config.settings[KEY_PORT].value, argc, argv))
		code = EXIT_MISSING;
	config_free(&config);

	return code;
}

static const struct option_row options[] = {
	{ "baud", 'b', "N", "the line's speed" },
	{ "format", 'f', "F", "its data bits, parity and stop bits, as in 8E1" },
	{ "rs485", 'r', "[=MODE]", "let RTS switch the direction: on, inverted or off" },
	{ "set", 's', "KEY=VALUE", "another setting of the bus, such as retries=5" },
	{ "display", 'd', "LINE", "add a display, such as 'ldn-m1 1 digits=6'; may be repeated" },
	{ "config", 'c', "FILE", "read these from a file first; see configuration.md" },
	{ "wait", 'w', NULL, "if the port is in use, wait until it is free" },
	{ "update", 'u', NULL, "bring the running bus into line with the file, and exit" },
	{ "check", 'k', NULL, "only look for mistakes, and print the port" },
	{ "match", 'm', "DEVICE", "only tell by the exit status whether they are for that device" },
	{ }
};

const struct command attach_command = {
	.name = "attach",
	.summary = "set up a bus, on a USB adapter or a board's UART",
	.usage = "Usage: leddisplayctl attach [OPTION]... TTY\n"
		 "       leddisplayctl attach --config FILE [OPTION]... [TTY]\n"
		 "Make a bus of a serial port, and hold it until it is unplugged or a signal\n"
		 "comes. If the device tree has made the port a bus, set that up and exit.\n"
		 "TTY may be tcp://HOST:PORT, an RS485-to-Ethernet converter in its raw mode.\n"
		 "It needs root. What is not given stays as the port has it.\n",
	.options = options,
	.run = attach,
};

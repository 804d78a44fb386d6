// SPDX-License-Identifier: GPL-2.0-or-later
/* Choosing the port, and finding the file that has it already. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "attach/port.h"
#include "buses/port-names.h"
#include "common/tcp.h"
#include "setup/bench.h"
#include "setup/dialog.h"
#include "setup/files.h"
#include "setup/port.h"
#include "text/usage.h"

bool is_same_port(const char *first, const char *second)
{
	char *one = realpath(first, NULL), *other = realpath(second, NULL);
	bool is_same = !strcmp(one ?: first, other ?: second);

	free(one);
	free(other);

	return is_same;
}

char *lasting_name(const char *port)
{
	char *name = NULL;
	glob_t links = { };

	if (!after_prefix(port, "/dev/serial/"))
		glob("/dev/serial/by-id/*", 0, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc && !name; i++)
		if (is_same_port(links.gl_pathv[i], port))
			name = dup_text(links.gl_pathv[i]);
	globfree(&links);

	return name ?: (*port != '/' ? realpath(port, NULL) : NULL) ?: dup_text(port);
}

/* The buses of the device tree, and USB adapters. */
static const char *choose_port(struct bench *bench)
{
	struct udev_device **buses = list_devices(BUS_CLASS);
	const char *ports[MAX_LIST];
	glob_t adapters = { };
	size_t count = 0;

	for (struct udev_device **bus = buses; *bus && count < MAX_LIST; bus++)
		if (bus_is_of_tree(*bus))
			ports[count++] = bench_text(bench, "/dev/%s", attribute(*bus, "port"));
	glob("/dev/ttyUSB*", 0, NULL, &adapters);
	glob("/dev/ttyACM*", GLOB_APPEND, NULL, &adapters);
	for (size_t i = 0; i < adapters.gl_pathc && count < MAX_LIST; i++)
		ports[count++] = pool_keep(&bench->pool, lasting_name(adapters.gl_pathv[i]));
	globfree(&adapters);
	free_devices(buses);

	if (!count)
		die(EXIT_MISSING, "no USB adapter or bus is here; plug one in, or name the port");
	for (size_t i = 0; count > 1 && i < count; i++)
		printf("%2zu  %s\n", i + 1, ports[i]);

	return ports[count > 1 ? ask_number(NULL, "Which port has the display?", 1, count) - 1 : 0];
}

/* @name may be a bus's. */
static const char *port_of(struct bench *bench, const char *name)
{
	struct udev_device *bus = strchr(name, '/') ? NULL : find_device(name, BUS);

	if (bus)
		name = bench_text(bench, "/dev/%s", attribute(bus, "port"));
	udev_device_unref(bus);

	return pool_keep(&bench->pool, lasting_name(name));
}

static bool names_port(struct bench *bench, const char *path)
{
	struct udev_device *ours = bus_on_port(udev_context(), bench->port), *its = NULL;
	struct config config = { };
	const char *port = config_read(&config, path) ? config.settings[KEY_PORT].value : NULL;
	bool does = port && is_same_port(port, bench->port);

	/* It may be this port's, and then a second file would fight it for the port. */
	if (config.error)
		die(EXIT_USAGE, "%s; mend that file first", config.error);
	/* A board's UART has several names, and none of them in /dev. */
	if (port && ours)
		its = bus_on_port(udev_context(), port);
	does |= its && device_number(its) == device_number(ours);
	udev_device_unref(its);
	udev_device_unref(ours);
	config_free(&config);

	return does;
}

static void find_file(struct bench *bench)
{
	glob_t files = { };

	glob(CONFIG_FOLDER "*.conf", 0, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc && !bench->file; i++)
		if (names_port(bench, files.gl_pathv[i]))
			bench->file = bench_text(bench, "%s", files.gl_pathv[i]);
	globfree(&files);
}

/* Its displays would miss their writes while we try other speeds, and keep an old number lit. */
static void refuse_if_in_use(struct bench *bench, struct udev_device *bus)
{
	struct udev_device **displays = list_devices(DISPLAY_CLASS);
	const char *name = udev_device_get_sysname(bus);
	bool has_display = false;

	for (struct udev_device **display = displays; *display; display++)
		has_display |= is_on_bus(*display, bus);
	free_devices(displays);

	if (has_display && !bus_is_of_tree(bus) && bench->file)
		die(EXIT_FAILED, "%s is in use; stop it with 'systemctl stop leddisplay-attach@%s'",
		    bench->port, unit_of(bench, bench->file));
	if (has_display)
		die(EXIT_FAILED, "%s has displays; 'leddisplayctl set %s delete_all_displays=1' %s",
		    bench->port, name, "takes them away");
}

/* How the port has to be driven is the same for any display on it. */
static void take_settings_of_file(struct bench *bench)
{
	struct config config = { };

	config_read(&config, bench->file);
	for (enum config_key key = KEY_RS485; key < KEY_DISPLAY; key++)
		if (config.settings[key].value && !bench->config.settings[key].value &&
		    key != KEY_BAUD && key != KEY_FORMAT)
			config_add(&bench->config, config.settings[key].origin,
				   config_property(key), config.settings[key].value, false);
	config_free(&config);
}

static struct bench *opened;

static void close_opened(void)
{
	bench_close(opened);
}

void bench_open(struct bench *bench, const char *name)
{
	struct udev_device *bus;

	if (name && is_tcp(name))
		usage_error("setup needs a serial port; behind a converter, use scan");
	bench->port = port_of(bench, name ?: choose_port(bench));
	find_file(bench);

	bus = bus_on_port(udev_context(), bench->port);
	if (bus)
		refuse_if_in_use(bench, bus);
	else if (bench->file)
		take_settings_of_file(bench);
	udev_device_unref(bus);

	port_open_bus(&bench->config, bench->port, &bench->scan.bus);
	scan_begin(&bench->scan);
	opened = bench;
	atexit(close_opened);
}

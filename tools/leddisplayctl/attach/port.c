// SPDX-License-Identifier: GPL-2.0-or-later
/* Giving a serial port to the line discipline. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/serial.h>
#include <linux/tty.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "buses/port-names.h"
#include "common/tcp.h"
#include "attach/port.h"
#include "attach/relay.h"
#include "system/stop.h"
#include "text/usage.h"

#define DEFAULT_LDISC	29
#define PATIENCE_MS	3000
#define LOOK_EVERY_MS	500
/* Without O_NONBLOCK, opening may wait for a carrier that RS485 does not have. */
#define OPEN_FLAGS	(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

static int port_fd = -1;
static char *port_path;
/* What release_port() has to undo. */
static sig_atomic_t is_attached, has_our_latency, has_our_rs485;
static struct serial_rs485 found_rs485;
static void (*on_long_wait)(void);	/* NULL to give up instead */

/* Not through libudev: to libudev-zero, a module is no device. */
static int ldisc_number(void)
{
	FILE *parameter = fopen("/sys/module/leddisplay/parameters/ldisc", "re");
	char text[16] = "";

	if (!parameter)
		return DEFAULT_LDISC;
	if (!fgets(text, sizeof(text), parameter))
		*text = '\0';
	fclose(parameter);

	return atoi(text) ?: DEFAULT_LDISC;
}

static void open_or_die(const char *path)
{
	port_fd = open(path, OPEN_FLAGS);
	if (port_fd < 0 && (errno == ENOENT || errno == ENODEV || errno == ENXIO))
		die(EXIT_MISSING, "%s: %s; is the adapter plugged in?", path, strerror(errno));
	if (port_fd < 0)
		die(EXIT_FAILED, "%s: %s%s", path, strerror(errno),
		    errno == EACCES ? "; only root may attach a port" : "");
	if (!isatty(port_fd))
		die(EXIT_MISSING, "%s is not a serial port", path);
}

/*
 * False if the port is in use. Each open raises RTS, by which the program that has the lock may
 * switch its transceiver, so the port stays open for the next try. Not so under another line
 * discipline, which would outlast its program for as long as we have the port open.
 */
static bool try_port(const char *path)
{
	int ldisc;

	if (port_fd < 0)
		open_or_die(path);

	/* Setting the same discipline again would succeed, and join somebody else's bus. */
	if (!ioctl(port_fd, TIOCGETD, &ldisc) && ldisc == N_TTY)
		return !flock(port_fd, LOCK_EX | LOCK_NB);
	close(port_fd);
	port_fd = -1;

	return false;
}

void port_wait_for_ever(void (*when_long)(void))
{
	on_long_wait = when_long;
}

/* Another command may hold it for one request. */
static bool patiently(bool (*attempt)(const char *path), const char *path)
{
	for (long long waited_ms = 0; !attempt(path); waited_ms += LOOK_EVERY_MS) {
		struct pollfd stop = { on_long_wait ? stop_fd() : -1, POLLIN };

		if (waited_ms >= PATIENCE_MS && !on_long_wait)
			return false;
		if (waited_ms == PATIENCE_MS) {
			complain("%s is in use; waiting until it is free", path);
			on_long_wait();
		}
		if (poll(&stop, 1, LOOK_EVERY_MS) > 0)
			exit(EXIT_SUCCESS);
	}

	return true;
}

static void open_port(const char *path)
{
	port_path = allocated(strdup(path));
	if (!patiently(try_port, path))
		die(EXIT_FAILED, "%s is in use; 'leddisplayctl list' shows whether it is a bus",
		    path);
}

/* False if the port has it that way already, or has no such thing. */
static bool change_low_latency(int fd, bool on)
{
	struct serial_struct serial;

	if (ioctl(fd, TIOCGSERIAL, &serial) || !!(serial.flags & ASYNC_LOW_LATENCY) == on)
		return false;
	serial.flags ^= ASYNC_LOW_LATENCY;

	return !ioctl(fd, TIOCSSERIAL, &serial);
}

/* After an unplug, the name may be another adapter's. */
static bool is_still_there(void)
{
	struct stat held, named;

	return !fstat(port_fd, &held) && !stat(port_path, &named) &&
	       held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

static void restore_settings(int fd)
{
	if (has_our_rs485)
		ioctl(fd, TIOCSRS485, &found_rs485);
	if (has_our_latency)
		change_low_latency(fd, false);
}

/* Closing is not enough while another program has the port open. */
static void detach(void)
{
	int ldisc = N_TTY;

	ioctl(port_fd, TIOCSETD, &ldisc);
	ioctl(port_fd, TIOCNXCL);
}

/* Also runs in a signal handler. */
static void release_port(void)
{
	int fd;

	if (is_attached)
		detach();
	restore_settings(port_fd);

	/* A hang-up spoils the descriptor, and leaves the settings. */
	if (isatty(port_fd) || !(has_our_rs485 || has_our_latency) || !is_still_there())
		return;
	fd = open(port_path, OPEN_FLAGS);
	if (fd < 0)
		return;
	restore_settings(fd);
	close(fd);
}

static bool set_ldisc(void)
{
	int ldisc = ldisc_number();

	return !ioctl(port_fd, TIOCSETD, &ldisc);
}

static unsigned int attach_ldisc(const char *path)
{
	__u32 bus;

	/* The first try may load the module, which then turns out to use another number. */
	if (!set_ldisc() && (errno != EINVAL || !set_ldisc())) {
		if (errno == EPERM)
			die(EXIT_FAILED, "%s: %s; only root may attach a port", path,
			    strerror(EPERM));
		die(EXIT_FAILED, "cannot attach %s: %s; try 'leddisplayctl doctor'", path,
		    strerror(errno));
	}
	is_attached = true;
	/* Or a program that opens the wrong port would change the bus's speed. */
	ioctl(port_fd, TIOCEXCL);

	if (ioctl(port_fd, LEDDISPLAY_TTY_GET_BUS, &bus))
		die(EXIT_FAILED, "line discipline %d is taken; load leddisplay with ldisc=N",
		    ldisc_number());

	return bus;
}

static void set_rs485(const struct config *config, const char *path)
{
	static const __u32 flags[] = {
		[RS485_ON] = SER_RS485_ENABLED | SER_RS485_RTS_ON_SEND,
		[RS485_INVERTED] = SER_RS485_ENABLED | SER_RS485_RTS_AFTER_SEND,
	};
	const struct config_entry *mode = &config->settings[KEY_RS485];
	const __u32 mask = flags[RS485_ON] | flags[RS485_INVERTED];
	__u32 wanted = flags[config_rs485(config)];
	struct serial_rs485 rs485 = { };

	/* A port that has no such mode counts as off. The delays stay as the board has them. */
	ioctl(port_fd, TIOCGRS485, &rs485);
	if (!wanted && !(rs485.flags & SER_RS485_ENABLED))
		return;

	found_rs485 = rs485;
	has_our_rs485 = true;
	rs485.flags = (rs485.flags & ~mask) | wanted;
	if (ioctl(port_fd, TIOCSRS485, &rs485))
		die(EXIT_REFUSED, "%s: %s has no RS485 mode (%s); %s", mode->origin, path,
		    strerror(errno), "leave rs485 out for an adapter that switches by itself");
	if (wanted && (rs485.flags & mask) != wanted)
		die(EXIT_REFUSED, "%s: %s cannot drive RTS that way; try 'rs485 = %s'",
		    mode->origin, path, wanted == flags[RS485_ON] ? "inverted" : "on");
}

static void apply(struct device *bus, enum config_key key, const struct config_entry *entry)
{
	int err = entry->value ? device_set(bus, config_property(key), entry->value) : 0;

	if (err)
		exit(report_error(entry->origin, err, bus->reason));
}

static bool has_no_bus(const char *url)
{
	struct udev_device *bus = bus_on_port(udev_context(), url);

	udev_device_unref(bus);

	return !bus;
}

static const char *reach_converter(const struct config *config)
{
	const char *url = config->settings[KEY_PORT].value;
	const char *timeout = config->settings[KEY_RESPONSE_TIMEOUT].value;

	if (!patiently(has_no_bus, url))
		die(EXIT_FAILED, "%s is in use; 'leddisplayctl list' shows its bus", url);

	return relay_open(url, parse_number("response-timeout-ms", timeout, 1, INT_MAX));
}

int port_attach(const struct config *config, struct device *bus)
{
	const char *path = config->settings[KEY_PORT].value;
	sigset_t all, before;
	char name[16];

	open_port(is_tcp(path) ? reach_converter(config) : path);
	at_any_end(release_port);
	/* No signal may come between a change and the note of it. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	/* An FTDI adapter then holds a reply back for 1 ms instead of 16. */
	has_our_latency = config_low_latency(config) && change_low_latency(port_fd, true);
	snprintf(name, sizeof(name), "bus%u", attach_ldisc(path));
	sigprocmask(SIG_SETMASK, &before, NULL);
	if (config->settings[KEY_RS485].value)
		set_rs485(config, path);

	device_open(bus, find_device(name, BUS), O_RDWR);
	for (enum config_key key = KEY_BAUD; key < KEY_DISPLAY; key++)
		apply(bus, key, &config->settings[key]);
	/* All or none: without one of them, the later displays would get other numbers. */
	for (size_t i = 0; i < config->num_displays; i++)
		apply(bus, KEY_DISPLAY, &config->displays[i]);

	return port_fd;
}

static bool is_tty(const char *path)
{
	struct udev_device *device;
	struct stat node;
	bool tty;

	if (!strchr(path, '/') || stat(path, &node) || !S_ISCHR(node.st_mode))
		return false;

	/* A pty is not in sysfs. */
	device = udev_device_new_from_devnum(udev_context(), 'c', node.st_rdev);
	tty = !device || !strcmp(udev_device_get_subsystem(device) ?: "", "tty");
	udev_device_unref(device);

	return tty;
}

void port_open_bus(struct config *config, const char *name, struct device *bus)
{
	struct udev_device *udev = bus_on_port(udev_context(), name);

	if (!udev && (is_tcp(name) || is_tty(name))) {
		config_set_port(config, name);
		if (!config_finish(config))
			usage_error("%s", config->error);
		port_attach(config, bus);
		relay_start(false);
		return;
	}

	for (enum config_key key = KEY_RS485; key < KEY_DISPLAY; key++)
		if (config->settings[key].value)
			usage_error("%s is for a serial port that is not yet a bus",
				    config->settings[key].origin);
	device_open(bus, udev ?: find_device(name, BUS), O_RDWR);
}

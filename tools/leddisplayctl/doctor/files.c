// SPDX-License-Identifier: GPL-2.0-or-later
/* Whether each configuration file is sound, and in force. */
#include <fnmatch.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "buses/devicetree.h"
#include "buses/port-names.h"
#include "common/path.h"
#include "common/tcp.h"
#include "doctor/exam.h"
#include "attach/attach.h"

static const struct remark
bad_config = { PROBLEM, "bad-config", "The manual's configuration.md describes the file." },
port_missing = { PROBLEM, "port-missing",
	"Plug the adapter in, and compare its name with 'ls /dev/serial/by-id'." },
no_tree_bus = { PROBLEM, "port-missing",
	"If an overlay gives this UART to the driver, 'sudo dmesg' may say why it has no bus." },
not_attached = { PROBLEM, "not-attached" },
rs485_conflict = { PROBLEM, "rs485-conflict", "Leave rs485 out of the file." },
rs485_polarity = { NOTE, "rs485-polarity",
	"If RTS drives the transceiver's DE directly, write 'rs485 = inverted'." };

static void tell_not_attached(struct exam *exam, const char *path, const char *what)
{
	const char *name = path + strlen(CONFIG_FOLDER);
	struct remark finding = not_attached;
	char *advice;

	advice = format_text("Run 'sudo systemctl restart leddisplay-attach@%.*s'; %s",
			     (int)(strlen(name) - strlen(".conf")), name,
			     "its journal says why it has stopped, or waits.");
	finding.advice = advice;
	tell(exam, &finding, "%s: %s is not attached", path, what);
	free(advice);
}

/* With "on", an SC16IS7xx and an 8250's own pin are low while sending, and a PL011's is high. */
static void check_rs485(struct exam *exam, const struct config *config, struct udev_device *bus)
{
	const char *origin = config->settings[KEY_RS485].origin;
	const char *port = config->settings[KEY_PORT].value;
	char *node = realpath(port, NULL);
	const char *tty = last_name(node ?: port);
	struct remark finding = rs485_polarity;
	enum rs485_mode boards = tree_rs485_of_tty(tty);

	if (boards && boards != config_rs485(config))
		tell(exam, &rs485_conflict, "%s: the board's device tree has 'rs485 = %s' for %s",
		     origin, boards == RS485_ON ? "on" : "inverted", tty);
	if (config_rs485(config) && !fnmatch("ttyAMA*", tty, 0))
		check_pi5_rs485(exam, bus, origin);
	if (!fnmatch("ttySC[0-9]*", tty, 0))
		finding.level = PROBLEM;
	if ((finding.level == PROBLEM || !fnmatch("ttyS[0-9]*", tty, 0)) &&
	    !boards && config_rs485(config) == RS485_ON &&
	    !(bus && attribute_number(bus, "statistics/replies")))
		tell(exam, &finding, "%s: with 'rs485 = on', %s's own RTS is low while sending",
		     origin, tty);
	free(node);
}

static void check_in_force(struct exam *exam, const char *path, struct config *config)
{
	const char *port = config->settings[KEY_PORT].value;
	struct udev_device *bus = bus_on_port(udev_context(), port);
	bool is_of_tree = bus && bus_is_of_tree(bus);
	const char *missing = is_of_tree ? attach_missing_display(config, bus) : NULL;

	if (!bus && !is_tcp(port) && access(port, F_OK))
		tell(exam, is_adapter_name(port) ? &port_missing : &no_tree_bus,
		     "%s: there is no %s", path, port);
	else if (!bus || missing)
		tell_not_attached(exam, path, missing ?: port);
	if (!is_of_tree && config->settings[KEY_RS485].value)
		check_rs485(exam, config, bus);
	udev_device_unref(bus);
}

/* udev and systemd pass the name on, in a unit's name. */
static bool has_plain_name(const char *path)
{
	return fnmatch("*[!A-Za-z0-9_.-]*", path + strlen(CONFIG_FOLDER), 0);
}

static void check_file(struct exam *exam, const char *path)
{
	struct config config = { };

	if (config_read(&config, path) && !config.settings[KEY_PORT].value)
		tell(exam, &bad_config, "%s names no port", path);
	else if (config.error || !config_finish(&config) || !attach_check(&config, false))
		tell(exam, &bad_config, "%s", config.error);
	else if (!has_plain_name(path))
		tell(exam, &bad_config, "%s: name it with letters, digits, '_', '.' and '-' only",
		     path);
	else
		check_in_force(exam, path, &config);
	config_free(&config);
}

size_t check_files(struct exam *exam)
{
	glob_t files = { };
	size_t count;

	glob(CONFIG_FOLDER "*.conf", 0, NULL, &files);
	for (count = 0; count < files.gl_pathc; count++) {
		set_subject(exam, "conf %zu", count + 1);
		check_file(exam, files.gl_pathv[count]);
	}
	globfree(&files);

	return count;
}

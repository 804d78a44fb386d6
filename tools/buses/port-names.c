// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding a bus by the name of its port. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "buses/devicetree.h"
#include "buses/port-names.h"
#include "common/log.h"
#include "common/path.h"
#include "common/tcp.h"

#define DEV		"/dev/"
/* A file for each pty that is relayed. It counts while it is locked, so none outlives its relay. */
#define CONVERTERS	"/run/leddisplay-converters"

bool note_converter(const char *pty, const char *url)
{
	char *path = format_text(CONVERTERS "/pts%s", last_name(pty));
	bool is_noted;
	mode_t mask;
	int fd;

	/* Whatever the umask, since we ourselves read it after giving up root. */
	mask = umask(0022);
	mkdir(CONVERTERS, 0755);
	unlink(path);
	fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
	umask(mask);
	is_noted = fd >= 0 && !flock(fd, LOCK_EX) && dprintf(fd, "%s", url) >= 0;
	if (!is_noted)
		complain("%s: %s%s", path, strerror(errno),
			 errno == EACCES || errno == ENOENT ? "; only root may attach a port" : "");
	free(path);

	return is_noted;
}

char *converter_of(struct udev_device *bus)
{
	char *path = format_text(CONVERTERS "/%s", attribute(bus, "port")), *url = NULL;
	FILE *file = fopen(path, "re");

	if (file && flock(fileno(file), LOCK_SH | LOCK_NB) && fscanf(file, "%ms", &url) != 1)
		url = NULL;
	if (file)
		fclose(file);
	free(path);

	return url;
}

static bool is_behind(struct udev_device *bus, const char *url)
{
	char *own = converter_of(bus);
	bool same = own && !strcasecmp(own, url);

	free(own);

	return same;
}

char *bus_tree_node(struct udev_device *bus)
{
	struct udev_device *parent = udev_device_get_parent(bus);
	char *link, *node;

	if (!parent || strcmp(udev_device_get_subsystem(parent) ?: "", "serial"))
		return NULL;

	link = format_text("%s/of_node", udev_device_get_syspath(parent));
	node = realpath(link, NULL);
	free(link);

	return node;
}

bool bus_is_of_tree(struct udev_device *bus)
{
	char *node = bus_tree_node(bus);
	bool is = node;

	free(node);

	return is;
}

static bool is_node_of(const char *tty, const char *path)
{
	char *node = strncmp(tty, "pts", 3) ? format_text(DEV "%s", tty) :
					      format_text(DEV "pts/%s", tty + 3);
	char *first = realpath(node, NULL), *second = realpath(path, NULL);
	bool same = first && second && !strcmp(first, second);

	free(first);
	free(second);
	free(node);

	return same;
}

/* A name that does exist is another device's, whatever the tree says. */
static bool would_be_name_of(const char *tty, const char *bus_node, const char *path)
{
	if (strncmp(path, DEV, strlen(DEV)))
		return false;

	return !strcmp(path + strlen(DEV), tty) ||
	       (access(path, F_OK) && tree_gives_link(bus_node, path + strlen(DEV)));
}

static struct udev_device *search(struct udev *udev, const char *path, bool ttys_too)
{
	struct udev_device **buses = scan_class(udev, BUS_CLASS), *found = NULL;

	if (!buses)
		return NULL;

	for (struct udev_device **bus = buses; *bus && !found; bus++) {
		const char *tty = attribute(*bus, "port");
		char *node = bus_tree_node(*bus);

		if (node ? would_be_name_of(tty, node, path) :
		    ttys_too && (is_tcp(path) ? is_behind(*bus, path) : is_node_of(tty, path)))
			found = udev_device_ref(*bus);
		free(node);
	}
	free_devices(buses);

	return found;
}

struct udev_device *bus_on_port(struct udev *udev, const char *path)
{
	return search(udev, path, true);
}

struct udev_device *tree_bus_on_port(struct udev *udev, const char *path)
{
	return search(udev, path, false);
}

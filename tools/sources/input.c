// SPDX-License-Identifier: GPL-2.0-or-later
/* Opening a serial port, and reading that or any other input. */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libudev.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/bytes.h"
#include "common/tcp.h"
#include "sources/input.h"
#include "sources/rival.h"
#include "sources/tty.h"

bool input_is_wire(const struct input *input)
{
	return is_tcp(input->port.path) || isatty(input->fd);
}

/* After a replug the displays' adapter can have the scale's name, and must be left to attach. */
static const char *udev_objection(const char *path)
{
	const char *objection = NULL;
	struct udev_device *port;
	struct udev *udev;
	struct stat node;

	if (stat(path, &node) || !S_ISCHR(node.st_mode) || access("/run/udev/control", F_OK))
		return NULL;

	udev = allocated(udev_new());
	port = udev_device_new_from_devnum(udev, 'c', node.st_rdev);
	if (port && !udev_device_get_is_initialized(port))
		objection = "udev has not finished with it";
	else if (port && udev_device_get_property_value(port, "LEDDISPLAY_CONFIG"))
		objection = "a file in /etc/leddisplay gives this port to displays";
	udev_device_unref(port);
	udev_unref(udev);

	return objection;
}

/* Not always dialout: another package's udev rule can give an adapter to its own group. */
static const char *denial(struct input *input)
{
	struct group *group;
	struct stat node;
	char number[16];

	if (stat(input->port.path, &node))
		return strerror(errno);

	group = getgrgid(node.st_gid);
	snprintf(number, sizeof(number), "%u", node.st_gid);
	snprintf(input->denial, sizeof(input->denial), (node.st_mode & 0060) != 0060 ?
		 "Permission denied, even to its group %.64s" :
		 "Permission denied; join the %.64s group", group ? group->gr_name : number);
	errno = EACCES;

	return input->denial;
}

bool input_set_line(struct input *input)
{
	input->mark_len = 0;
	input->parity = (struct parity){
		.is_odd = input->port.format && strchr("Oo", input->port.format[1]),
		.sends_bit = input->tty && !tty_is_pty(input->tty),
	};

	return !input->tty || tty_set_line(input->tty, input->port.baud, input->port.format);
}

void input_adopt(struct input *input, const struct port *port, int fd)
{
	*input = (struct input){ *port, .is_open = true, .fd = fd, .watch = -1 };
	input_set_line(input);
}

static bool claim(struct input *input, bool is_borrowed)
{
	const char *shortfall;

	input->tty = tty_claim(input->fd, is_borrowed);
	if (!input->tty || !input_set_line(input))
		return false;

	input->watch = rival_watch(input->port.path);
	/* No error, since a port that is no UART, such as Bluetooth's, works all the same. */
	shortfall = tty_shortfall(input->tty);
	if (shortfall)
		complain("%s: the port itself cannot be set to that %s; %s", input->port.path,
			 shortfall, "if garbage comes, use another port or another line");

	return true;
}

const char *input_open_tty(struct input *input, const struct port *port, bool is_borrowed)
{
	const char *objection = udev_objection(port->path);
	int fd, err;

	if (objection) {
		errno = ENODEV;
		return objection;
	}

	fd = open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	input_adopt(input, port, fd);
	if (fd >= 0 && claim(input, is_borrowed))
		return NULL;

	err = errno;
	input_close(input);
	errno = err;
	if (err == EACCES)
		return denial(input);
	if (err == ENOTTY)
		return "it is not a serial port";

	return err == EBUSY ? "it is in use" : strerror(err);
}

void input_close(struct input *input)
{
	if (!input->is_open)
		return;

	if (input->tty)
		tty_restore(input->tty);
	free(input->tty);
	input->tty = NULL;
	if (input->watch >= 0)
		close(input->watch);
	if (input->fd > STDIN_FILENO)
		close(input->fd);
	input->is_open = false;
}

static bool is_away(int err)
{
	return err == EIO || err == ENODEV || err == ENOENT || err == ENXIO || err == ENOTCONN;
}

bool port_may_come(int err)
{
	return is_away(err) || err == EACCES || err == EBUSY;
}

enum exit_code port_exit_code(int err)
{
	return is_away(err) || err == ENOTTY ? EXIT_MISSING : EXIT_FAILED;
}

static char good_byte(struct input *input, char byte)
{
	return has_soft_parity(input->port.format) ? parity_check(&input->parity, byte) : byte;
}

/* The tty gives FF 00 and the byte for a damaged one, and FF FF for a good FF. */
static ssize_t remove_marks(struct input *input, char *bytes, ssize_t len)
{
	ssize_t kept = 0;

	for (ssize_t i = 0; i < len; i++) {
		if (!input->mark_len && bytes[i] != '\xff') {
			bytes[kept++] = good_byte(input, bytes[i]);
		} else if (!input->mark_len || (input->mark_len == 1 && !bytes[i])) {
			input->mark_len++;
		} else {
			bytes[kept++] = input->mark_len == 1 ? good_byte(input, bytes[i]) :
							       DAMAGED_BYTE;
			input->mark_len = 0;
		}
	}

	return kept;
}

static ssize_t read_port(struct input *input, char bytes[INPUT_CHUNK])
{
	ssize_t len = input->tty ?
		      read_watched(input->fd, input->watch, bytes, INPUT_CHUNK, &input->has_rival) :
		      read(input->fd, bytes, INPUT_CHUNK);

	if (len <= 0)
		return len && (errno == EAGAIN || errno == EINTR) ? 0 : -1;

	if (input->tty)
		return remove_marks(input, bytes, len);

	for (ssize_t i = 0; i < len; i++)
		bytes[i] = good_byte(input, bytes[i]);

	return len;
}

ssize_t input_read(struct input *input, char bytes[INPUT_CHUNK])
{
	ssize_t len;

	if (input->port.path)
		return read_port(input, bytes);
	/* Standard input is shared with others, so it may not be made non-blocking. */
	if (poll(&(struct pollfd){ input->fd, POLLIN }, 1, 0) <= 0)
		return 0;

	len = read(input->fd, bytes, INPUT_CHUNK);
	if (len < 0 && (errno == EAGAIN || errno == EINTR))
		return 0;
	input->has_failed = len < 0;
	if (len < 0)
		complain("cannot read the input: %s", strerror(errno));
	if (len > 0 && input->pieces < 2)
		input->pieces += len == INPUT_CHUNK ? 2 : 1;

	return len ?: -1;
}

void input_send(struct input *input, const char *bytes, size_t len)
{
	char words[INPUT_CHUNK];

	if (!input->port.path)
		return;

	memcpy(words, bytes, len);
	if (has_soft_parity(input->port.format))
		parity_add(&input->parity, words, len);
	/* A port that has gone is found by reading. */
	if (is_tcp(input->port.path))
		send(input->fd, words, len, MSG_NOSIGNAL);
	else if (write(input->fd, words, len) < 0 && errno != EAGAIN && errno != EIO)
		complain("cannot write to %s: %s", input->port.path, strerror(errno));
}

bool input_is_live(const struct input *input)
{
	struct stat file;

	return input->port.path || fstat(input->fd, &file) || !S_ISREG(file.st_mode);
}

/* A live source that dies in mid-line leaves the start of a number, which is another number. */
bool input_may_be_cut(const struct input *input)
{
	return input->port.path || input->has_failed ||
	       (input->pieces > 1 && input_is_live(input));
}

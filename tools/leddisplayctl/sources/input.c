// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading standard input, a serial port, a converter's connection or a child's output. */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sources/input.h"
#include "sources/rival.h"
#include "sources/tty.h"
#include "system/discover.h"
#include "system/tcp.h"
#include "text/bytes.h"
#include "text/report.h"

const char *input_name(const struct input *input)
{
	return input->path ?: input->child.name ?: "standard input";
}

bool input_is_wire(const struct input *input)
{
	return is_tcp(input->path) || isatty(input->fd);
}

/* After a replug the displays' adapter can have the scale's name, and must be left to attach. */
static const char *udev_objection(const char *path)
{
	const char *objection = NULL;
	struct udev_device *port;
	struct stat node;

	if (stat(path, &node) || !S_ISCHR(node.st_mode) || access("/run/udev/control", F_OK))
		return NULL;

	port = udev_device_new_from_devnum(udev_context(), 'c', node.st_rdev);
	if (port && !udev_device_get_is_initialized(port))
		objection = "udev has not finished with it";
	else if (port && udev_device_get_property_value(port, "LEDDISPLAY_CONFIG"))
		objection = "a file in /etc/leddisplay gives this port to displays";
	udev_device_unref(port);

	return objection;
}

/* Not always dialout: another package's udev rule can give an adapter to its own group. */
static const char *denial(const char *path)
{
	static char reason[128];
	struct group *group;
	struct stat node;
	char number[16];

	if (stat(path, &node))
		return strerror(errno);

	group = getgrgid(node.st_gid);
	snprintf(number, sizeof(number), "%u", node.st_gid);
	snprintf(reason, sizeof(reason), (node.st_mode & 0060) != 0060 ?
		 "Permission denied, even to its group %.64s" :
		 "Permission denied; join the %.64s group", group ? group->gr_name : number);
	errno = EACCES;

	return reason;
}

bool input_set_line(struct input *input)
{
	input->mark_len = 0;
	input->parity = (struct parity){
		.is_odd = input->format && strchr("Oo", input->format[1]),
		.sends_bit = !is_tcp(input->path) && !tty_is_pty(),
	};

	return is_tcp(input->path) || tty_set_line(input->baud, input->format);
}

static bool claim(struct input *input)
{
	if (!tty_claim(input->fd, input->path) || !input_set_line(input))
		return false;

	input->watch = rival_watch(input->path);
	/* No error, since a port that is no UART, such as Bluetooth's, works all the same. */
	if (tty_shortfall())
		complain("%s: the port itself cannot be set to that %s; %s", input->path,
			 tty_shortfall(), "if garbage comes, use another port or another line");

	return true;
}

static const char *open_converter(struct input *input)
{
	const char *reason = NULL;

	input->fd = tcp_connect(input->path, &reason);
	input_set_line(input);
	errno = ENOTCONN;

	return reason;
}

static const char *open_tty(struct input *input)
{
	const char *objection = udev_objection(input->path);
	int err;

	if (objection) {
		errno = ENODEV;
		return objection;
	}

	input->fd = open(input->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (input->fd >= 0 && claim(input))
		return NULL;

	err = errno;
	input_close(input);
	errno = err;

	switch (err) {
	case EACCES:
		return denial(input->path);
	case EBUSY:
		return "it is in use";
	case EIO:
	case ENODEV:
	case ENOENT:
	case ENXIO:
		return strerror(err);
	default:
		die(EXIT_FAILED, "%s: %s", input->path, strerror(err));
	}
}

const char *input_open(struct input *input)
{
	input->watch = -1;
	input->fd = -1;
	input->pieces = 0;
	if (input->path)
		return is_tcp(input->path) ? open_converter(input) : open_tty(input);

	input->fd = input->child.work ? child_start(&input->child) : STDIN_FILENO;

	return NULL;
}

void input_close(struct input *input)
{
	if (input_is_ours(input) && input->fd >= 0) {
		if (input->child.work)
			input->child_status = child_finish();
		tty_release();
		close(input->fd);
		if (input->watch >= 0)
			close(input->watch);
	}
	input->fd = -1;
}

void input_give_up(const struct input *input, const char *reason)
{
	die(errno == EACCES || errno == EBUSY ? EXIT_FAILED : EXIT_MISSING, "%s: %s", input->path,
	    reason);
}

void input_must_open(struct input *input)
{
	const char *reason = input_open(input);

	if (reason)
		input_give_up(input, reason);
}

static char good_byte(struct input *input, char byte)
{
	return has_soft_parity(input->format) ? parity_check(&input->parity, byte) : byte;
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

static bool is_ready(const struct input *input, int timeout_ms)
{
	struct pollfd source = { input->fd, POLLIN };

	return poll(&source, 1, timeout_ms) > 0;
}

void input_wait(const struct input *input, int timeout_ms)
{
	is_ready(input, timeout_ms);
}

static ssize_t read_port(struct input *input, char bytes[INPUT_CHUNK])
{
	bool is_tty = !is_tcp(input->path);
	ssize_t len = is_tty ?
		      read_watched(input->fd, input->watch, bytes, INPUT_CHUNK, &input->has_rival) :
		      read(input->fd, bytes, INPUT_CHUNK);

	if (len <= 0)
		return len && (errno == EAGAIN || errno == EINTR) ? 0 : -1;

	if (is_tty)
		return remove_marks(input, bytes, len);

	for (ssize_t i = 0; i < len; i++)
		bytes[i] = good_byte(input, bytes[i]);

	return len;
}

ssize_t input_read(struct input *input, char bytes[INPUT_CHUNK])
{
	ssize_t len;

	if (input->path)
		return read_port(input, bytes);
	if (!is_ready(input, 0))
		return 0;

	len = read(input->fd, bytes, INPUT_CHUNK);
	if (len < 0 && (errno == EAGAIN || errno == EINTR))
		return 0;
	if (len < 0)
		die(EXIT_FAILED, "cannot read %s: %s", input_name(input), strerror(errno));
	if (len && input->pieces < 2)
		input->pieces += len == INPUT_CHUNK ? 2 : 1;

	return len ?: -1;
}

void input_send(struct input *input, const char *bytes, size_t len)
{
	char words[INPUT_CHUNK];

	if (!input->path)
		return;

	memcpy(words, bytes, len);
	if (has_soft_parity(input->format))
		parity_add(&input->parity, words, len);
	/* A port that has gone is found by reading. */
	if (is_tcp(input->path))
		send(input->fd, words, len, MSG_NOSIGNAL);
	else if (write(input->fd, words, len) < 0 && errno != EAGAIN && errno != EIO)
		complain("cannot write to %s: %s", input->path, strerror(errno));
}

bool input_is_live(const struct input *input)
{
	struct stat file;

	return input->path || fstat(input->fd, &file) || !S_ISREG(file.st_mode);
}

/* A live source that dies in mid-line leaves the start of a number, which is another number. */
bool input_may_be_cut(const struct input *input)
{
	return input->path || input->child_status || (input->pieces > 1 && input_is_live(input));
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* One read of registers, through the driver or through libmodbus. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "buses/port-names.h"
#include "buses/raw.h"
#include "common/tcp.h"
#include "common/words.h"
#include "sources/register-reader.h"

#define BUS_NODE	"/dev/leddisplay-bus"

static void use_modbus(struct register_reader *reader, modbus_t *modbus)
{
	reader->modbus = allocated(modbus);
	modbus_set_response_timeout(modbus, TIMEOUT_S, 0);
}

/* We open the tty, for its lock and for any speed. libmodbus only takes the descriptor. */
void reader_use_tty(struct register_reader *reader, int fd, unsigned int baud)
{
	use_modbus(reader, modbus_new_rtu("given", baud ?: 9600, 'N', 8, 1));
	modbus_set_socket(reader->modbus, fd);
}

/* Gives 0 also if the path is no bus's. */
static int open_any_bus(struct register_reader *reader)
{
	struct udev *udev = allocated(udev_new());
	const char *name = reader->path;
	struct udev_device *bus = bus_on_port(udev, name);
	int err = 0;

	if (bus || !strchr(name, '/') || after_prefix(name, BUS_NODE)) {
		bus = bus ?: resolve_name(udev, name, BUS);
		reader->bus = bus ? open_node(bus, O_RDWR) : NULL;
		err = reader->bus ? 0 : -errno;
	}
	udev_device_unref(bus);
	udev_unref(udev);

	return err;
}

const char *reader_open(struct register_reader *reader)
{
	int err = is_tcp(reader->path) ? 0 : open_any_bus(reader);

	if (is_tcp(reader->path) && reader->form == FORM_RTU)
		reader_use_tty(reader, -1, 0);
	else if (is_tcp(reader->path))
		use_modbus(reader, modbus_new_tcp(NULL, 0));

	return err ? strerror(-err) : NULL;
}

/* Not modbus_close(), which would give a tty settings that it never had. */
static void hang_up(struct register_reader *reader)
{
	if (modbus_get_socket(reader->modbus) >= 0)
		close(modbus_get_socket(reader->modbus));
	modbus_set_socket(reader->modbus, -1);
}

void reader_close(struct register_reader *reader)
{
	if (reader->modbus)
		hang_up(reader);
	modbus_free(reader->modbus);
	leddisplay_close(reader->bus);
	free(reader->path);
}

static bool is_for_coils(const struct request *request)
{
	return request->function == READ_COILS || request->function == READ_DISCRETE;
}

/* This and the next give 0 or a negative errno, which may be one of libmodbus's own. */
static int ask_on_bus(struct register_reader *reader)
{
	const struct request *request = &reader->request;
	struct leddisplay_modbus exchange = { .address = request->address };
	bool coils = is_for_coils(request);

	raw_begin(&exchange, request->function, request->first, request->count);
	if (ioctl(leddisplay_fd(reader->bus), LEDDISPLAY_MODBUS, &exchange)) {
		reader->is_gone = errno == ENODEV;
		return -errno;
	}
	if (raw_exception(&exchange) >= 0)
		return -(MODBUS_ENOBASE + raw_exception(&exchange));
	if (!(coils ? raw_has_coils : raw_has_registers)(&exchange, request->count))
		return -EMBBADDATA;

	for (unsigned int i = 0; i < request->count; i++)
		reader->words[i] = (coils ? raw_coil : raw_register)(&exchange, i);

	return 0;
}

static int ask(struct register_reader *reader)
{
	const struct request *request = &reader->request;
	int first = request->first, count = request->count, got;
	uint8_t bits[MAX_REGISTERS];

	if (modbus_set_slave(reader->modbus, request->address))
		return -errno;
	if (request->function == READ_COILS)
		got = modbus_read_bits(reader->modbus, first, count, bits);
	else if (request->function == READ_DISCRETE)
		got = modbus_read_input_bits(reader->modbus, first, count, bits);
	else if (request->function == READ_INPUT)
		got = modbus_read_input_registers(reader->modbus, first, count, reader->words);
	else
		got = modbus_read_registers(reader->modbus, first, count, reader->words);
	if (got < 0)
		return -errno;
	/* It gives 0 for a reply from another address. */
	if (got != count)
		return -EMBBADDATA;

	for (int i = 0; i < count && is_for_coils(request); i++)
		reader->words[i] = bits[i];

	return 0;
}

/* After any failure a reply may still come, so the next read gets a new connection. */
static int ask_by_tcp(struct register_reader *reader)
{
	char unasked[INPUT_CHUNK];
	int err;

	/* RTU numbers no request, so a late or second reply would pass for this one's. */
	if (reader->form == FORM_RTU)
		recv(modbus_get_socket(reader->modbus), unasked, sizeof(unasked), MSG_DONTWAIT);
	err = ask(reader);
	if (err)
		hang_up(reader);

	return err;
}

static const char *conclude(struct register_reader *reader, int err)
{
	reader->was_silent = err == -ETIMEDOUT;

	return err ? modbus_strerror(-err) : NULL;
}

static const char *read_by_tcp(struct register_reader *reader)
{
	const char *reason = NULL;
	int err;

	/* A server may close after each reply, and that shows only at the next request. */
	if (modbus_get_socket(reader->modbus) >= 0) {
		err = ask_by_tcp(reader);
		if (err != -ECONNRESET && err != -EPIPE)
			return conclude(reader, err);
	}

	/* Before each connection, since at boot the bus may come later than we do. */
	err = reader->form == FORM_TCP ? 0 : open_any_bus(reader);
	if (err || reader->bus)
		return conclude(reader, err ?: ask_on_bus(reader));

	modbus_set_socket(reader->modbus, tcp_connect(reader->path, &reason));
	if (reason)
		return reason;
	reason = conclude(reader, ask_by_tcp(reader));

	return reader->was_silent && reader->form == FORM_UNSTATED ?
	       "Connection timed out; a converter in its raw mode needs --modbus rtu" : reason;
}

static const char *read_on_tty(struct register_reader *reader)
{
	struct pollfd end = { modbus_get_socket(reader->modbus) };
	int err;

	/* T3.5 at 1200 baud. What has come by then answers an earlier request. */
	poll(&end, 1, 32);
	modbus_flush(reader->modbus);
	err = ask(reader);
	reader->is_gone = poll(&end, 1, 0) > 0;

	return conclude(reader, err ?: reader->is_gone ? -ENODEV : 0);
}

const char *reader_read(struct register_reader *reader)
{
	reader->was_silent = false;
	if (reader->bus)
		return conclude(reader, ask_on_bus(reader));

	return (is_tcp(reader->path) ? read_by_tcp : read_on_tty)(reader);
}

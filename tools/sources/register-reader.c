// SPDX-License-Identifier: GPL-2.0-or-later
/* One read of a register, through the driver or through libmodbus. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "buses/port-names.h"
#include "buses/raw.h"
#include "common/tcp.h"
#include "common/words.h"
#include "sources/register-reader.h"

#define TIMEOUT_S	1
#define BUS_NODE	"/dev/leddisplay-bus"

static void use_modbus(struct register_reader *reader, modbus_t *modbus)
{
	reader->modbus = allocated(modbus);
	modbus_set_slave(modbus, reader->setup.address);
	modbus_set_response_timeout(modbus, TIMEOUT_S, 0);
}

/* We open the tty, for its lock and for any speed. libmodbus only takes the descriptor. */
void reader_use_tty(struct register_reader *reader, int fd, unsigned int baud)
{
	use_modbus(reader, modbus_new_rtu("given", baud ?: 9600, 'N', 8, 1));
	modbus_set_socket(reader->modbus, fd);
}

static const char *open_any_bus(struct register_reader *reader, struct udev *udev)
{
	const char *name = reader->path;
	struct udev_device *bus = bus_on_port(udev, name);
	int err;

	if (!bus && strchr(name, '/') && !after_prefix(name, BUS_NODE))
		return NULL;

	bus = bus ?: resolve_name(udev, name, BUS);
	reader->bus = bus ? open_node(bus, O_RDWR) : NULL;
	err = errno;
	udev_device_unref(bus);

	return reader->bus ? NULL : strerror(err);
}

const char *reader_open(struct register_reader *reader)
{
	const char *reason;
	struct udev *udev;

	if (is_tcp(reader->path)) {
		use_modbus(reader, modbus_new_tcp(NULL, 0));
		return NULL;
	}

	udev = allocated(udev_new());
	reason = open_any_bus(reader, udev);
	udev_unref(udev);

	return reason;
}

/* Not modbus_close(), which would give a tty settings that it never had. */
void reader_close(struct register_reader *reader)
{
	if (reader->modbus && modbus_get_socket(reader->modbus) >= 0)
		close(modbus_get_socket(reader->modbus));
	modbus_free(reader->modbus);
	leddisplay_close(reader->bus);
	free(reader->path);
}

static const char *read_on_bus(struct register_reader *reader)
{
	const struct register_setup *setup = &reader->setup;
	struct leddisplay_modbus exchange = { .address = setup->address };
	unsigned int count = setup->type->registers;
	int err;

	raw_begin(&exchange, setup->is_input_register ? READ_INPUT : READ_HOLDING, setup->first,
		  count);
	err = ioctl(leddisplay_fd(reader->bus), LEDDISPLAY_MODBUS, &exchange) ? errno : 0;
	reader->is_gone = err == ENODEV;
	if (err)
		return strerror(err);
	if (raw_exception(&exchange) >= 0)
		return modbus_strerror(MODBUS_ENOBASE + raw_exception(&exchange));
	if (!raw_has_registers(&exchange, count))
		return modbus_strerror(EMBBADDATA);

	for (unsigned int i = 0; i < count; i++)
		reader->words[i] = raw_register(&exchange, i);

	return NULL;
}

/* Gives 0 or an errno, which may be one of libmodbus's own. */
static int ask(struct register_reader *reader)
{
	const struct register_setup *setup = &reader->setup;
	int count = setup->type->registers;
	int got = setup->is_input_register ?
		  modbus_read_input_registers(reader->modbus, setup->first, count, reader->words) :
		  modbus_read_registers(reader->modbus, setup->first, count, reader->words);

	if (got < 0)
		return errno;

	/* It gives 0 for a reply from another address. */
	return got == count ? 0 : EMBBADDATA;
}

/* After any failure a reply may still come, so the next read gets a new connection. */
static const char *read_by_tcp(struct register_reader *reader)
{
	const char *reason = NULL;
	int err;

	if (modbus_get_socket(reader->modbus) < 0)
		modbus_set_socket(reader->modbus, tcp_connect(reader->path, &reason));
	if (reason)
		return reason;

	err = ask(reader);
	if (err)
		modbus_close(reader->modbus);

	return err ? modbus_strerror(err) : NULL;
}

static const char *read_on_tty(struct register_reader *reader)
{
	struct pollfd hang_up = { modbus_get_socket(reader->modbus) };
	int err;

	/* T3.5 at 1200 baud. What has come by then answers an earlier request. */
	poll(&hang_up, 1, 32);
	modbus_flush(reader->modbus);
	err = ask(reader);
	reader->is_gone = poll(&hang_up, 1, 0) > 0;

	return err || reader->is_gone ? modbus_strerror(err ?: ENODEV) : NULL;
}

const char *reader_read(struct register_reader *reader)
{
	if (!reader->modbus)
		return read_on_bus(reader);

	return (is_tcp(reader->path) ? read_by_tcp : read_on_tty)(reader);
}

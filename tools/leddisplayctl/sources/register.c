// SPDX-License-Identifier: GPL-2.0-or-later
/* One read of a register, through the driver or through libmodbus. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "sources/register.h"
#include "sources/tty.h"
#include "system/port-names.h"
#include "system/raw.h"
#include "system/tcp.h"

#define TIMEOUT_S	1
#define BUS_NODE	"/dev/leddisplay-bus"

static const char *open_bus(struct register_source *source, struct udev_device *udev)
{
	int err = udev ? device_try_open(&source->bus, udev, O_RDWR) : ENODEV;

	return err ? strerror(err) : NULL;
}

/* We open the tty, for its lock and for any speed. libmodbus only takes the descriptor. */
static const char *open_tty(struct register_source *source)
{
	const char *reason = input_open(&source->port);

	if (reason)
		return reason;
	tty_mark_nothing();
	source->modbus = allocated(modbus_new_rtu("given", source->port.baud ?: 9600, 'N', 8, 1));
	modbus_set_socket(source->modbus, source->port.fd);

	return NULL;
}

const char *register_open(struct register_source *source)
{
	const char *name = source->port.path, *reason = NULL;
	struct udev_device *bus = is_tcp(name) ? NULL : bus_on_port(name);

	if (bus || !strchr(name, '/') || !strncmp(name, BUS_NODE, strlen(BUS_NODE)))
		return open_bus(source, bus ?: look_for_device(name, BUS));

	if (is_tcp(name))
		source->modbus = allocated(modbus_new_tcp(NULL, 0));
	else
		reason = open_tty(source);

	if (!reason) {
		modbus_set_slave(source->modbus, source->address);
		modbus_set_response_timeout(source->modbus, TIMEOUT_S, 0);
	}

	return reason;
}

static const char *read_on_bus(struct register_source *source, unsigned int count, uint16_t *words)
{
	struct leddisplay_modbus exchange = { .address = source->address };
	int err;

	raw_begin(&exchange, source->is_input_register ? READ_INPUT : READ_HOLDING, source->first,
		  count);
	err = raw_exchange(&source->bus, &exchange);
	source->is_gone = err == ENODEV;
	if (err)
		return strerror(err);
	if (raw_exception(&exchange) >= 0)
		return modbus_strerror(MODBUS_ENOBASE + raw_exception(&exchange));
	if (!raw_has_registers(&exchange, count))
		return modbus_strerror(EMBBADDATA);

	for (unsigned int i = 0; i < count; i++)
		words[i] = raw_register(&exchange, i);

	return NULL;
}

/* Gives 0 or an errno, which may be one of libmodbus's own. */
static int ask(struct register_source *source, unsigned int count, uint16_t *words)
{
	int got = source->is_input_register ?
		  modbus_read_input_registers(source->modbus, source->first, count, words) :
		  modbus_read_registers(source->modbus, source->first, count, words);

	if (got < 0)
		return errno;

	/* It gives 0 for a reply from another address. */
	return got == (int)count ? 0 : EMBBADDATA;
}

/* After any failure a reply may still come, so the next read gets a new connection. */
static const char *read_by_tcp(struct register_source *source, unsigned int count, uint16_t *words)
{
	const char *reason = NULL;
	int err;

	if (modbus_get_socket(source->modbus) < 0)
		modbus_set_socket(source->modbus, tcp_connect(source->port.path, &reason));
	if (reason)
		return reason;

	err = ask(source, count, words);
	if (err)
		modbus_close(source->modbus);

	return err ? modbus_strerror(err) : NULL;
}

static const char *read_on_tty(struct register_source *source, unsigned int count, uint16_t *words)
{
	struct pollfd hang_up = { source->port.fd };
	int err;

	/* T3.5 at 1200 baud. What has come by then answers an earlier request. */
	poll(&hang_up, 1, 32);
	modbus_flush(source->modbus);
	err = ask(source, count, words);
	source->is_gone = poll(&hang_up, 1, 0) > 0;

	return err || source->is_gone ? modbus_strerror(err ?: ENODEV) : NULL;
}

const char *register_read(struct register_source *source, unsigned int count, uint16_t *words)
{
	if (!source->modbus)
		return read_on_bus(source, count, words);

	return (is_tcp(source->port.path) ? read_by_tcp : read_on_tty)(source, count, words);
}

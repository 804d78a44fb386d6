// SPDX-License-Identifier: GPL-2.0-or-later
/* Building Modbus requests, and reading their replies. */
#include "buses/raw.h"

#define EXCEPTION_BIT	0x80

void raw_append(struct leddisplay_modbus *exchange, unsigned int word)
{
	exchange->request[exchange->request_len++] = word >> 8;
	exchange->request[exchange->request_len++] = word;
}

void raw_begin(struct leddisplay_modbus *exchange, unsigned int function, unsigned int first,
	       unsigned int second)
{
	exchange->request[0] = function;
	exchange->request_len = 1;
	exchange->reply_len = 0;
	raw_append(exchange, first);
	raw_append(exchange, second);
}

int raw_exception(const struct leddisplay_modbus *exchange)
{
	return exchange->reply_len && exchange->reply[0] & EXCEPTION_BIT ? exchange->reply[1] : -1;
}

bool raw_has_registers(const struct leddisplay_modbus *exchange, unsigned int count)
{
	return raw_exception(exchange) < 0 && exchange->reply_len == 2 + 2 * count;
}

unsigned int raw_register(const struct leddisplay_modbus *exchange, unsigned int index)
{
	return exchange->reply[2 + 2 * index] << 8 | exchange->reply[3 + 2 * index];
}

bool raw_has_coils(const struct leddisplay_modbus *exchange, unsigned int count)
{
	return raw_exception(exchange) < 0 && exchange->reply_len == 2 + (count + 7) / 8;
}

unsigned int raw_coil(const struct leddisplay_modbus *exchange, unsigned int index)
{
	return exchange->reply[2 + index / 8] >> index % 8 & 1;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Modbus requests and registers, for the models that speak it. */
#include <linux/kernel.h>

#include "common/compat.h"
#include "link/modbus.h"

/* Where the count of written registers stands; the count of bytes follows it. */
#define WRITE_COUNT_AT		4
#define WRITE_AND_READ_COUNT_AT	8

static void begin(struct ledd_request *request, u8 address, u8 function)
{
	request->flags = 0;
	request->bytes[0] = address;
	request->bytes[1] = function;
	request->len = 2;
}

static void put_word(struct ledd_request *request, u16 word)
{
	put_unaligned_be16(word, request->bytes + request->len);
	request->len += 2;
}

static void put_empty_write(struct ledd_request *request, u16 first)
{
	put_word(request, first);
	put_word(request, 0);
	request->bytes[request->len++] = 0;
}

void ledd_modbus_read(struct ledd_request *request, u8 address, u16 first, u16 count)
{
	begin(request, address, MODBUS_READ_REGISTERS);
	put_word(request, first);
	put_word(request, count);
}

/*
 * Starts a write; ledd_modbus_append() adds its registers. Function 06 would
 * save three bytes on a single register, but its reply is a copy of its request
 * and so takes more proof on a port that echoes.
 */
void ledd_modbus_write(struct ledd_request *request, u8 address, u16 first)
{
	begin(request, address, MODBUS_WRITE_REGISTERS);
	put_empty_write(request, first);
}

/* For a display that wants function 06. Its one register is appended likewise. */
void ledd_modbus_write_one(struct ledd_request *request, u8 address, u16 reg)
{
	begin(request, address, MODBUS_WRITE_REGISTER);
	put_word(request, reg);
}

void ledd_modbus_write_and_read(struct ledd_request *request, u8 address, u16 write_first,
				u16 read_first, u16 read_count)
{
	begin(request, address, MODBUS_WRITE_AND_READ);
	put_word(request, read_first);
	put_word(request, read_count);
	put_empty_write(request, write_first);
}

void ledd_modbus_append(struct ledd_request *request, u16 value)
{
	bool reads_too = request->bytes[1] == MODBUS_WRITE_AND_READ;
	u8 *count = request->bytes + (reads_too ? WRITE_AND_READ_COUNT_AT : WRITE_COUNT_AT);

	if (request->bytes[1] != MODBUS_WRITE_REGISTER) {
		if (WARN_ON_ONCE(count[1] >= MODBUS_MAX_WRITE))
			return;
		count[1]++;
		count[2] += 2;
	}
	put_word(request, value);
}

/* The link has checked that the reply holds as many registers as were asked for. */
u16 ledd_modbus_register(const struct ledd_reply *reply, unsigned int index)
{
	return get_unaligned_be16(reply->pdu + 2 + 2 * index);
}

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Building Modbus requests and reading their replies. */
#ifndef LEDD_MODBUS_H
#define LEDD_MODBUS_H

#include <linux/types.h>

#include "link/frame.h"

#define MODBUS_BROADCAST		0
#define MODBUS_MAX_ADDRESS		247
#define MODBUS_MAX_READ			125
#define MODBUS_MAX_WRITE		123
#define MODBUS_CRC_SIZE			2

#define MODBUS_READ_COILS		0x01
#define MODBUS_READ_DISCRETE_INPUTS	0x02
#define MODBUS_READ_REGISTERS		0x03
#define MODBUS_READ_INPUT_REGISTERS	0x04
#define MODBUS_WRITE_COIL		0x05
#define MODBUS_WRITE_REGISTER		0x06
#define MODBUS_WRITE_COILS		0x0f
#define MODBUS_WRITE_REGISTERS		0x10
#define MODBUS_WRITE_AND_READ		0x17
#define MODBUS_EXCEPTION		0x80

#define MODBUS_ILLEGAL_FUNCTION		0x01
#define MODBUS_ILLEGAL_ADDRESS		0x02
#define MODBUS_DEVICE_FAILURE		0x04
#define MODBUS_ACKNOWLEDGE		0x05
#define MODBUS_DEVICE_BUSY		0x06
#define MODBUS_NO_GATEWAY_PATH		0x0a
#define MODBUS_NO_TARGET_REPLY		0x0b

void ledd_modbus_read(struct ledd_request *request, u8 address, u16 first, u16 count);
void ledd_modbus_write(struct ledd_request *request, u8 address, u16 first);
void ledd_modbus_write_one(struct ledd_request *request, u8 address, u16 reg);
void ledd_modbus_write_and_read(struct ledd_request *request, u8 address, u16 write_first,
				u16 read_first, u16 read_count);
void ledd_modbus_append(struct ledd_request *request, u16 value);
u16 ledd_modbus_register(const struct ledd_reply *reply, unsigned int index);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Modbus requests for LEDDISPLAY_MODBUS, and their replies. */
#ifndef BUSES_RAW_H
#define BUSES_RAW_H

#include <linux/leddisplay.h>
#include <stdbool.h>

#define MAX_ADDRESS		247
#define MAX_TIMEOUT_MS		60000

#define READ_COILS		0x01
#define READ_DISCRETE		0x02
#define READ_HOLDING		0x03
#define READ_INPUT		0x04
#define WRITE_COIL		0x05
#define WRITE_SINGLE		0x06
#define WRITE_COILS		0x0f
#define WRITE_MULTIPLE		0x10

#define ILLEGAL_FUNCTION	0x01

/* Every request used here starts with a function and two words. */
void raw_begin(struct leddisplay_modbus *exchange, unsigned int function, unsigned int first,
	       unsigned int second);
void raw_append(struct leddisplay_modbus *exchange, unsigned int word);

/* The exception's code, or -1 for an ordinary reply. */
int raw_exception(const struct leddisplay_modbus *exchange);

/* Of the reply to a read. */
bool raw_has_registers(const struct leddisplay_modbus *exchange, unsigned int count);
unsigned int raw_register(const struct leddisplay_modbus *exchange, unsigned int index);
bool raw_has_coils(const struct leddisplay_modbus *exchange, unsigned int count);
unsigned int raw_coil(const struct leddisplay_modbus *exchange, unsigned int index);

#endif

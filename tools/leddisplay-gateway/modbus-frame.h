/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The frames of Modbus TCP, from the server's side. No I/O. */
#ifndef LEDDISPLAY_GATEWAY_MODBUS_FRAME_H
#define LEDDISPLAY_GATEWAY_MODBUS_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_FRAME	260
#define MAX_READ	125
#define MAX_WRITE	123

enum exception {
	NO_EXCEPTION,
	BAD_FUNCTION = 0x01,
	BAD_ADDRESS = 0x02,
	BAD_DATA = 0x03,
	DEVICE_FAILURE = 0x04,
	DEVICE_BUSY = 0x06,
	NO_PATH = 0x0a,
	NO_ANSWER = 0x0b,
};

struct span {
	unsigned int first, count;
};

struct modbus_request {
	uint16_t transaction;
	uint8_t unit, function;
	enum exception malformation;	/* with one, @words are not to be trusted */
	bool reads_inputs;
	struct span read, write;	/* one that it lacks has a count of 0 */
	uint16_t words[MAX_WRITE];
};

/* Of the frame that @bytes begin with. 0 if that is not known yet, and -1 for a bad header. */
int frame_size(const uint8_t *bytes, size_t len);

void read_request(const uint8_t *frame, size_t size, struct modbus_request *request);

/* @words are those that it reads. Gives the size. */
size_t make_reply(const struct modbus_request *request, enum exception exception,
		  const uint16_t *words, uint8_t frame[MAX_FRAME]);

#endif

// SPDX-License-Identifier: GPL-2.0-or-later
/* Our own, since libmodbus's server waits for the rest of a request, and sleeps after a bad one. */
#include "modbus-frame.h"

/* Places in a frame. Its length counts from the unit on. */
enum { TRANSACTION = 0, PROTOCOL = 2, LENGTH = 4, UNIT = 6, FUNCTION = 7, DATA = 8 };

enum {
	READ_HOLDING = 3, READ_INPUTS = 4, WRITE_ONE = 6, WRITE_MANY = 16, WRITE_AND_READ = 23,
	IS_EXCEPTION = 0x80,
};

#define SPAN_SIZE	4

static unsigned int word_at(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

int frame_size(const uint8_t *bytes, size_t len)
{
	unsigned int size;

	if (len < UNIT)
		return 0;
	size = UNIT + word_at(bytes + LENGTH);

	return word_at(bytes + PROTOCOL) || size < DATA || size > MAX_FRAME ? -1 : (int)size;
}

static bool take_span(const uint8_t *data, size_t len, unsigned int most, struct span *span)
{
	if (len < SPAN_SIZE)
		return false;
	*span = (struct span){ word_at(data), word_at(data + 2) };

	return span->count && span->count <= most;
}

/* A span, a count of bytes, and the words. */
static bool take_words(const uint8_t *data, size_t len, struct modbus_request *request)
{
	const struct span *span = &request->write;

	if (!take_span(data, len, MAX_WRITE, &request->write) ||
	    len != SPAN_SIZE + 1 + 2 * span->count || data[SPAN_SIZE] != 2 * span->count)
		return false;
	for (unsigned int i = 0; i < span->count; i++)
		request->words[i] = word_at(data + SPAN_SIZE + 1 + 2 * i);

	return true;
}

static enum exception take_data(const uint8_t *data, size_t len, struct modbus_request *request)
{
	bool is_sound = len == SPAN_SIZE;

	switch (request->function) {
	case READ_HOLDING:
	case READ_INPUTS:
		request->reads_inputs = request->function == READ_INPUTS;
		is_sound &= take_span(data, len, MAX_READ, &request->read);
		break;
	case WRITE_ONE:
		if (is_sound) {
			request->write = (struct span){ word_at(data), 1 };
			request->words[0] = word_at(data + 2);
		}
		break;
	case WRITE_MANY:
		is_sound = take_words(data, len, request);
		break;
	case WRITE_AND_READ:
		is_sound = len >= SPAN_SIZE &&
			   take_words(data + SPAN_SIZE, len - SPAN_SIZE, request) &&
			   take_span(data, len, MAX_READ, &request->read);
		break;
	default:
		return BAD_FUNCTION;
	}

	return is_sound ? NO_EXCEPTION : BAD_DATA;
}

void read_request(const uint8_t *frame, size_t size, struct modbus_request *request)
{
	*request = (struct modbus_request){
		word_at(frame + TRANSACTION), frame[UNIT], frame[FUNCTION]
	};
	request->malformation = take_data(frame + DATA, size - DATA, request);
}

static uint8_t *put_word(uint8_t *at, unsigned int word)
{
	*at++ = word >> 8;
	*at++ = word;

	return at;
}

size_t make_reply(const struct modbus_request *request, enum exception exception,
		  const uint16_t *words, uint8_t frame[MAX_FRAME])
{
	uint8_t *end = frame + DATA;

	if (exception) {
		*end++ = exception;
	} else if (request->read.count) {
		*end++ = 2 * request->read.count;
		for (unsigned int i = 0; i < request->read.count; i++)
			end = put_word(end, words[i]);
	} else {
		end = put_word(end, request->write.first);
		end = put_word(end, request->function == WRITE_ONE ? request->words[0] :
								     request->write.count);
	}

	put_word(frame + TRANSACTION, request->transaction);
	put_word(frame + PROTOCOL, 0);
	put_word(frame + LENGTH, end - frame - UNIT);
	frame[UNIT] = request->unit;
	frame[FUNCTION] = request->function | (exception ? IS_EXCEPTION : 0);

	return end - frame;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The Modbus RTU slave. libmodbus computes every CRC and builds every reply. It serves one address
 * and wants a port to itself, so each display has a context that writes into a pipe.
 */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "display.h"

#define CRC_LEN		2
#define MIN_FRAME	4

struct request {
	unsigned int read_first, read_count;
	unsigned int write_first, write_count;
	uint16_t values[MODBUS_MAX_WRITE_REGISTERS];
};

bool sim_rtu_open(struct sim_display *display)
{
	if (pipe2(display->modbus_pipe, O_CLOEXEC | O_NONBLOCK))
		return false;

	/* The device is never opened, so neither its name nor its settings matter. */
	display->modbus = modbus_new_rtu("pipe", 19200, 'E', 8, 1);
	if (!display->modbus) {
		close(display->modbus_pipe[0]);
		close(display->modbus_pipe[1]);
		return false;
	}
	modbus_set_socket(display->modbus, display->modbus_pipe[1]);
	modbus_set_slave(display->modbus, display->address);
	return true;
}

void sim_rtu_close(struct sim_display *display)
{
	if (!display->modbus)
		return;
	modbus_free(display->modbus);
	close(display->modbus_pipe[0]);
	close(display->modbus_pipe[1]);
}

/* Collect the frame that a libmodbus call has sent, given its result. */
static size_t collect(struct sim_display *display, int sent, uint8_t *frame)
{
	ssize_t len = sent > 0 ? read(display->modbus_pipe[0], frame, SIM_FRAME_MAX) : 0;

	return len > 0 ? len : 0;
}

/* Have libmodbus frame the same bytes, and compare. */
static bool crc_is_right(struct sim_display *display, const uint8_t *frame, size_t len)
{
	uint8_t framed[SIM_FRAME_MAX];
	int sent = modbus_send_raw_request(display->modbus, frame, len - CRC_LEN);

	return collect(display, sent, framed) == len && !memcmp(frame, framed, len);
}

static bool is_addressed(const struct sim_display *display, const uint8_t *frame)
{
	if (frame[0] != MODBUS_BROADCAST_ADDRESS)
		return frame[0] == display->address;

	return frame[1] == MODBUS_FC_WRITE_SINGLE_REGISTER ||
	       frame[1] == MODBUS_FC_WRITE_MULTIPLE_REGISTERS;
}

static unsigned int word_at(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

/* The two halves of a request return whether they are well formed. */
static bool parse_read(const struct sim_display *display, const uint8_t *data,
		       struct request *request)
{
	request->read_first = word_at(data);
	request->read_count = word_at(data + 2);
	return request->read_count && request->read_count <= display->model->max_read;
}

static bool parse_write(const uint8_t *data, size_t len, struct request *request)
{
	unsigned int count;

	if (len < 5)
		return false;
	count = word_at(data + 2);
	if (!count || count > ARRAY_SIZE(request->values) || data[4] != 2 * count ||
	    len != 5 + 2 * count)
		return false;

	request->write_first = word_at(data);
	request->write_count = count;
	for (unsigned int i = 0; i < count; i++)
		request->values[i] = word_at(data + 5 + 2 * i);
	return true;
}

static bool parse(const struct sim_display *display, uint8_t function, const uint8_t *data,
		  size_t len, struct request *request)
{
	if (len < 4)
		return false;

	switch (function) {
	case MODBUS_FC_READ_HOLDING_REGISTERS:
		return len == 4 && parse_read(display, data, request);
	case MODBUS_FC_WRITE_SINGLE_REGISTER:
		request->write_first = word_at(data);
		request->write_count = 1;
		request->values[0] = word_at(data + 2);
		return len == 4;
	case MODBUS_FC_WRITE_MULTIPLE_REGISTERS:
		return parse_write(data, len, request);
	default:
		return parse_read(display, data, request) &&
		       parse_write(data + 4, len - 4, request);
	}
}

static bool names_register(const struct sim_display *display, enum sim_option option,
			   unsigned int first, unsigned int count)
{
	return display->model->options[option].max &&
	       sim_covers(first, count, display->option[option]);
}

/* A write that fails or does not last wears the memory like any other. */
static int write_registers(struct sim_display *display, const struct request *request)
{
	unsigned int first = request->write_first, count = request->write_count;
	uint16_t *ignored = display->registers + display->option[OPT_IGNORE_WRITE];
	uint16_t before = *ignored;
	int code;

	if (names_register(display, OPT_REFUSE_WRITE, first, count)) {
		display->counters.stored_writes++;
		return MODBUS_EXCEPTION_SLAVE_OR_SERVER_FAILURE;
	}

	code = display->model->write(display, first, count, request->values);
	if (names_register(display, OPT_IGNORE_WRITE, first, count))
		*ignored = before;
	return code;
}

/* Returns an exception code, or 0. */
static int execute(struct sim_display *display, const uint8_t *frame, size_t len,
		   struct request *request)
{
	const struct sim_model *model = display->model;
	uint8_t function = frame[1];
	int code = 0;

	if (display->refusals) {
		display->refusals--;
		return display->refusal_code;
	}
	if (function >= 32 || !(model->functions & BIT(function)) ||
	    function == display->option[OPT_REFUSE_FUNCTION])
		return MODBUS_EXCEPTION_ILLEGAL_FUNCTION;
	if (!parse(display, function, frame + 2, len - MIN_FRAME, request))
		return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
	if (request->read_first + request->read_count > SIM_REGISTERS ||
	    request->write_first + request->write_count > SIM_REGISTERS ||
	    names_register(display, OPT_REFUSE_READ, request->read_first, request->read_count))
		return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;

	if (request->write_count)
		code = write_registers(display, request);
	if (!code && request->read_count)
		code = model->read(display, request->read_first, request->read_count);
	return code;
}

/* libmodbus stores a write itself, so it gets a copy of the registers that the request spans. */
static int send_reply(struct sim_display *display, const uint8_t *frame, size_t len,
		      const struct request *request)
{
	unsigned int first = request->read_count ? request->read_first : request->write_first;
	unsigned int end = request->read_first + request->read_count;
	modbus_mapping_t *copy;
	int sent;

	if (request->write_count && request->write_first < first)
		first = request->write_first;
	if (request->write_first + request->write_count > end)
		end = request->write_first + request->write_count;

	copy = modbus_mapping_new_start_address(0, 0, 0, 0, first, end - first, 0, 0);
	if (!copy)
		return modbus_reply_exception(display->modbus, frame,
					      MODBUS_EXCEPTION_SLAVE_OR_SERVER_FAILURE);

	memcpy(copy->tab_registers, display->registers + first, (end - first) * sizeof(uint16_t));
	for (unsigned int address = first; display->model->report && address < end; address++)
		copy->tab_registers[address - first] = display->model->report(display, address);
	sent = modbus_reply(display->modbus, frame, len, copy);
	modbus_mapping_free(copy);
	return sent;
}

static size_t serve(struct sim_display *display, const uint8_t *frame, size_t len, uint8_t *reply)
{
	struct request request = {};
	int code = execute(display, frame, len, &request);
	int sent;

	if (code)
		display->counters.refused++;
	else
		sim_accept(display, request.write_count);

	if (frame[0] == MODBUS_BROADCAST_ADDRESS)
		return 0;
	sent = code ? modbus_reply_exception(display->modbus, frame, code) :
		      send_reply(display, frame, len, &request);
	return collect(display, sent, reply);
}

size_t sim_rtu_frame(struct sim_display *display, const uint8_t *frame, size_t len, uint8_t *reply)
{
	if (len < MIN_FRAME || len > SIM_FRAME_MAX || !is_addressed(display, frame) ||
	    !crc_is_right(display, frame, len))
		return 0;
	return serve(display, frame, len, reply);
}

/* Whether @len bytes are as many as their function code and byte count call for. */
static bool is_complete(const uint8_t *frame, size_t len)
{
	switch (frame[1]) {
	case MODBUS_FC_READ_COILS ... MODBUS_FC_WRITE_SINGLE_REGISTER:
		return len == 8;
	case MODBUS_FC_READ_EXCEPTION_STATUS:
	case MODBUS_FC_REPORT_SLAVE_ID:
		return len == MIN_FRAME;
	case MODBUS_FC_WRITE_MULTIPLE_COILS:
	case MODBUS_FC_WRITE_MULTIPLE_REGISTERS:
		return len > 6 && len == 9u + frame[6];
	case MODBUS_FC_MASK_WRITE_REGISTER:
		return len == 10;
	case MODBUS_FC_WRITE_AND_READ_REGISTERS:
		return len > 10 && len == 13u + frame[10];
	default:
		return false;
	}
}

/* With no silence to go by, a request may start anywhere in the latest bytes. */
size_t sim_rtu_byte(struct sim_display *display, uint8_t byte, uint8_t *reply)
{
	if (display->input_len == SIM_FRAME_MAX)
		memmove(display->input, display->input + 1, --display->input_len);
	display->input[display->input_len++] = byte;

	for (size_t len = display->input_len; len >= MIN_FRAME; len--) {
		const uint8_t *frame = display->input + display->input_len - len;

		if (is_addressed(display, frame) && is_complete(frame, len) &&
		    crc_is_right(display, frame, len)) {
			display->input_len = 0;
			return serve(display, frame, len, reply);
		}
	}
	return 0;
}

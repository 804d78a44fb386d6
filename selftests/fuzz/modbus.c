// SPDX-License-Identifier: GPL-2.0
/* What a Modbus TCP client sends the gateway: each frame gets a sound reply, and wishes a text. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "common/charset.h"
#include "entry.h"
#include "leddisplay-gateway/register-map.h"

static void check_wish(const struct modbus_request *request)
{
	static const char *const types[] = { "int", "uint", "long", "iulong", "float" };
	const char *type = types[request->unit % ARRAY_SIZE(types)];
	bool is_scaled = request->unit & 8;
	struct unit_setup unit = {
		.tap.reg = { .type = find_value_type(type), .bit = -1 },
		.adjustment = { is_scaled ? "1e20" : NULL, NULL, is_scaled ? 15 : -1 },
		.is_swapped = request->unit & 16,
	};
	const char *reason;
	struct wish wish;

	if (read_wish(&unit, request->write, request->words, &wish, &reason)) {
		assert(reason);
		return;
	}
	assert(request->write.first + request->write.count <= HOLDING_SIZE);
	assert(is_utf8(wish.text ?: "") && is_utf8(wish.message ?: "") && wish.percent <= 100);
	assert(!!wish.text == touches_value(request->write));
}

static void check_frame(const uint8_t *bytes, size_t size)
{
	/* Of just its size, so that a read beyond it is seen. */
	uint8_t *frame = memcpy(malloc(size), bytes, size), reply[MAX_FRAME];
	static const uint16_t words[MAX_READ];
	struct modbus_request request;
	size_t len;

	read_request(frame, size, &request);
	assert(request.malformation || request.read.count || request.write.count);
	if (!request.malformation && request.write.count)
		check_wish(&request);

	len = make_reply(&request, request.malformation, words, reply);
	assert(frame_size(reply, len) == (int)len && !memcmp(reply, frame, 2) &&
	       reply[6] == frame[6]);
	free(frame);
}

int fuzz_one_input(const uint8_t *data, size_t size)
{
	for (int len; (len = frame_size(data, size)) > 0 && (size_t)len <= size; ) {
		check_frame(data, len);
		data += len;
		size -= len;
	}

	return 0;
}

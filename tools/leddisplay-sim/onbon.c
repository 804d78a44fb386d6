// SPDX-License-Identifier: GPL-2.0-or-later
/* An Onbon BX-5K or 6K card with one dynamic area, which is in RAM and can time out. */
#include <string.h>

#include "text-sign.h"

#define HEADER_LEN	14
#define COMMAND_LEN	5
#define AREA_LEN	27
#define BROADCAST	0xfffe
#define SILENT_BROADCAST 0xffff
#define DYNAMIC_MODE	1
#define SLOWEST		0x18
#define WANTS_REPLY	1
#define MAX_LEVEL	15
#define CHAR_PIXELS	8

enum { DONE, BAD_GROUP, BAD_COMMAND, BUSY, BAD_CRC = 5 };

struct memory {
	uint8_t escape;		/* the byte before, if it was one */
	uint64_t off_at_us;	/* or 0 */
	uint64_t busy_until_us;
	bool has_area;
};

static unsigned int word_at(const uint8_t *bytes)
{
	return bytes[0] + 256 * bytes[1];
}

/* CRC-16/ARC */
static unsigned int crc_of(const uint8_t *bytes, size_t len)
{
	unsigned int crc = 0;

	while (len--) {
		crc ^= *bytes++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc & 1 ? crc >> 1 ^ 0xa001 : crc >> 1;
	}
	return crc;
}

static void clear(struct sim_display *display)
{
	display->face = (struct sim_view){ .brightness = display->face.brightness };
	((struct memory *)display->memory)->off_at_us = 0;
	((struct memory *)display->memory)->has_area = false;
}

static unsigned int pixels_at(const struct sim_display *display, const uint8_t *bytes)
{
	if (bytes[1] & 0x80)
		return word_at(bytes) - 0x8000;

	return word_at(bytes) * (display->option[OPT_PLAIN_PIXELS] ? 1 : 8);
}

/* A text that stands still is cut off where its area ends. */
static void draw(struct sim_view *view, const uint8_t *text, size_t len, unsigned int pixels)
{
	unsigned int char_pixels = CHAR_PIXELS;
	size_t columns;

	/* Fonts 0, 1 and 2 are played as 16, 24 and 32 pixels high. */
	for (; len >= 6 && !memcmp(text, "\\F", 2); text += 6, len -= 6)
		if (text[2] == 'E')
			char_pixels = CHAR_PIXELS + 4 * (text[5] & 3);
	columns = view->scrolls ? len : pixels / char_pixels;

	for (const uint8_t *end = text + len; text < end && columns; text++) {
		if (*text == '\\' && end - text > 2 && text[1] == 'C') {
			view->color = (text[2] - '0') & 3;
			text += 2;
		} else if (*text == '\\') {
			break;	/* any other code is not played */
		} else if (*text >= 0xa1 && end - text > 1 && columns > 1) {
			sim_text_put_gb2312(view, text++);
			columns -= 2;
		} else {
			sim_text_put(view, *text < ' ' || *text > '~' ? '?' : *text);
			columns--;
		}
	}
	sim_text_finish(view);
}

static int write_area(struct sim_display *display, const uint8_t *data, size_t len)
{
	struct memory *memory = display->memory;
	const uint8_t *area = data + 4;
	unsigned int pixels;

	if (len < 4 + AREA_LEN || data[0] || data[1] != 1 || word_at(data + 2) != len - 4 ||
	    word_at(area + 23) != len - 4 - AREA_LEN || word_at(area + 25))
		return BAD_COMMAND;

	/* The maker forbids these, and does not say what a card then does. */
	pixels = pixels_at(display, area + 5);
	if (pixels_at(display, area + 1) + pixels > display->option[OPT_WIDTH] ||
	    area[21] > SLOWEST ||
	    (display->option[OPT_PROGRAMME] && display->input[9] != DYNAMIC_MODE))
		return BAD_COMMAND;
	if (display->now_us < memory->busy_until_us)
		return BUSY;

	clear(display);
	memory->has_area = true;
	memory->busy_until_us = display->now_us + display->option[OPT_GAP] * USEC_PER_MSEC;
	display->face.scrolls = area[19] == 3;
	draw(&display->face, area + AREA_LEN, len - 4 - AREA_LEN, pixels);
	if (area[11] == 2)
		memory->off_at_us = display->now_us + (uint64_t)word_at(area + 12) * USEC_PER_SEC;
	return DONE;
}

static int obey(struct sim_display *display, const uint8_t *body, size_t len)
{
	const uint8_t *data = body + COMMAND_LEN;

	len -= COMMAND_LEN;
	switch (body[0] << 8 | body[1]) {
	case 0xa200:
		return DONE;
	case 0xa302:
		if (len != 2 || data[0] != 1 || data[1] > MAX_LEVEL)
			return BAD_COMMAND;
		display->face.brightness = data[1];
		display->counters.stored_writes++;
		return DONE;
	case 0xa306:
		display->counters.flickers += body[3] != 0;
		return write_area(display, data, len);
	case 0xa310:
		clear(display);
		return DONE;
	default:
		return *body == 0xa2 || *body == 0xa3 ? BAD_COMMAND : BAD_GROUP;
	}
}

static size_t answer(const struct sim_display *display, const uint8_t *request, int error,
		     uint8_t *reply)
{
	uint8_t plain[HEADER_LEN + COMMAND_LEN + 2] = {
		request[2], request[3], display->address, [10] = display->option[OPT_CARD_TYPE], 2,
		COMMAND_LEN, [HEADER_LEN] = 0xa0, error != DONE, error,
	};
	unsigned int crc = crc_of(plain, sizeof(plain) - 2);
	uint8_t *out = reply + 8;

	plain[sizeof(plain) - 2] = crc;
	plain[sizeof(plain) - 1] = crc >> 8;
	memset(reply, 0xa5, 8);
	for (size_t i = 0; i < sizeof(plain); i++) {
		if (plain[i] == 0xa5 || plain[i] == 0xa6)
			out = mempcpy(out, plain[i] == 0xa5 ? "\xa6\x02" : "\xa6\x01", 2);
		else if (plain[i] == 0x5a || plain[i] == 0x5b)
			out = mempcpy(out, plain[i] == 0x5a ? "\x5b\x02" : "\x5b\x01", 2);
		else
			*out++ = plain[i];
	}
	*out++ = 0x5a;
	return out - reply;
}

static size_t serve(struct sim_display *display, const uint8_t *frame, size_t len, uint8_t *reply)
{
	const uint8_t *body = frame + HEADER_LEN;
	int error;

	if (len < HEADER_LEN + COMMAND_LEN + 2 || word_at(frame + 12) != len - HEADER_LEN - 2 ||
	    !word_at(frame) || (word_at(frame) != display->address && word_at(frame) < BROADCAST))
		return 0;

	if (crc_of(frame, len - 2) != word_at(frame + len - 2))
		error = BAD_CRC;
	else if (sim_text_refuses(display))
		error = display->refusal_code;
	else
		error = obey(display, body, word_at(frame + 12));

	if (error)
		display->counters.refused++;
	else
		sim_accept(display, *body == 0xa3);
	if (body[2] != WANTS_REPLY || word_at(frame) == SILENT_BROADCAST)
		return 0;

	return answer(display, frame, error, reply);
}

static size_t onbon_hear(struct sim_display *display, uint8_t byte, uint8_t *reply)
{
	struct memory *memory = display->memory;
	uint8_t escape = memory->escape;

	memory->escape = 0;
	if (byte == 0xa5) {
		display->in_frame = true;
		display->input_len = 0;
	} else if (!display->in_frame || display->input_len == sizeof(display->input) ||
		   (escape && byte != 1 && byte != 2)) {
		display->in_frame = false;
	} else if (byte == 0x5a) {
		display->in_frame = false;
		return serve(display, display->input, display->input_len, reply);
	} else if (byte == 0xa6 || byte == 0x5b) {
		memory->escape = byte;
	} else {
		display->input[display->input_len++] = escape ? escape + 1 - byte : byte;
	}
	return 0;
}

static void onbon_factory(struct sim_display *display)
{
	display->face.brightness = MAX_LEVEL;
}

static void onbon_view(struct sim_display *display, struct sim_view *view)
{
	const struct memory *memory = display->memory;
	bool is_off = memory->off_at_us && display->now_us >= memory->off_at_us;

	if (display->option[OPT_PROGRAMME] && (is_off || !memory->has_area))
		*view = (struct sim_view){ .text = "WELCOME" };
	else if (is_off)
		*view = (struct sim_view){ .message = SIM_WATCHDOG };
	else
		*view = display->face;
	view->brightness = display->face.brightness;
}

const struct sim_model sim_onbon_bx = {
	.name = "onbon-bx",
	.options = {
		[OPT_WIDTH] = { 64, 8, 4096 },
		[OPT_SERIES] = { SERIES_5K, SERIES_5K, SERIES_6K },
		[OPT_CARD_TYPE] = { 0xfe, 0, 0xff },
		[OPT_PLAIN_PIXELS] = { 0, 0, 1 },
		[OPT_PROGRAMME] = { 0, 0, 1 },
		[OPT_GAP] = { 1000, 0, 60000 },
	},
	.memory_size = sizeof(struct memory),
	.factory = onbon_factory,
	.power_on = clear,
	.hear = onbon_hear,
	.view = onbon_view,
};

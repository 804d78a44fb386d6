// SPDX-License-Identifier: GPL-2.0-or-later
/* An AM03127: tags in angle brackets, an XOR, and ACK or NACK. It stores its page. */
#include <stdio.h>
#include <string.h>

#include "text-sign.h"

#define ID_LEN		strlen("<IDxx>")
#define END		"<E>"
#define TAG_LEN		strlen("<FA>")
#define LEVELS		4

/* Each * is any character. */
#define PAGE_HEAD	"<L1><PA><F*><M*><W*><F*>"
#define ENTRY_AT	10
#define METHOD_AT	14

static bool starts_like(const uint8_t *bytes, size_t len, const char *picture)
{
	for (; *picture; picture++, bytes++, len--)
		if (!len || (*picture != '*' && *picture != *bytes))
			return false;
	return true;
}

static unsigned int european(int code)
{
	switch (code) {
	case 0x00:
		return u'€';
	case 0x1a:
		return u'µ';
	case 0x23:
		return u'£';
	case 0x3a:
		return u'°';
	case 0x40 ... 0x56:
	case 0x59 ... 0x76:
	case 0x78 ... 0x7f:
		return 0x80 + code;
	default:
		return '?';
	}
}

static enum sim_color color_of(uint8_t letter)
{
	return letter <= 'C' ? SIM_RED : letter <= 'F' ? SIM_GREEN : SIM_YELLOW;
}

static bool store_page(struct sim_display *display, const uint8_t *data, size_t len)
{
	const uint8_t *end = data + len;
	struct sim_view page = { .brightness = display->face.brightness };

	if (!starts_like(data, len, PAGE_HEAD))
		return false;

	page.scrolls = data[ENTRY_AT] == 'E';
	page.blink = data[METHOD_AT] == 'B';
	for (data += strlen(PAGE_HEAD); data < end; data++) {
		if (starts_like(data, end - data, "<U**>")) {
			sim_text_put(&page, european(sim_hex_byte(data + 2)));
			data += TAG_LEN;
		} else if (starts_like(data, end - data, "<C*>")) {
			page.color = color_of(data[2]);
			data += TAG_LEN - 1;
		} else if (starts_like(data, end - data, "<B*>")) {
			page.alarm = true;
			data += TAG_LEN - 1;
		} else if (*data >= ' ' && *data <= 0x7f && *data != '<' && *data != '>') {
			sim_text_put(&page, *data);
		} else {
			return false;
		}
	}
	sim_text_finish(&page);
	display->face = page;
	return true;
}

static bool obey(struct sim_display *display, const uint8_t *data, size_t len)
{
	if (len != TAG_LEN || !starts_like(data, len, "<B*>"))
		return store_page(display, data, len);
	if (data[2] < 'A' || data[2] >= 'A' + LEVELS)
		return false;

	display->face.brightness = LEVELS - (data[2] - 'A');
	return true;
}

/* @frame lacks its END. Gives the reply, if it has one. */
static const char *serve(struct sim_display *display, const uint8_t *frame, size_t len)
{
	int address = len >= ID_LEN + 2 && frame[ID_LEN - 1] == '>' ? sim_hex_byte(frame + 3) : -1;
	uint8_t check = 0;
	char digits[3];

	if (address && address != (int)display->address)
		return NULL;

	len -= ID_LEN + 2;
	for (size_t i = 0; i < len; i++)
		check ^= frame[ID_LEN + i];
	snprintf(digits, sizeof(digits), "%02X", check);
	if (memcmp(digits, frame + ID_LEN + len, 2) || sim_text_refuses(display)) {
		display->counters.refused++;
		return address ? "NACK" : NULL;
	}
	if (!obey(display, frame + ID_LEN, len)) {
		display->counters.refused++;
		return NULL;
	}

	display->counters.stored_writes++;
	sim_accept(display, true);
	return address ? "ACK" : NULL;
}

static bool has_just_heard(const struct sim_display *display, const char *text)
{
	size_t len = strlen(text);

	return display->input_len >= len &&
	       !memcmp(display->input + display->input_len - len, text, len);
}

static size_t am03127_hear(struct sim_display *display, uint8_t byte, uint8_t *reply)
{
	const char *answer = NULL;

	if (display->input_len == sizeof(display->input)) {
		memmove(display->input, display->input + 1, --display->input_len);
		display->in_frame = false;
	}
	display->input[display->input_len++] = byte;

	if (has_just_heard(display, "<ID")) {
		display->input_len = sprintf((char *)display->input, "<ID");
		display->in_frame = true;
	} else if (display->in_frame && has_just_heard(display, END)) {
		answer = serve(display, display->input, display->input_len - strlen(END));
		display->in_frame = false;
	}
	return answer ? sprintf((char *)reply, "%s", answer) : 0;
}

static void am03127_factory(struct sim_display *display)
{
	display->face.brightness = LEVELS;
}

static void am03127_view(struct sim_display *display, struct sim_view *view)
{
	*view = display->face;
}

const struct sim_model sim_am03127 = {
	.name = "am03127",
	.factory = am03127_factory,
	.hear = am03127_hear,
	.view = am03127_view,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* An Alpha or BetaBrite sign: TEXT and STRING files in a memory that a long power cut empties. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uchar.h>

#include "text-sign.h"

enum {
	SOH = 1, STX, ETX, EOT,
	BLINK = 0x07, EXTENDED, CALL_STRING = 0x10, ESC = 0x1b, COLOR, WIDTH = 0x1e
};

enum { NO_ERRORS = 0x40, BAD_COMMAND = 0x20, BAD_CHECKSUM = 0x10, OVERFLOW = 0x08 };

#define WAKE_NULS	5
#define REPLY_NULS	26
#define SMALL_FILE	125	/* the priority file, and the largest STRING */
#define FILE_MAX	512
#define ENTRY_LEN	11
#define LABELS		128

/* Writes were lost 100 ms apart, and none at 250 ms. */
#define BUSY_US		(200 * USEC_PER_MSEC)
/* After an erase. A second is the shortest wait that was seen to work. */
#define DEAF_US		USEC_PER_SEC
/* After a table of files, when a real sign has lost what it was sent for that long. */
#define SETTLING_US	(10 * USEC_PER_SEC)
#define MUTE_US		(5 * USEC_PER_SEC)

struct file {
	char type;	/* A for TEXT, B for STRING, or 0 */
	unsigned int size;
	size_t len;
	uint8_t bytes[FILE_MAX];
};

struct memory {
	struct file files[LABELS];
	uint8_t playing;	/* the first label of the run sequence */
	bool is_cleared;	/* and no table has come since */
	bool is_stuck;		/* a table came without that */
	uint8_t errors;
	unsigned int nuls;
	uint64_t deaf_until_us, mute_until_us;
};

/* No source says that this empties the priority file, so the worse case is played. */
static void erase(struct memory *memory)
{
	struct file priority = memory->files['0'];

	memset(memory->files, 0, sizeof(memory->files));
	memory->files['0'] = priority;
	memory->files['A'] = (struct file){ 'A', FILE_MAX };
	memory->playing = 'A';
	memory->is_stuck = false;
}

static void alpha_power_on(struct sim_display *display)
{
	struct memory *memory = memset(display->memory, 0, sizeof(*memory));

	memory->files['0'] = (struct file){ 'A', SMALL_FILE };
	erase(memory);
}

static long hex4(const uint8_t *digits)
{
	int high = sim_hex_byte(digits), low = sim_hex_byte(digits + 2);

	return high < 0 || low < 0 ? -1 : high << 8 | low;
}

static bool allocate(struct memory *memory, const uint8_t *table, size_t len)
{
	if (len % ENTRY_LEN)
		return false;

	erase(memory);
	memory->files['A'].type = 0;
	memory->is_stuck = !memory->is_cleared;
	memory->is_cleared = false;
	for (; len; table += ENTRY_LEN, len -= ENTRY_LEN) {
		bool is_string = table[1] == 'B';
		long size = hex4(table + 3);

		if (*table >= LABELS || *table == '0' || size < 0 ||
		    (is_string && (table[2] != 'L' || size > SMALL_FILE || *table == '?')))
			return false;
		memory->files[*table] = (struct file){ table[1], MIN(size, FILE_MAX) };
	}
	return true;
}

static bool write_special(struct sim_display *display, const uint8_t *data, size_t len)
{
	struct memory *memory = display->memory;

	if (len == 1 && *data == '$') {
		erase(memory);
		memory->is_cleared = true;
		memory->deaf_until_us = display->now_us + DEAF_US;
		memory->mute_until_us = display->now_us + MUTE_US;
		display->counters.erasures++;
		return true;
	}
	if (len > 3 && *data == '.' && data[3] < LABELS) {
		memory->playing = data[3];
		return true;
	}
	if (!len || *data != '$' || !allocate(memory, data + 1, len - 1))
		return false;

	memory->deaf_until_us = display->now_us + SETTLING_US;
	return true;
}

static bool write_file(struct sim_display *display, char type, const uint8_t *data, size_t len)
{
	struct memory *memory = display->memory;
	struct file *file = len && *data < LABELS ? &memory->files[*data] : NULL;

	if (!file || file->type != type)
		return false;

	len--;
	if (len > file->size && type == 'B') {
		file->len = 0;
		return false;
	}
	if (len > file->size)
		memory->errors |= OVERFLOW;
	file->len = MIN(len, file->size);
	memcpy(file->bytes, data + 1, file->len);
	display->counters.flickers += type == 'A';
	return true;
}

static int sum(const uint8_t *bytes, size_t len)
{
	return len ? (*bytes + sum(bytes + 1, len - 1)) & 0xffff : 0;
}

static size_t tell_errors(struct sim_display *display, uint8_t *reply)
{
	struct memory *memory = display->memory;
	char *text = (char *)reply + REPLY_NULS;
	int len;

	if (display->now_us < memory->mute_until_us)
		return 0;

	memset(reply, 0, REPLY_NULS);
	len = sprintf(text, "%c000%cE*%c%c", SOH, STX, NO_ERRORS | memory->errors, ETX);
	len += sprintf(text + len, "%04X%c", sum((uint8_t *)text + 4, len - 4), EOT);
	memory->errors = 0;
	sim_accept(display, false);
	return REPLY_NULS + len;
}

static bool is_addressed(const struct sim_display *display, const uint8_t *frame)
{
	char own[3];

	snprintf(own, sizeof(own), "%02X", display->address & 0xff);
	if (*frame != 'Z' && *frame != '^')
		return false;

	return !memcmp(frame + 1, "00", 2) ||
	       ((frame[1] == '?' || frame[1] == own[0]) && (frame[2] == '?' || frame[2] == own[1]));
}

static size_t fail(struct sim_display *display, uint8_t error)
{
	((struct memory *)display->memory)->errors |= error;
	display->counters.refused++;
	return 0;
}

/* @frame is what lay between SOH and EOT. */
static size_t serve(struct sim_display *display, const uint8_t *frame, size_t len, uint8_t *reply)
{
	const uint8_t *command = frame + 4, *etx = memchr(frame, ETX, len);
	struct memory *memory = display->memory;
	bool is_done;

	if (len < 5 || frame[3] != STX || !is_addressed(display, frame))
		return 0;
	if (display->now_us < memory->deaf_until_us)
		return fail(display, 0);
	memory->deaf_until_us = display->now_us + BUSY_US;

	if (etx && (frame + len - etx != 5 || hex4(etx + 1) != sum(frame + 3, etx - frame - 2)))
		return fail(display, BAD_CHECKSUM);

	len = (etx ?: frame + len) - command;
	if (len == 2 && !memcmp(command, "F*", 2))
		return tell_errors(display, reply);

	if (len && *command == 'E')
		is_done = write_special(display, command + 1, len - 1);
	else
		is_done = len && (*command == 'A' || *command == 'G') &&
			  write_file(display, *command == 'A' ? 'A' : 'B', command + 1, len - 1);
	if (!is_done)
		return fail(display, BAD_COMMAND);

	sim_accept(display, true);
	return 0;
}

static size_t alpha_hear(struct sim_display *display, uint8_t byte, uint8_t *reply)
{
	struct memory *memory = display->memory;
	size_t len = 0;

	if (byte == SOH) {
		display->in_frame = memory->nuls >= WAKE_NULS;
		display->input_len = 0;
	} else if (display->in_frame && byte == EOT) {
		display->in_frame = false;
		len = serve(display, display->input, display->input_len, reply);
	} else if (display->input_len < sizeof(display->input)) {
		display->input[display->input_len++] = byte;
	} else {
		display->in_frame = false;
	}
	memory->nuls = byte ? 0 : memory->nuls + 1;
	return len;
}

static void draw_character(struct sim_view *view, unsigned int code)
{
	static const char16_t beyond_ascii[] =
	u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿°";

	if (code >= 0x80 && code - 0x80 < ARRAY_SIZE(beyond_ascii) - 1)
		sim_text_put(view, beyond_ascii[code - 0x80]);
	else
		sim_text_put(view, code == '~' ? ' ' : code >= ' ' && code < '~' ? code : '?');
}

static void draw_file(const struct memory *memory, const struct file *file, struct sim_view *view)
{
	for (const uint8_t *at = file->bytes, *end = at + file->len; at < end; at++) {
		uint8_t code = *at, argument = code < ' ' && at + 1 < end ? *++at : 0;

		if (code == ESC && at + 1 < end)
			view->scrolls = *++at == 'a';
		else if (code == COLOR && argument >= '1' && argument <= '3')
			view->color = SIM_RED + argument - '1';
		else if (code == BLINK)
			view->blink = argument == '1';
		else if (code == EXTENDED)
			draw_character(view, argument + 0x60);
		else if (code != CALL_STRING && code != WIDTH)
			draw_character(view, code);
		else if (code == CALL_STRING && file->type == 'A' && argument < LABELS &&
			 memory->files[argument].type == 'B')
			draw_file(memory, &memory->files[argument], view);
	}
}

static void alpha_view(struct sim_display *display, struct sim_view *view)
{
	const struct memory *memory = display->memory;

	if (memory->files['0'].len)
		draw_file(memory, &memory->files['0'], view);
	else if (!memory->is_stuck)
		draw_file(memory, &memory->files[memory->playing], view);
	sim_text_finish(view);
}

const struct sim_model sim_alpha = {
	.name = "alpha",
	.memory_size = sizeof(struct memory),
	.power_on = alpha_power_on,
	.hear = alpha_hear,
	.view = alpha_view,
};

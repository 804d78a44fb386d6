/* SPDX-License-Identifier: GPL-2.0 */
/* A fuzzer's input, taken a piece at a time. Past its end it gives zeros. */
#ifndef FUZZ_INPUT_H
#define FUZZ_INPUT_H

#include "entry.h"

struct input {
	const u8 *pos;
	size_t left;
};

static inline size_t take_bytes(struct input *input, void *out, size_t len)
{
	size_t there = min(len, input->left);

	memset(out, 0, len);
	memcpy(out, input->pos, there);
	input->pos += there;
	input->left -= there;

	return there;
}

static inline u8 take_byte(struct input *input)
{
	u8 byte;

	take_bytes(input, &byte, 1);
	return byte;
}

/* Up to the next newline, in memory of exactly its size and a NUL. */
static inline char *take_line(struct input *input, size_t *len)
{
	const u8 *end = memchr(input->pos, '\n', input->left);
	char *line;

	*len = end ? end - input->pos : input->left;
	line = calloc(1, *len + 1);
	take_bytes(input, line, *len);
	take_byte(input);

	return line;
}

#endif

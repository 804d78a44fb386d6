// SPDX-License-Identifier: GPL-2.0-or-later
/* Trying word formats and kinds of scale on a sample. The result is advice, never a weight. */
#include <stdio.h>

#include "scales/sample.h"
#include "scales/scale.h"

#define QUOTED_BYTES	36

void sample_add(struct sample *sample, char byte)
{
	sample->is_full = sample->len == SAMPLE_SIZE;
	/* A line end at the start is the rest of what was understood, unless a pause parts them. */
	if (!sample->is_full && (sample->len || sample->pause_before[0] || !is_line_end(byte)))
		sample->bytes[sample->len++] = byte;
}

void sample_pause(struct sample *sample)
{
	sample->pause_before[sample->len] = !sample->is_full;
}

size_t sample_count(const struct sample *sample, char byte)
{
	size_t count = 0;

	for (size_t i = 0; i < sample->len; i++)
		count += sample->bytes[i] == byte;

	return count;
}

static const char *seven_bit_format(const struct sample *sample)
{
	size_t high = 0, odd = 0;

	for (size_t i = 0; i < sample->len; i++) {
		high += !!(sample->bytes[i] & 0x80);
		odd += __builtin_parity((unsigned char)sample->bytes[i]);
	}

	/* A checksum of 7Fh looks like a damaged byte once its parity is added. */
	if (!high || sample_count(sample, DAMAGED_BYTE) * 8 > sample->len)
		return NULL;
	if (!odd)
		return "7E1";
	if (odd == sample->len)
		return "7O1";

	return high == sample->len ? "7N2" : NULL;
}

const char *sample_strip(struct sample *sample)
{
	const char *format = seven_bit_format(sample);

	for (size_t i = 0; format && i < sample->len; i++)
		sample->bytes[i] &= 0x7f;

	return format;
}

/* A frame may have a byte or two of lamps or of a checksum, and a NUL at its end. */
bool sample_is_text(const struct sample *sample)
{
	size_t foreign = 0;

	for (size_t i = 0; i < sample->len; i++)
		foreign += !sample->bytes[i] || (sample->bytes[i] & 0x80);

	return foreign * 8 < sample->len;
}

const char *sample_quote(const struct sample *sample, char quote[QUOTE_SIZE])
{
	static const char *const names[' '] = {
		[STX_BYTE] = "STX", [ETX_BYTE] = "ETX", ['\n'] = "LF", ['\r'] = "CR",
	};
	char *out = stpcpy(quote, "\"");

	for (size_t i = 0; i < sample->len && i < QUOTED_BYTES; i++) {
		unsigned char byte = sample->bytes[i];

		if (byte >= ' ' && byte <= '~')
			*out++ = byte;
		else if (byte < ' ' && names[byte])
			out += sprintf(out, "<%s>", names[byte]);
		else
			out += sprintf(out, "<%02X>", byte);
	}
	stpcpy(out, sample->len > QUOTED_BYTES ? "\"..." : "\"");

	return quote;
}

static void note(struct trial *trial, enum scale_result result, const struct reading *reading)
{
	if (result == SCALE_WEIGHT && *trial->reading.weight)
		trial->has_varied |= !!strcmp(trial->reading.weight, reading->weight);
	if (is_reading(result) || result > trial->result)
		trial->result = result;
	if (result == SCALE_WEIGHT)
		trial->reading = *reading;
}

struct trial sample_try(const struct sample *sample, const struct scale_kind *kind)
{
	struct scale scale = { kind, sample->is_wire };
	struct trial trial = { kind };
	struct reading reading;

	for (size_t i = 0; i <= sample->len; i++) {
		if (sample->pause_before[i])
			note(&trial, scale_pause(&scale, &reading), &reading);
		if (i < sample->len)
			note(&trial, scale_take(&scale, sample->bytes[i], &reading), &reading);
	}

	return trial;
}

size_t sample_survey(const struct sample *sample, enum scale_result least,
		     struct trial trials[NUM_BUILT_IN])
{
	size_t count = 0;

	for (size_t i = 0; i < NUM_BUILT_IN; i++) {
		const struct scale_kind *kind = built_in_kind(i);

		if (kind->variant_of &&
		    sample_try(sample, scale_find_kind(kind->variant_of)).result >= least)
			continue;
		trials[count] = sample_try(sample, kind);
		count += trials[count].result >= least;
	}

	return count;
}

static size_t len_without_zeros(const char *weight)
{
	size_t len = strlen(weight);

	if (!strchr(weight, '.'))
		return len;
	while (weight[len - 1] == '0')
		len--;

	return len - (weight[len - 1] == '.');
}

bool trial_reads(const struct trial *trial, const struct reading *shown)
{
	size_t len = len_without_zeros(shown->weight);

	return trial->result == SCALE_WEIGHT && len_without_zeros(trial->reading.weight) == len &&
	       !memcmp(trial->reading.weight, shown->weight, len);
}

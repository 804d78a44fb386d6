// SPDX-License-Identifier: GPL-2.0
/* The lines that feed reads: their ends, their pairs, and rounding. */
#include "common/decimal.h"
#include "common/pairs.h"
#include "values/lines.h"
#include "input.h"
#include "number.h"

/* In the input, this stands for what a feed finds by its clock. */
#define GAP	0xfd

static void fuzz_line(void *context, const char *line, const char *fault)
{
	char rounded[ROUNDED_SIZE], again[ROUNDED_SIZE], *copy = strdup(line);
	int decimals = *(int *)context;
	struct pairs pairs;

	assert(!strpbrk(line, "\r\n"));
	if (round_decimal(copy, decimals, rounded) == rounded) {
		check_number(rounded);
		assert(strlen(strchr(rounded, '.') ?: ".") == decimals + 1);
		assert(!strcmp(rounded, round_decimal(rounded, decimals, again)));
	}

	if (!split_pairs(copy, &pairs))
		for (size_t i = 0; i < pairs.count; i++)
			assert(*pairs.names[i] && !strchr(pairs.values[i], '"'));
	free(copy);
}

int fuzz_one_input(const u8 *data, size_t size)
{
	int decimals = size % (MAX_DECIMALS + 1);
	struct lines lines = { .deliver = fuzz_line, .context = &decimals };

	for (size_t i = 0; i < size; i++) {
		if (data[i] == GAP)
			lines_break(&lines);
		lines_take(&lines, data[i]);
	}
	lines_finish(&lines, false);

	return 0;
}

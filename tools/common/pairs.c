// SPDX-License-Identifier: GPL-2.0-or-later
/* From a line to its NAME=VALUE pairs. */
#include <string.h>

#include "common/names.h"
#include "common/pairs.h"
#include "common/words.h"

size_t find_pair(const struct pairs *pairs, const char *name)
{
	size_t place = 0;

	while (place < pairs->count && !is_same_name(pairs->names[place], name))
		place++;

	return place;
}

const char *split_pairs(char *line, struct pairs *pairs)
{
	line = after_mark(line);
	line += strspn(line, BLANKS);

	for (pairs->count = 0; *line; pairs->count++) {
		char *word = line;

		if (pairs->count == LEDDISPLAY_MAX_VALUES)
			return "it has more than 32 values";
		line = cut_word(word);
		if (!line)
			return "a double quote is not closed";

		pairs->names[pairs->count] = strsep(&word, "=");
		pairs->values[pairs->count] = word;
		if (!word || !*pairs->names[pairs->count])
			return "it is not NAME=VALUE pairs, as in text=12.5 status=\"kg stable\"";
	}

	return NULL;
}

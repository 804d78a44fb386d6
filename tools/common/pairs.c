// SPDX-License-Identifier: GPL-2.0-or-later
/* From a line to its NAME=VALUE pairs. */
#include <string.h>

#include "common/memory.h"
#include "common/names.h"
#include "common/pairs.h"
#include "common/words.h"

static const char *copy_to(char **room, const char *text)
{
	const char *copy = *room;

	*room = stpcpy(*room, text) + 1;

	return copy;
}

struct pairs *dup_pairs(const struct pairs *pairs)
{
	size_t size = sizeof(*pairs);
	struct pairs *copy;
	char *room;

	for (size_t i = 0; i < pairs->count; i++)
		size += strlen(pairs->names[i]) + strlen(pairs->values[i]) + 2;
	copy = new_zeroed(size);
	room = (char *)(copy + 1);
	for (size_t i = 0; i < pairs->count; i++) {
		const char *name = copy_to(&room, pairs->names[i]);

		add_pair(copy, name, copy_to(&room, pairs->values[i]));
	}

	return copy;
}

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

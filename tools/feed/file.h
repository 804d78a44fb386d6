/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A feed's file: its options as keys, or as the variables OPTIONS and LABEL. Or it is a board's. */
#ifndef FEED_FILE_H
#define FEED_FILE_H

#include "common/key-file.h"
#include "feed/options.h"

struct feed_file {
	struct pool pool;	/* which the setup points into */
	const char *label;	/* of the display, if none is named: the file's own name */
	const char *locale;	/* NULL unless the file names one */
	const char *board;	/* its text, if it has sections. Then no key has been taken. */
};

/* Adds to @setup. Gives NULL, or as a new string what is wrong and where. */
char *feed_file_read(struct feed_file *file, const char *path, struct feed_setup *setup);
void feed_file_free(struct feed_file *file);

/*
 * Sets @option to the letter of the one that @key names, or to 0 if @value turns that off. Gives
 * NULL, or as a new string what is wrong.
 */
char *read_key(struct given_options *given, const char *key, const char *value, int *option);

#endif

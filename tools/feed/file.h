/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A feed's file: its options as keys, or as the variables OPTIONS and LABEL. */
#ifndef FEED_FILE_H
#define FEED_FILE_H

#include "feed/setup.h"

struct feed_file {
	char **strings;		/* which the setup points into */
	size_t num_strings;
	const char *label;	/* of the display, if none is named: the file's own name */
	const char *locale;	/* NULL unless the file names one */
};

/* Adds to @setup. Gives NULL, or as a new string what is wrong and where. */
char *feed_file_read(struct feed_file *file, const char *path, struct feed_setup *setup);
void feed_file_free(struct feed_file *file);

#endif

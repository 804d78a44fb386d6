/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The syntax that all our files share: lines of "key = value". */
#ifndef COMMON_KEY_FILE_H
#define COMMON_KEY_FILE_H

#include <stdbool.h>
#include <stddef.h>

#define NO_BREAK_SPACE	"\u00a0"

/* Both give NULL, or as a new string what is wrong and where. @origin is as in "yard.conf:3". */
typedef char *(*key_taker)(void *context, const char *origin, const char *key, const char *value);
char *key_file_read(const char *path, key_taker take, void *context);

/* Its two steps. The first gives the file as a new string in UTF-8, or else sets @error. */
char *key_file_load(const char *path, char **error);
char *key_file_parse(const char *path, char *text, key_taker take, void *context);

/* A line that is more than a comment. Its strings point into one text, which it may cut up. */
struct key_line {
	const char *origin;
	const char *start;
	char *heading;		/* what stands between '[' and ']'; then it has no key */
	char *key;
	char *value;
	bool has_lost_field;	/* to its comment, as in "Order #{number}" or "Line #3 {n}" */
};

/* As key_file_parse(), for a file that may have sections. */
typedef char *(*line_taker)(void *context, const struct key_line *line);
char *key_file_walk(const char *path, char *text, line_taker take, void *context);

/* As in "yard.feed:3:12: " and @error, for the place @at in @line. Frees @error, or gives NULL. */
char *mistake_at(const struct key_line *line, const char *at, char *error);

/* Cuts a line that is no key and value out of @error: it may be a secret in the wrong place. */
void hide_quoted_line(char *error);

#define LOST_FIELD	"' #' starts a comment, so the rest is lost; put the value in double quotes"

/* As a new string, which may hold NULs. NULL with errno, which is EFBIG beyond @most bytes. */
char *read_whole_file(const char *path, size_t most, size_t *len);

#endif

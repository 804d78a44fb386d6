// SPDX-License-Identifier: GPL-2.0-or-later
/* From the bytes of a configuration file, however it was saved, to keys and values. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/charset.h"
#include "common/key-file.h"
#include "common/memory.h"
#include "common/words.h"

#define MAX_FILE_SIZE	(1024 * 1024)

struct key_file {
	const char *path;
	key_taker take;
	void *context;
};

char *read_whole_file(const char *path, size_t most, size_t *len)
{
	FILE *file = fopen(path, "re");
	char *bytes;
	int err;

	if (!file)
		return NULL;

	bytes = new_zeroed(most + 2);
	*len = fread(bytes, 1, most + 1, file);
	err = ferror(file) ? errno : *len > most ? EFBIG : 0;
	fclose(file);
	if (!err)
		return bytes;
	free(bytes);
	errno = err;

	return NULL;
}

/* Without a byte-order mark, the zeros of the first character tell: it is always ASCII. */
static const char *wide_encoding(const char *bytes, size_t len)
{
	bool little = !memcmp(bytes, "\xff\xfe", 2) || (bytes[0] && !bytes[1]);
	bool big = !memcmp(bytes, "\xfe\xff", 2) || !bytes[0];

	if (len < 2)
		return NULL;
	if (little)
		return len >= 4 && !bytes[2] && !bytes[3] ? "UTF-32LE" : "UTF-16LE";
	if (big)
		return !bytes[0] && !bytes[1] ? "UTF-32BE" : "UTF-16BE";

	return NULL;
}

/* Passes over one line end, of any system. */
static char *next_line(char *line)
{
	line += strcspn(line, "\r\n");
	if (!*line)
		return NULL;

	return line + (strncmp(line, "\r\n", 2) ? 1 : 2);
}

static char *not_text(const char *path, char *text)
{
	unsigned int number = 0;

	for (char *line = text; line; line = next_line(line))
		number++;

	return format_text("%s:%u: this is not text; save the file as UTF-8", path, number);
}

/* A line copied from a web page has these. */
static void plain_spaces(char *line)
{
	while ((line = strstr(line, NO_BREAK_SPACE))) {
		*line = ' ';
		memmove(line + 1, line + 2, strlen(line + 2) + 1);
	}
}

static void cut_comment(char *line)
{
	bool quoted = false;

	for (char *c = line; *c; c++) {
		quoted ^= *c == '"';
		if (*c == '#' && !quoted && (c == line || c[-1] == ' ' || c[-1] == '\t')) {
			*c = '\0';
			break;
		}
	}
}

static char *trim(char *text)
{
	char *end = text + strlen(text);

	while (end > text && (end[-1] == ' ' || end[-1] == '\t'))
		*--end = '\0';

	return text + strspn(text, " \t");
}

static char *unquote(char *value)
{
	char *close = *value == '"' ? strchr(value + 1, '"') : NULL;

	if (!close || close[1])
		return value;
	*close = '\0';

	return value + 1;
}

static char *parse_line(const struct key_file *file, const char *origin, char *line)
{
	char *key;

	/* Files that were joined have one in the middle. */
	line = after_mark(line);
	plain_spaces(line);
	cut_comment(line);
	line = trim(line);
	if (!*line || *line == ';')
		return NULL;

	/* A comment may be in any code page; for a label, which one would be a guess. */
	if (!is_utf8(line))
		return format_text("%s: this is not UTF-8; save the file as UTF-8, %s", origin,
				   "since a value is UTF-8 everywhere");

	key = strsep(&line, "=");
	if (!line)
		return format_text("%s: expected 'key = value', not '%.64s'", origin, key);

	return file->take(file->context, origin, trim(key), unquote(trim(line)));
}

char *key_file_parse(const char *path, char *text, key_taker take, void *context)
{
	const struct key_file file = { path, take, context };
	unsigned int number = 0;
	char *next, *error = NULL;

	for (char *line = text; line && !error; line = next) {
		char *origin = format_text("%s:%u", path, ++number);

		next = next_line(line);
		line[strcspn(line, "\r\n")] = '\0';
		error = parse_line(&file, origin, line);
		free(origin);
	}

	return error;
}

char *key_file_load(const char *path, char **error)
{
	const char *encoding;
	bool good = true;
	size_t len;
	char *text;

	*error = NULL;
	text = read_whole_file(path, MAX_FILE_SIZE, &len);
	if (!text) {
		*error = format_text("%s: %s", path, errno == EFBIG ?
				     "a configuration file is at most 1 MiB" : strerror(errno));
		return NULL;
	}

	encoding = wide_encoding(text, len);
	if (encoding) {
		char *wide = text;

		text = recode("UTF-8", encoding, wide, &len, &good);
		free(wide);
	}

	if (good && strlen(text) == len)
		return text;
	*error = not_text(path, text);
	free(text);

	return NULL;
}

char *key_file_read(const char *path, key_taker take, void *context)
{
	char *error, *text = key_file_load(path, &error);

	if (text)
		error = key_file_parse(path, text, take, context);
	free(text);

	return error;
}

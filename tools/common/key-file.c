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
#define EXPECTED_KEY	"expected 'key = value'"

struct plain_file {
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

/* Gives what followed the '#'. */
static const char *cut_comment(char *line)
{
	bool quoted = false;

	for (char *c = line; *c; c++) {
		quoted ^= *c == '"';
		if (*c == '#' && !quoted && (c == line || c[-1] == ' ' || c[-1] == '\t')) {
			*c = '\0';
			return c + 1;
		}
	}

	return "";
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

static char *parse_line(const char *origin, char *text, line_taker take, void *context)
{
	/* Files that were joined have one in the middle. */
	struct key_line line = { origin, after_mark(text) };
	const char *comment;

	text = after_mark(text);
	plain_spaces(text);
	comment = cut_comment(text);
	line.has_lost_field = !strchr(BLANKS, *comment) && strchr(comment, '{');
	text = trim(text);
	if (!*text || *text == ';')
		return NULL;

	/* A comment may be in any code page; for a label, which one would be a guess. */
	if (!is_utf8(text))
		return format_text("%s: this is not UTF-8; save the file as UTF-8, %s", origin,
				   "since a value is UTF-8 everywhere");

	if (*text == '[' && text[strlen(text) - 1] == ']') {
		text[strlen(text) - 1] = '\0';
		line.heading = trim(text + 1);
		return take(context, &line);
	}

	line.key = strsep(&text, "=");
	if (!text)
		return format_text("%s: " EXPECTED_KEY ", not '%.64s'", origin, line.key);
	line.key = trim(line.key);
	line.value = unquote(trim(text));

	return take(context, &line);
}

char *key_file_walk(const char *path, char *text, line_taker take, void *context)
{
	unsigned int number = 0;
	char *next, *error = NULL;

	for (char *line = text; line && !error; line = next) {
		char *origin = format_text("%s:%u", path, ++number);

		next = next_line(line);
		line[strcspn(line, "\r\n")] = '\0';
		error = parse_line(origin, line, take, context);
		free(origin);
	}

	return error;
}

static char *take_plain_line(void *context, const struct key_line *line)
{
	const struct plain_file *file = context;

	if (line->heading)
		return format_text("%s: " EXPECTED_KEY ", not '[%.64s]'", line->origin,
				   line->heading);

	return file->take(file->context, line->origin, line->key, line->value);
}

char *key_file_parse(const char *path, char *text, key_taker take, void *context)
{
	return key_file_walk(path, text, take_plain_line, &(struct plain_file){ take, context });
}

void hide_quoted_line(char *error)
{
	char *expected = error ? strstr(error, EXPECTED_KEY) : NULL;

	if (expected)
		expected[strlen(EXPECTED_KEY)] = '\0';
}

char *mistake_at(const struct key_line *line, const char *at, char *error)
{
	unsigned int column = 1;
	char *placed;

	if (!error)
		return NULL;

	/* Characters, as an editor counts them. */
	for (const char *byte = line->start; byte < at; byte++)
		column += (*byte & 0xc0) != 0x80;
	placed = format_text("%s:%u: %s", line->origin, column, error);
	free(error);

	return placed;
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

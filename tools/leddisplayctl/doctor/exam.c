// SPDX-License-Identifier: GPL-2.0-or-later
/* Printing findings, and looking into files. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/charset.h"
#include "common/json.h"
#include "doctor/exam.h"

void tell(struct exam *exam, const struct remark *finding, const char *format, ...)
{
	static const char *const levels[] = { "ok", "note", "problem" };
	char message[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	exam->problems += finding->level == PROBLEM;

	if (exam->is_discreet) {
		printf("%-8s %s: %s\n", levels[finding->level], exam->subject, finding->id);
		return;
	}

	/* A file's name, or a quotation cut short, need not be UTF-8. */
	if (!is_utf8(message))
		for (char *c = message; *c; c++)
			*c = *c & 0x80 ? '?' : *c;

	if (exam->json) {
		struct json_object *item = put_object(exam->json, NULL);

		put_text(item, "level", levels[finding->level]);
		put_text(item, "id", finding->id);
		put_text(item, "message", message);
		put_text(item, "advice", finding->advice ?: "");
		return;
	}

	printf("%-8s ", levels[finding->level]);
	print_escaped(stdout, message);
	putchar('\n');
	if (finding->advice)
		printf("%-8s %s\n", "", finding->advice);
}

bool file_has(const char *path, bool (*test)(const char *line, const char *text), const char *text)
{
	FILE *file = fopen(path, "re");
	bool found = false;
	char *line = NULL;
	size_t size;

	if (!file)
		return false;
	while (!found && getline(&line, &size, file) > 0)
		found = test(line, text);
	free(line);
	fclose(file);

	return found;
}

bool has_part(const char *line, const char *part)
{
	return strstr(line, part);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Asking, and keeping notes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/words.h"
#include "setup/dialog.h"
#include "system/stop.h"
#include "text/report.h"

#define MAX_ANSWER	1000
#define STEP_MS		2000

static void (*waiting_step)(void *context);
static void *waiting_context;
static char *notes;

void while_asking(void (*step)(void *context), void *context)
{
	waiting_step = step;
	waiting_context = context;
}

/* Not through stdio, whose buffer poll() cannot see. Gives EOF at the end. */
static int next_byte(void)
{
	struct pollfd fds[] = { { stop_fd(), POLLIN }, { STDIN_FILENO, POLLIN } };
	unsigned char byte;

	while (poll(fds, ARRAY_SIZE(fds), waiting_step ? STEP_MS : -1) <= 0)
		if (waiting_step)
			waiting_step(waiting_context);
	if (fds[0].revents)
		die(EXIT_FAILED, "stopped");

	return read(STDIN_FILENO, &byte, 1) == 1 ? byte : EOF;
}

static const char *read_answer(void)
{
	static char line[MAX_ANSWER + 1];
	const char *start;
	size_t len = 0;
	int byte;

	while ((byte = next_byte()) != '\n' && (byte != EOF || !len)) {
		if (byte == EOF)
			die(EXIT_FAILED, "the answers have ended");
		if (len == MAX_ANSWER)
			die(EXIT_USAGE, "an answer has at most %d bytes", MAX_ANSWER);
		line[len++] = byte;
	}
	while (len && strchr(BLANKS "\r", line[len - 1]))
		len--;
	line[len] = '\0';
	start = after_mark(line);

	return start + strspn(start, BLANKS);
}

static const char *ask_text(const char *otherwise, const char *question)
{
	const char *answer;

	do {
		if (otherwise && *otherwise)
			printf("%s [%s] > ", question, otherwise);
		else
			printf("%s > ", question);
		fflush(stdout);
		answer = read_answer();
		/* No terminal has echoed the line's end. */
		if (!isatty(STDIN_FILENO))
			putchar('\n');
	} while (!*answer && !otherwise);

	return *answer ? answer : otherwise;
}

const char *ask(const char *otherwise, const char *format, ...)
{
	const char *answer;
	char *question;
	va_list args;

	va_start(args, format);
	question = format_list(format, args);
	va_end(args);
	answer = ask_text(otherwise, question);
	free(question);

	return answer;
}

/* It has no default, so that nothing is confirmed by a stray Enter. */
bool ask_yes(const char *format, ...)
{
	bool is_yes, is_no;
	char *question;
	va_list args;

	va_start(args, format);
	question = format_list(format, args);
	va_end(args);
	do {
		const char *answer = ask(NULL, "%s (y/n)", question);

		is_yes = is_same_text(answer, "y") || is_same_text(answer, "yes");
		is_no = is_same_text(answer, "n") || is_same_text(answer, "no");
	} while (!is_yes && !is_no);
	free(question);

	return is_yes;
}

long ask_number(const char *otherwise, const char *question, long min, long max)
{
	char *error;
	long number;

	while ((error = read_number("That", ask_text(otherwise, question), min, max, &number))) {
		printf("%s.\n", error);
		free(error);
	}

	return number;
}

void note(const char *format, ...)
{
	char *before = notes, *line;
	va_list args;

	va_start(args, format);
	line = format_list(format, args);
	va_end(args);
	notes = format_text("%s%s\n", before ?: "", line);
	free(before);
	free(line);
}

const char *all_notes(void)
{
	return notes ?: "";
}

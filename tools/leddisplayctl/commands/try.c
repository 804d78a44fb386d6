// SPDX-License-Identifier: GPL-2.0-or-later
/* Trying changes on a display that is not there. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "commands/change.h"
#include "commands/command.h"
#include "common/json.h"
#include "driver/dry-display.h"
#include "system/device.h"

/* The largest change, with each of its bytes escaped, is shorter. */
#define LONGEST_LINE	(1024 * 1024)

/* In hex, since the last result. */
static char **frames;
static size_t frame_count;

static void note_frame(const unsigned char *bytes, size_t len)
{
	char *hex = allocated(calloc(len + 1, 3)), *end = hex;

	for (size_t i = 0; i < len; i++)
		end += sprintf(end, i ? " %02X" : "%02X", bytes[i]);
	frames = allocated(reallocarray(frames, frame_count + 1, sizeof(*frames)));
	frames[frame_count++] = hex;
}

static void forget_frames(void)
{
	while (frame_count)
		free(frames[--frame_count]);
}

static void put_outcome(struct json_object *item, int err, const char *reason)
{
	put_number(item, "errno", err);
	put_text(item, "error", err ? reason : "");
}

static void put_property(struct json_object *item, const struct leddisplay_property *property)
{
	struct leddisplay_values *values = values_with_room(1);
	struct leddisplay_value *value = values->values;
	int err;

	values->count = 1;
	memcpy(value->name, property->name, sizeof(value->name));
	err = dry_display_ioctl(LEDDISPLAY_GET, values);

	if (err)
		put_outcome(item, err, values->error);
	else if (property->type == LEDDISPLAY_TYPE_BOOL)
		put_bool(item, "value", value->number);
	else if (property->type == LEDDISPLAY_TYPE_INT)
		put_number(item, "value", value->number);
	else
		put_text(item, "value", value->text);
	free(values);
}

static bool is_upset_by_reads(const char *name)
{
	return !strcmp(name, "last_error") || !strncmp(name, "statistics/", strlen("statistics/"));
}

static void put_properties(struct json_object *all, bool upset_by_reads)
{
	struct leddisplay_property property = { };

	for (; !dry_display_ioctl(LEDDISPLAY_GET_PROPERTY, &property); property.index++)
		if (is_upset_by_reads(property.name) == upset_by_reads)
			put_property(put_object(all, property.name), &property);
}

static void print_document(int err, const char *reason, bool has_display)
{
	struct json_object *document = put_object(NULL, NULL), *list;

	put_outcome(document, err, reason);
	list = put_array(document, "frames");
	for (size_t i = 0; i < frame_count; i++)
		put_text(list, NULL, frames[i]);

	list = put_object(document, "properties");
	if (has_display) {
		put_properties(list, true);
		put_properties(list, false);
	}
	print_json(document);
}

/* What the driver learns by reading a sign would change the next frames, so a copy does that. */
static void print_document_from_copy(int err, const char *reason)
{
	pid_t copy;
	int status;

	fflush(stdout);
	copy = fork();
	if (!copy) {
		print_document(err, reason, true);
		_exit(fflush(stdout) || ferror(stdout));
	}
	if (copy < 0 || waitpid(copy, &status, 0) < 0 || status)
		die(EXIT_FAILED, "cannot print the properties");
}

/* Makes the change, unless it is empty or has failed already with @err. Frees @values. */
static bool try_change(struct leddisplay_values *values, int err, bool json)
{
	if (err || values->count)
		forget_frames();
	if (!err && values->count)
		err = dry_display_ioctl(LEDDISPLAY_SET, values);

	if (json) {
		print_document_from_copy(err, values->error);
	} else {
		for (size_t i = 0; i < frame_count; i++)
			puts(frames[i]);
		if (err)
			complain("%s", values->error);
	}
	forget_frames();
	free(values);

	return !err;
}

/* False at the end of the input. getline() would take a line of any length. */
static bool read_line(char *line, unsigned long number)
{
	size_t len = 0;
	int c;

	while ((c = getchar()) != EOF && c != '\n') {
		if (!c)
			die(EXIT_USAGE, "line %lu has a NUL", number);
		if (len == LONGEST_LINE)
			die(EXIT_USAGE, "line %lu is longer than %d bytes", number, LONGEST_LINE);
		line[len++] = c;
	}
	line[len] = 0;

	return c != EOF || len;
}

static bool try_each_line(bool json)
{
	char *line = allocated(malloc(LONGEST_LINE + 1));
	bool took_all = true;

	for (unsigned long number = 1; read_line(line, number); number++) {
		struct leddisplay_values *values;
		const char *start = after_mark(line);

		if (!start[strspn(start, " \t\r\n")])
			continue;

		values = values_with_room(LEDDISPLAY_MAX_VALUES);
		took_all &= try_change(values, change_from_json(values, start, number), json);
	}
	if (ferror(stdin))
		die(EXIT_FAILED, "cannot read standard input: %s", strerror(errno));
	free(line);

	return took_all;
}

static enum exit_code try(int argc, char **argv)
{
	struct leddisplay_values *values = values_with_room(LEDDISPLAY_MAX_VALUES);
	bool json = false, reads_lines = false, took_all;
	char reason[LEDDISPLAY_ERROR_SIZE], *line;
	int option, unfit, err;
	unsigned int width = 0;

	while ((option = next_option(argc, argv))) {
		json |= option == 'j';
		reads_lines |= option == 's';
		if (option == 'w')
			width = parse_number("--width", optarg, 1, 0xffff);
	}
	expect_arguments(argc, 1, 1 + LEDDISPLAY_MAX_VALUES);
	unfit = change_from_arguments(values, argv + optind + 1);
	/* Inherited as ignored, it would leave no copy to wait for. */
	signal(SIGCHLD, SIG_DFL);

	line = argument_in_utf8(argv[optind]);
	err = dry_display_add(line, width, note_frame, reason);
	free(line);
	if (err < 0)
		die(width ? EXIT_USAGE : EXIT_FAILED, "%s%s", width ? "--width: " : "", reason);
	if (err) {
		if (json)
			print_document(err, reason, false);
		else
			complain("%s", reason);
		free(values);
		return EXIT_REFUSED;
	}

	took_all = try_change(values, unfit, json);
	if (reads_lines)
		took_all &= try_each_line(json);

	return took_all ? EXIT_OK : EXIT_REFUSED;
}

static const struct option_row options[] = {
	{ "json", 'j', NULL, "print JSON, with the properties as they then read" },
	{ "stdin", 's', NULL, "then make each line of standard input, a JSON object, a change" },
	{ "width", 'w', "PIXELS", "what a bidisp3 says of itself: 64, the default, or 128" },
	{ }
};

const struct command try_command = {
	.name = "try",
	.summary = "show the frames for a change, with no driver",
	.usage = "Usage: leddisplayctl try [OPTION]... LINE [NAME=VALUE]...\n"
		 "Print the frames that a display would be sent for a change, or why the driver\n"
		 "would refuse it. LINE is a model, an address and options, as for new_display.\n",
	.options = options,
	.examples = "  leddisplayctl try 'ldn-m1 1 digits=6' text=123.4\n",
	.run = try,
};

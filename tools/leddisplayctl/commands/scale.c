// SPDX-License-Identifier: GPL-2.0-or-later
/* The command scale: from an unknown indicator to the options that read it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands/command.h"
#include "commands/run-feed.h"
#include "common/json.h"
#include "feed/as-json.h"
#include "feed/options.h"
#include "scale/fitting.h"
#include "scales/draft.h"
#include "scales/guess.h"

struct task {
	struct feed_setup setup;
	const struct scale_kind *asker;
	struct reading shown;		/* its weight is empty without --showing */
	bool describes;
	bool json;
};

/* A write that failed may have been stuck until a signal came, and so would the next be. */
static void print_line(const char *line)
{
	if (!ferror(stdout))
		puts(line);
}

static void print_reading(enum scale_result result, const struct reading *reading)
{
	char text[READING_TEXT_SIZE];

	print_line(reading_text(result, reading, text));
}

static void print_reading_as_json(enum scale_result result, const struct reading *reading)
{
	char *line = reading_as_json(wall_clock_us(), result, reading);

	print_line(line);
	free(line);
}

static void print_fit(const struct task *task, const struct found_line *line,
		      const struct trial *fit)
{
	char text[READING_TEXT_SIZE];

	if (task->json) {
		struct json_object *document = put_object(NULL, NULL);

		put_text(document, "kind", fit->kind->name);
		if (line->baud)
			put_number(document, "baud", line->baud);
		if (line->format)
			put_text(document, "format", line->format);
		put_reading(document, fit->result, &fit->reading);
		print_json(document);
		return;
	}

	printf("--scale %s", fit->kind->name);
	if (line->baud)
		printf(" --baud %u", line->baud);
	if (line->format)
		printf(" --format %s", line->format);
	printf("  # reads %s\n", reading_text(fit->result, &fit->reading, text));
}

static enum exit_code print_draft(const struct task *task, const struct found_line *line)
{
	char draft[DRAFT_SIZE], quote[QUOTE_SIZE];
	const char *reason = draft_description(&line->sample, &task->shown, draft);

	if (reason)
		die(EXIT_REFUSED, "no kind reads %s in %s, and %s", task->shown.weight,
		    sample_quote(&line->sample, quote), reason);

	if (task->json) {
		struct json_object *document = put_object(NULL, NULL);

		put_text(document, "draft", draft);
		print_json(document);
	} else {
		char *keys = line_keys(line);

		printf("%s%s", draft, keys);
		free(keys);
	}
	complain("no kind reads %s; save the draft as /etc/leddisplay/NAME.scale for --scale NAME",
		 task->shown.weight);

	return EXIT_OK;
}

static enum exit_code identify(struct task *task)
{
	const char *name = source_name(&task->setup.source);
	struct trial fits[NUM_BUILT_IN];
	size_t count, usable = 0;
	char guess[GUESS_SIZE];
	struct found_line line;
	bool is_found = find_line(&task->setup.source.port, task->asker, &line);

	if (!line.sample.len && !task->setup.source.port.path)
		die(EXIT_SILENT, "%s: nothing has come; name the scale's port with --input", name);
	if (!line.sample.len)
		die(EXIT_SILENT, "%s: nothing has come; check the cable and the scale's menu, %s",
		    name, "press its print key meanwhile, or ask it with --poll");
	if (!is_found)
		die(EXIT_REFUSED, "%s: nothing makes sense of %s; %s", name,
		    sample_quote(&line.sample, guess), "look the line up in the scale's menu");

	count = sample_survey(&line.sample, SCALE_WEIGHT, fits);
	for (size_t i = 0; i < count; i++) {
		if (fit_is_usable(&fits[i], &line, &task->shown)) {
			print_fit(task, &line, &fits[i]);
			usable++;
		}
	}

	if (usable > 1 && *task->shown.weight)
		die(EXIT_REFUSED, "these kinds agree on %s, but not on every weight; %s",
		    task->shown.weight, "try again with another load");
	if (usable > 1)
		complain("compare with the indicator, or give its weight to --showing");
	if (usable)
		return EXIT_OK;
	if (*task->shown.weight) {
		/* The weight may have moved, or been mistyped. */
		for (size_t i = 0; i < count; i++)
			complain("%s fits, and reads %s", fits[i].kind->name,
				 reading_text(fits[i].result, &fits[i].reading, guess));
		return print_draft(task, &line);
	}

	guess_input(&line.sample, NULL, guess);
	if (line.baud)
		complain("%s: the line is --baud %u --format %s", name, line.baud, line.format);
	die(EXIT_REFUSED, "%s: no kind reads %s%s", name, guess,
	    count ? ", but that does not ask for it: --showing drafts a description" : "");
}

static const struct scale_kind *parse_poll(const char *text)
{
	static struct scale_kind asker;
	char fault[PICTURE_FAULT_SIZE];

	asker.request_len = picture_parse_bytes(text, asker.request, MAX_REQUEST_LEN, fault);
	if (!asker.request_len)
		usage_error("--poll: %s", fault);

	return &asker;
}

static enum exit_code run_scale(int argc, char **argv)
{
	struct task task = { NO_OPTIONS };
	const struct scale_kind *kind;
	int option;

	while ((option = next_option(argc, argv))) {
		task.describes |= option == 'd';
		task.json |= option == 'j';
		if (option == 'p')
			task.asker = parse_poll(optarg);
		if (option == 'w' && !read_shown(&task.shown, optarg))
			usage_error("--showing is a weight, such as 18460 or '12.50 kg', not '%s'",
				    optarg);
		if (strchr("bfis", option))
			refuse_usage(take_feed_option(&task.setup, option, optarg));
	}
	expect_arguments(argc, 0, 0);
	refuse_usage(finish_feed_options(&task.setup));

	kind = task.setup.source.scale;
	if (kind && (task.asker || *task.shown.weight))
		usage_error("--showing and --poll look for a kind, so they do not go with --scale");
	if (task.asker && !task.setup.source.port.path)
		usage_error("--poll is for the port of --input");
	if (task.describes && (!kind || kind != scale_find_kind(kind->name)))
		usage_error("--describe needs --scale with a built-in kind");

	if (task.describes)
		return fputs(built_in_description(kind), stdout) < 0 ? EXIT_FAILED : EXIT_OK;
	task.setup.print = task.json ? print_reading_as_json : print_reading;

	return kind ? run_feed(&task.setup) : identify(&task);
}

static const struct option_row options[] = {
	{ "input", 'i', "TTY", "read a serial port in place of standard input" },
	{ "baud", 'b', "N", "its speed, if you know it" },
	{ "format", 'f', "F", "its data bits, parity and stop bits, as in 7E1" },
	{ "showing", 'w', "WEIGHT",
	  "what the indicator shows: name the kind that reads so, or\n"
	  "else draft a description" },
	{ "poll", 'p', "BYTES", "ask the scale with these, as in 'P\\r\\n'" },
	{ "scale", 's', "KIND",
	  "print each reading, as feed would show it:\n"
	  KINDS_HELP },
	{ "describe", 'd', NULL, "with --scale, print a built-in kind's description" },
	{ "json", 'j', NULL, "print an object on each line" },
	{ }
};

const struct command scale_command = {
	.name = "scale",
	.summary = "find how to read a scale, or print its readings",
	.usage = "Usage: leddisplayctl scale [OPTION]...\n"
		 "Find a scale's speed and format, and list each kind that fits, with the weight\n"
		 "that it would read. It needs no display and no driver.\n",
	.options = options,
	.examples =
		"  leddisplayctl scale --input /dev/ttyUSB1 --showing 18460\n"
		"  leddisplayctl scale --scale toledo --input /dev/ttyUSB1 --format 7E1\n",
	.run = run_scale,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* The command scale: from an unknown indicator to the options that read it. */
#include <stdio.h>
#include <string.h>

#include "commands/command.h"
#include "feed/find-line.h"
#include "feed/options.h"
#include "feed/watch.h"
#include "readings/as-json.h"
#include "scales/draft.h"
#include "scales/guess.h"
#include "text/json.h"

struct task {
	struct feed_setup setup;
	const struct scale_kind *asker;
	struct reading shown;		/* its weight is empty without --showing */
	bool describes;
	bool json;
};

static void print_reading(enum scale_result result, const struct reading *reading)
{
	char text[READING_TEXT_SIZE];

	puts(reading_text(result, reading, text));
}

static void print_fit(const struct task *task, const struct found_line *line,
		      const struct trial *fit)
{
	char text[READING_TEXT_SIZE];

	if (task->json) {
		json_open_object(NULL);
		json_string("kind", fit->kind->name);
		if (line->baud)
			json_number("baud", line->baud);
		if (line->format)
			json_string("format", line->format);
		json_reading_members(fit->result, &fit->reading);
		json_close_object();
		return;
	}

	printf("--scale %s", fit->kind->name);
	if (line->baud)
		printf(" --baud %u", line->baud);
	if (line->format)
		printf(" --format %s", line->format);
	printf("  # reads %s\n", reading_text(fit->result, &fit->reading, text));
}

static void print_request(const struct scale_kind *asker)
{
	char spelt[sizeof("\\xNN")];

	fputs("poll = ", stdout);
	for (size_t i = 0; i < asker->request_len; i++) {
		picture_spell_byte(spelt, asker->request[i]);
		fputs(*spelt == ' ' ? "\\x20" : spelt, stdout);
	}
	printf("\npoll-ms = %d\n", UNHURRIED_POLL_MS);
}

/* The part of a description that its frames do not show. */
static void print_line_keys(const struct found_line *line)
{
	if (line->asked_as)
		print_request(line->asked_as);
	if (line->baud)
		printf("baud = %u\n", line->baud);
	if (line->format)
		printf("format = %s\n", line->format);
}

static enum exit_code print_draft(const struct task *task, const struct found_line *line)
{
	char draft[DRAFT_SIZE], quote[QUOTE_SIZE];
	const char *reason = draft_description(&line->sample, &task->shown, draft);

	if (reason)
		die(EXIT_REFUSED, "no kind reads %s in %s, and %s", task->shown.weight,
		    sample_quote(&line->sample, quote), reason);

	if (task->json) {
		json_open_object(NULL);
		json_string("draft", draft);
		json_close_object();
	} else {
		fputs(draft, stdout);
		print_line_keys(line);
	}
	complain("no kind reads %s; save the draft as /etc/leddisplay/NAME.scale for --scale NAME",
		 task->shown.weight);

	return EXIT_OK;
}

/* A kind is of no use if it would not ask a scale that has to be asked. */
static bool is_usable(const struct task *task, const struct found_line *line,
		      const struct trial *fit)
{
	const struct scale_kind *asker = line->asked_as;

	if (asker && (fit->kind->request_len != asker->request_len ||
		      memcmp(fit->kind->request, asker->request, asker->request_len)))
		return false;

	return !*task->shown.weight || trial_reads(fit, &task->shown);
}

static enum exit_code identify(struct task *task)
{
	const char *name = input_name(&task->setup.input);
	struct trial fits[NUM_BUILT_IN];
	size_t count, usable = 0;
	char guess[GUESS_SIZE];
	struct found_line line;
	bool is_found = find_line(&task->setup.input, task->asker, &line);

	if (!line.sample.len && !task->setup.input.path)
		die(EXIT_SILENT, "%s: nothing has come; name the scale's port with --input", name);
	if (!line.sample.len)
		die(EXIT_SILENT, "%s: nothing has come; check the cable and the scale's menu, %s",
		    name, "press its print key meanwhile, or ask it with --poll");
	if (!is_found)
		die(EXIT_REFUSED, "%s: nothing makes sense of %s; %s", name,
		    sample_quote(&line.sample, guess), "look the line up in the scale's menu");

	count = sample_survey(&line.sample, SCALE_WEIGHT, fits);
	for (size_t i = 0; i < count; i++) {
		if (is_usable(task, &line, &fits[i])) {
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

static void parse_shown(struct reading *shown, const char *text)
{
	struct field rest = field_of(text);
	struct number number;
	bool is_number = take_number(&rest, &number);

	skip_blanks(&rest);
	take_unit(&rest, shown);
	if (!is_number || field_len(rest))
		usage_error("--showing is a weight, such as 18460 or '12.50 kg', not '%s'", text);
	spell_weight(shown, &number);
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
	static const struct option options[] = {
		{ "baud", required_argument, NULL, 'b' },
		{ "describe", no_argument, NULL, 'd' },
		{ "format", required_argument, NULL, 'f' },
		{ "input", required_argument, NULL, 'i' },
		{ "json", no_argument, NULL, 'j' },
		{ "poll", required_argument, NULL, 'p' },
		{ "scale", required_argument, NULL, 's' },
		{ "showing", required_argument, NULL, 'w' },
		HELP_OPTION,
		{ }
	};
	struct task task = { NO_OPTIONS };
	const struct scale_kind *kind;
	int option;

	while ((option = next_option(argc, argv, options))) {
		task.describes |= option == 'd';
		task.json |= option == 'j';
		if (option == 'p')
			task.asker = parse_poll(optarg);
		if (option == 'w')
			parse_shown(&task.shown, optarg);
		if (strchr("bfis", option))
			refuse_usage(take_feed_option(&task.setup, option, optarg));
	}
	expect_arguments(argc, 0, 0);
	refuse_usage(finish_feed_options(&task.setup));

	kind = task.setup.kind;
	if (kind && (task.asker || *task.shown.weight))
		usage_error("--showing and --poll look for a kind, so they do not go with --scale");
	if (task.asker && !task.setup.input.path)
		usage_error("--poll is for the port of --input");
	if (task.describes && (!kind || kind != scale_find_kind(kind->name)))
		usage_error("--describe needs --scale with a built-in kind");

	if (task.describes)
		return fputs(built_in_description(kind), stdout) < 0 ? EXIT_FAILED : EXIT_OK;
	task.setup.publish = task.json ? json_reading : print_reading;

	return kind ? watch_run(&task.setup) : identify(&task);
}

const struct command scale_command = {
	.name = "scale",
	.summary = "find how to read a scale, or print its readings",
	.help = "Usage: leddisplayctl scale [OPTION]...\n"
		"Find a scale's speed and format, and list each kind that fits, with the weight\n"
		"that it would read. It needs no display and no driver.\n"
		"\n"
		"  --input TTY      read a serial port in place of standard input\n"
		"  --baud N         its speed, if you know it\n"
		"  --format F       its data bits, parity and stop bits, as in 7E1\n"
		"  --showing WEIGHT what the indicator shows: name the kind that reads so, or\n"
		"                   else draft a description\n"
		"  --poll BYTES     ask the scale with these, as in 'P\\r\\n'\n"
		"  --scale KIND     print each reading, as feed would show it:\n"
		KINDS_HELP
		"  --describe       with --scale, print a built-in kind's description\n"
		"  --json           print an object on each line\n"
		"\n"
		"  leddisplayctl scale --input /dev/ttyUSB1 --showing 18460\n"
		"  leddisplayctl scale --scale toledo --input /dev/ttyUSB1 --format 7E1\n",
	.run = run_scale,
};

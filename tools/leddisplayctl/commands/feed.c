// SPDX-License-Identifier: GPL-2.0-or-later
/* The options of feed. The rooms feed/ and board/ do its work. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include "commands/command.h"
#include "commands/preview.h"
#include "commands/run-feed.h"
#include "common/charset.h"
#include "feed/file.h"
#include "feed/options.h"

struct task {
	struct feed_setup setup;
	struct feed_file file;
	const char *path;
	enum { RUN, CHECK, PREVIEW } job;
};

/* These texts are for the driver, which speaks UTF-8. */
static void take_flag(struct task *task, int option)
{
	const char *value = strchr("wSV", option) ?
			    pool_keep(&task->file.pool, from_locale(optarg)) : optarg;
	const char *name = row_of(feed_options, option)->name;
	char *error;

	if (optarg && !value)
		usage_error("--%s: its value is not in the locale's encoding", name);
	if (task->file.board && !strchr("ckrv", option))
		usage_error("--%s does not go with a file that has sections", name);
	error = take_feed_option(&task->setup, option, value);
	/* As for any other name that a display lacks. */
	if (error && option == 'n')
		die(EXIT_REFUSED, "%s", error);
	refuse_usage(error);
}

/* The file comes first, wherever its flag stands. */
static void read_options(struct task *task, int argc, char **argv)
{
	struct given_options given = { };
	const char *error;
	int option;

	while ((option = next_option(argc, argv))) {
		if (option == 'c' && task->path)
			usage_error("a feed has one --config");
		if (option == 'c')
			task->path = optarg;
		if (option == 'v' || (option == 'k' && !task->job))
			task->job = option == 'k' ? CHECK : PREVIEW;
	}
	if (task->job == PREVIEW && !task->path)
		usage_error("--preview needs --config");
	error = task->path ? feed_file_read(&task->file, task->path, &task->setup) : NULL;
	if (error)
		die(EXIT_USAGE, "%s", error);

	optind = 0;
	while ((option = next_option(argc, argv))) {
		note_given(&task->setup, &given, option, optarg);
		take_flag(task, option);
	}
}

static void finish_setup(struct task *task, int argc, char **argv)
{
	struct feed_setup *setup = &task->setup;
	const char *error;

	if (task->job != PREVIEW)
		expect_arguments(argc, !task->path, MAX_DISPLAYS);
	for (int i = optind; i < argc && task->job != PREVIEW; i++)
		refuse_usage(add_feed_display(setup, argv[i]));
	if (!setup->num_displays)
		add_feed_display(setup, task->file.label);

	error = finish_feed_options(setup);
	if (!error && task->job == CHECK && *setup->oversight)
		error = setup->oversight;
	if (error && task->path)
		die(EXIT_USAGE, "%s: %s", task->path, error);
	refuse_usage(error);
}

static enum exit_code feed_one_value(struct task *task, int argc, char **argv)
{
	const struct feed_setup *setup = &task->setup;

	finish_setup(task, argc, argv);
	if (*setup->oversight)
		complain("warning: %s", setup->oversight);
	warn_of_other_area(setup);
	/* No error, since by hand such a file serves for a pipe. */
	if (task->job == CHECK && task->path && !source_is_ours(&setup->source))
		complain("warning: with neither input nor exec, standard input is read");
	if (task->file.locale)
		setlocale(LC_CTYPE, task->file.locale);

	for (size_t i = 0; task->job == CHECK && i < setup->num_displays; i++)
		puts(setup->displays[i]);
	if (task->job == PREVIEW)
		preview_feed(setup, argv + optind);

	return task->job == RUN ? run_feed(setup) : EXIT_OK;
}

static void report_check(const struct board_setup *board)
{
	for (size_t i = 0; i < board->num_values; i++)
		if (!source_is_ours(&board->values[i]->source))
			complain("warning: %s has no input, exec or file, so %s",
				 board->variables[i].name, "standard input is read");
	for (size_t i = 0; i < board->num_layouts; i++)
		puts(board->layouts[i]->display);
}

static enum exit_code feed_board(const struct task *task, int argc, char **argv)
{
	struct board_setup *board = new_zeroed(sizeof(*board));
	enum exit_code code = EXIT_OK;
	const char *error;

	if (task->job != PREVIEW && optind < argc)
		usage_error("a file with sections names its displays itself");
	board->reconnect = task->setup.source.reconnect;
	error = board_setup_read(board, task->path, task->file.board);
	if (error)
		die(EXIT_USAGE, "%s", error);

	if (task->job == CHECK)
		report_check(board);
	else if (task->job == PREVIEW)
		preview_board(board, argv + optind);
	else
		code = run_board(board);
	board_setup_free(board);
	free(board);

	return code;
}

static enum exit_code feed(int argc, char **argv)
{
	struct task task = { NO_OPTIONS };
	enum exit_code code;

	read_options(&task, argc, argv);
	code = task.file.board ? feed_board(&task, argc, argv) : feed_one_value(&task, argc, argv);
	view_free(&task.setup.view);
	feed_file_free(&task.file);

	return code;
}

const struct command feed_command = {
	.name = "feed",
	.summary = "show a scale's weight, a register, or each line of an input",
	.usage = "Usage: leddisplayctl feed [OPTION]... DISPLAY...\n"
		 "       leddisplayctl feed --config FILE [OPTION]...\n"
		 "Make each line of standard input the displays' text. The latest line wins.\n"
		 "A refused line is reported, and the earlier text stays: for a live value, set\n"
		 "expire_ms first. A file with sections is a board: several values, sums, clocks\n"
		 "and pages.\n",
	.options = feed_options,
	.examples =
		"  leddisplayctl set yard expire_ms=2000\n"
		"  leddisplayctl feed --scale toledo --input /dev/ttyUSB1 --format 7E1 yard\n",
	.run = feed,
};

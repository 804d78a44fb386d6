// SPDX-License-Identifier: GPL-2.0-or-later
/* The options of feed. The room feed/ does its work. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include "commands/command.h"
#include "commands/run-feed.h"
#include "common/charset.h"
#include "feed/file.h"
#include "feed/options.h"

/* A rule's text is for the driver, which speaks UTF-8. */
static void take_flag(struct feed_setup *setup, int option)
{
	char *utf8 = option == 'w' ? from_locale(optarg) : NULL, *error;

	if (option == 'w' && !utf8)
		usage_error("--when: its value is not in the locale's encoding");
	error = take_feed_option(setup, option, utf8 ?: optarg);
	/* As for any other name that a display lacks. */
	if (error && option == 'n')
		die(EXIT_REFUSED, "%s", error);
	refuse_usage(error);
	free(utf8);
}

/* The file comes first, wherever its flag stands. Whether there is only a check to make. */
static bool read_arguments(struct feed_setup *setup, struct feed_file *file, int argc, char **argv)
{
	const char *path = NULL, *error;
	struct given_options given = { };
	bool only_checks = false;
	int option;

	while ((option = next_option(argc, argv))) {
		if (option == 'c' && path)
			usage_error("a feed has one --config");
		path = option == 'c' ? optarg : path;
		only_checks |= option == 'k';
	}
	error = path ? feed_file_read(file, path, setup) : NULL;
	if (error)
		die(EXIT_USAGE, "%s", error);

	optind = 0;
	while ((option = next_option(argc, argv))) {
		note_given(setup, &given, option, optarg);
		take_flag(setup, option);
	}
	expect_arguments(argc, !path, MAX_DISPLAYS);
	for (int i = optind; i < argc; i++)
		refuse_usage(add_feed_display(setup, argv[i]));
	if (!setup->num_displays)
		add_feed_display(setup, file->label);

	error = finish_feed_options(setup);
	if (!error && only_checks && *setup->oversight)
		error = setup->oversight;
	if (error && path)
		die(EXIT_USAGE, "%s: %s", path, error);
	refuse_usage(error);

	return only_checks;
}

static enum exit_code feed(int argc, char **argv)
{
	struct feed_setup setup = NO_OPTIONS;
	enum exit_code code = EXIT_OK;
	struct feed_file file = { };
	bool only_checks = read_arguments(&setup, &file, argc, argv);

	if (*setup.oversight)
		complain("warning: %s", setup.oversight);
	warn_of_other_area(&setup);
	/* No error, since by hand such a file serves for a pipe. */
	if (only_checks && file.label && !source_is_ours(&setup.source))
		complain("warning: with neither input nor exec, standard input is read");
	if (file.locale)
		setlocale(LC_CTYPE, file.locale);
	for (size_t i = 0; only_checks && i < setup.num_displays; i++)
		puts(setup.displays[i]);
	if (!only_checks)
		code = run_feed(&setup);
	rules_free(&setup.view.rules);
	feed_file_free(&file);

	return code;
}

const struct command feed_command = {
	.name = "feed",
	.summary = "show a scale's weight, a register, or each line of an input",
	.usage = "Usage: leddisplayctl feed [OPTION]... DISPLAY...\n"
		 "       leddisplayctl feed --config FILE [OPTION]...\n"
		 "Make each line of standard input the displays' text. The latest line wins.\n"
		 "A refused line is reported, and the earlier text stays: for a live value, set\n"
		 "expire_ms first.\n",
	.options = feed_options,
	.examples =
		"  leddisplayctl set yard expire_ms=2000\n"
		"  leddisplayctl feed --scale toledo --input /dev/ttyUSB1 --format 7E1 yard\n",
	.run = feed,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a command's options and counting its arguments. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands/command.h"

const struct command *current_command;

int next_option(int argc, char **argv, const struct option *options)
{
	int option = getopt_long(argc, argv, ":h", options, NULL);

	switch (option) {
	case -1:
		return 0;
	case 'h':
		fputs(current_command->help, stdout);
		exit(EXIT_OK);
	case ':':
		usage_error("%s needs a value", argv[optind - 1]);
	case '?':
		if (optopt && strncmp(argv[optind - 1], "--", 2))
			usage_error("there is no option -%c; put -- before a negative number",
				    optopt);
		usage_error("there is no option %s", argv[optind - 1]);
	default:
		return option;
	}
}

void no_options(int argc, char **argv)
{
	static const struct option options[] = { HELP_OPTION, { } };

	next_option(argc, argv, options);
}

bool json_option(int argc, char **argv)
{
	static const struct option options[] = {
		{ "json", no_argument, NULL, 'j' }, HELP_OPTION, { }
	};
	bool json = false;

	while (next_option(argc, argv, options))
		json = true;

	return json;
}

void expect_arguments(int argc, int fewest, int most)
{
	if (argc - optind < fewest)
		usage_error("an argument is missing");
	if (argc - optind > most)
		usage_error("too many arguments: it takes at most %d", most);
}

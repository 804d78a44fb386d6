// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading a command's options and counting its arguments. */
#include <stdio.h>
#include <stdlib.h>

#include "commands/command.h"

const struct command *current_command;

const struct option_row json_only[] = { { "json", 'j' }, { } };

static void print_help(const struct command *command)
{
	fputs(command->usage, stdout);
	if (command->options && command->options != json_only)
		putchar('\n');
	describe_options(command->options, stdout);
	if (command->examples)
		printf("\n%s", command->examples);
}

int next_option(int argc, char **argv)
{
	char *error = NULL;
	int option = read_option(current_command->options, argc, argv, &error);

	refuse_usage(error);
	if (option == 'h') {
		print_help(current_command);
		exit(EXIT_OK);
	}

	return option;
}

bool any_option(int argc, char **argv)
{
	bool is_given = false;

	while (next_option(argc, argv))
		is_given = true;

	return is_given;
}

void expect_arguments(int argc, int fewest, int most)
{
	if (argc - optind < fewest)
		usage_error("an argument is missing");
	if (argc - optind > most)
		usage_error("too many arguments: it takes at most %d", most);
}

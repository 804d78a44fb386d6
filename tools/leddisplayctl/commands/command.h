/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The commands, and reading their arguments. */
#ifndef LEDDISPLAYCTL_COMMAND_H
#define LEDDISPLAYCTL_COMMAND_H

#include <getopt.h>
#include <stdbool.h>

#include "text/usage.h"

struct command {
	const char *name;
	const char *summary;
	const char *help;	/* the usage lines first */
	enum exit_code (*run)(int argc, char **argv);
};

extern const struct command list_command, get_command, set_command, feed_command, scale_command,
	monitor_command, attach_command, scan_command, modbus_command, dots_command,
	doctor_command, models_command, try_command, metrics_command, report_command;

/* The one that is running. */
extern const struct command *current_command;

/* Every table of options has this. */
#define HELP_OPTION	{ "help", no_argument, NULL, 'h' }

/* Like getopt_long(), but deals with --help and mistakes itself. Gives 0 after the last. */
int next_option(int argc, char **argv, const struct option *options);

/* For a command that has no option, and for one that has --json alone. */
void no_options(int argc, char **argv);
bool json_option(int argc, char **argv);

/* Exits unless so many arguments follow the options. */
void expect_arguments(int argc, int fewest, int most);

#endif

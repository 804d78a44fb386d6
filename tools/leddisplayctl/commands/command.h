/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The commands, and reading their arguments. */
#ifndef LEDDISPLAYCTL_COMMAND_H
#define LEDDISPLAYCTL_COMMAND_H

#include "common/options.h"
#include "text/usage.h"

struct command {
	const char *name;
	const char *summary;
	const char *usage;			/* the help above the options */
	const struct option_row *options;	/* may be NULL */
	const char *examples;			/* the help below them; may be NULL */
	enum exit_code (*run)(int argc, char **argv);
};

extern const struct command list_command, get_command, set_command, feed_command, scale_command,
	monitor_command, attach_command, scan_command, modbus_command, dots_command,
	doctor_command, models_command, try_command, metrics_command, report_command,
	setup_command;

/* The one that is running. */
extern const struct command *current_command;

/* The table of a command that has --json alone, and names it in its usage. */
extern const struct option_row json_only[];

/* By the running command's table. It deals with --help and mistakes, and gives 0 after the last. */
int next_option(int argc, char **argv);

/* For a command that has one option at most: whether that is given. */
bool any_option(int argc, char **argv);

/* Exits unless so many arguments follow the options. */
void expect_arguments(int argc, int fewest, int most);

#endif

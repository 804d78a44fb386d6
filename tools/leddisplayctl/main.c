// SPDX-License-Identifier: GPL-2.0-or-later
/* Choosing the command. */
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "commands/command.h"

static const struct command *const commands[] = {
	&setup_command, &list_command, &get_command, &set_command, &feed_command, &scale_command,
	&monitor_command, &attach_command, &scan_command, &modbus_command, &dots_command,
	&doctor_command, &models_command, &try_command, &metrics_command, &report_command,
};

static void print_help(void)
{
	puts("Usage: leddisplayctl COMMAND [OPTION]... [ARGUMENT]...\n"
	     "Control LED displays on RS485 through the leddisplay driver.\n");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		printf("  %-9s%s\n", commands[i]->name, commands[i]->summary);
	puts("\n"
	     "  --help     this text; after a command, that command's\n"
	     "  --version  the version\n"
	     "\n"
	     "A display is named by its number, label or path, and a bus as bus0 or by path.\n"
	     "\n"
	     "Exit status: 0 done, 1 failed, 2 bad usage, 3 value refused, 4 display silent,\n"
	     "5 no such display, bus or port.");
}

static enum exit_code run(int argc, char **argv)
{
	if (!argc)
		usage_error("a command is missing");

	if (!strcmp(argv[0], "--help") || !strcmp(argv[0], "-h")) {
		print_help();
		return EXIT_OK;
	}
	if (!strcmp(argv[0], "--version")) {
		puts("leddisplayctl " LEDDISPLAY_VERSION);
		return EXIT_OK;
	}
	if (argv[0][0] == '-')
		usage_error("the command comes first, before %s", argv[0]);

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (!strcasecmp(argv[0], commands[i]->name)) {
			current_command = commands[i];
			usage_topic = current_command->name;
			return current_command->run(argc, argv);
		}
	}
	usage_error("there is no command '%s'", argv[0]);
}

int main(int argc, char **argv)
{
	enum exit_code code;

	log_to(print_complaint);
	/* The encoding only: numbers and messages are the same everywhere. */
	setlocale(LC_CTYPE, "");
	setvbuf(stdout, NULL, _IOLBF, 0);
	setvbuf(stderr, NULL, _IOLBF, 0);

	code = run(argc - 1, argv + 1);
	if (fflush(stdout) || ferror(stdout))
		die(EXIT_FAILED, "cannot write to standard output");

	return code;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* The command setup: from an unknown display, and a scale, to their files. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "commands/command.h"
#include "setup/files.h"
#include "system/stop.h"

static void tell_how_to_start(struct bench *bench, const char *label, const char *feed)
{
	bool has_systemd = !access("/run/systemd/system", F_OK);

	puts("\nSetup is done. To start, type:");
	if (has_systemd)
		printf("    sudo systemctl restart leddisplay-attach@%s\n",
		       unit_of(bench, bench->file));
	else
		printf("    leddisplayctl attach --config %s &\n", bench->file);

	if (!feed)
		printf("    leddisplayctl set %s text=12\n", label);
	else if (has_systemd)
		printf("    sudo systemctl enable --now leddisplay-feed@%s\n", label);
	else
		printf("    leddisplayctl feed --reconnect --config %s &\n", feed);
}

static enum exit_code set_up(int argc, char **argv)
{
	/* It is closed at exit. */
	static struct bench bench = { .scan.all_lines = true };
	const char *model = NULL, *label = NULL, *feed = NULL;
	bool has_failed;
	int option;

	while ((option = next_option(argc, argv))) {
		scan_take_option(&bench.scan, &bench.config, option, optarg);
		if (option == 'm')
			model = optarg;
	}
	expect_arguments(argc, 0, 1);
	scan_end_options(&bench.scan);

	/* A signal must not leave a test number lit, or the bus at another speed. */
	stop_fd();
	bench_open(&bench, argv[optind]);
	find_display(&bench, model);
	if (find_options(&bench)) {
		check_failures(&bench);
		label = save_display(&bench);
	} else {
		puts("Setup cannot find options that show the numbers rightly, and saves none.\n"
		     "Copy the display's menu into its entry by hand: see models.md.");
	}
	save_report(&bench);
	bench_close(&bench);
	if (!label)
		return EXIT_REFUSED;

	stop_at_once();
	has_failed = !set_up_scale(&bench, label, &feed);
	tell_how_to_start(&bench, label, feed);

	return has_failed ? EXIT_REFUSED : EXIT_OK;
}

static const struct option_row options[] = {
	{ "model", 'm', "MODEL", "what it is, perhaps with options; needed if it never replies" },
	{ "address", 'a', "LIST", "look only at these, as in 1-10,32" },
	{ "baud", 'b', "LIST", "look only at these speeds" },
	{ "format", 'f', "LIST", "look only in these formats" },
	{ "rs485", 'r', "[=MODE]", "for a TTY, as with attach" },
	{ }
};

const struct command setup_command = {
	.name = "setup",
	.summary = "find a display and a scale by questions, and write their files",
	.usage = "Usage: leddisplayctl setup [OPTION]... [BUS|TTY]\n"
		 "Find a display, ask what it shows, and write its file in /etc/leddisplay. Then\n"
		 "do the same for a scale. It needs root, and a port that is not in use. It\n"
		 "writes to nothing until you confirm that it is a display.\n",
	.options = options,
	.run = set_up,
};

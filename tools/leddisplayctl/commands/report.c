// SPDX-License-Identifier: GPL-2.0-or-later
/* What an owner of real hardware sends back: the set-up, doctor's findings and some frames. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "commands/command.h"
#include "common/clock.h"
#include "doctor/exam.h"
#include "doctor/survey.h"
#include "system/stop.h"
#include "system/trace.h"

#define DEFAULT_SECONDS	5
#define MOST_SECONDS	600
#define MOST_FRAMES	1000

static unsigned int seconds = DEFAULT_SECONDS;

static void print_setup(void)
{
	survey_system();
	survey_adapters();
	survey_files();
	survey_buses();
}

static void print_findings(void)
{
	examine(&(struct exam){ .is_discreet = true });
}

/* What comes back from a console is the kernel's log and a login, with their names. */
static bool is_on_console(unsigned int number)
{
	struct udev_device **buses = list_devices(BUS_CLASS);
	bool found = false;

	for (struct udev_device **bus = buses; *bus; bus++)
		found |= device_number(*bus) == number && bus_is_console(*bus);
	free_devices(buses);

	return found;
}

static void print_frame(const struct traced_frame *frame, int64_t began_us)
{
	printf("%10.6f %-4s bus%u: ", (frame->time_us - began_us) / 1e6, frame->kind, frame->bus);
	if (!strcmp(frame->kind, "drop") && is_on_console(frame->bus))
		printf("(%zu bytes, which may be the console's)\n", (strlen(frame->bytes) + 1) / 3);
	else
		puts(frame->bytes);
}

static void listen_to_frames(void)
{
	int64_t began_us = wall_clock_us(), end_ms, left_ms;
	struct pollfd fds[] = { { stop_fd(), POLLIN }, { trace_start(), POLLIN } };
	struct traced_frame frame;
	unsigned int count = 0;

	complain("listening for %u s; write to the displays now", seconds);
	end_ms = now_ms() + 1000 * seconds;
	while ((left_ms = end_ms - now_ms()) > 0 && count < MOST_FRAMES && !stop_requested()) {
		poll(fds, ARRAY_SIZE(fds), left_ms);
		for (; count < MOST_FRAMES && trace_next(&frame); count++)
			print_frame(&frame, began_us);
	}
	if (!count || count == MOST_FRAMES)
		puts(count ? "(no more are kept)" : "(the wire was silent)");
}

static void print_frames(void)
{
	if (!seconds)
		puts("(left out)");
	else if (access("/sys/class/" BUS_CLASS, F_OK))
		puts("(left out: the module is not loaded)");
	else if (geteuid())
		puts("(left out: they need root)");
	else
		listen_to_frames();
}

/* In a process of its own, since on a machine in trouble any part may exit. */
static bool print_part(const char *title, void (*print)(void))
{
	int status;
	pid_t part;

	printf("\n== %s ==\n", title);
	fflush(stdout);
	part = fork();
	if (!part) {
		print();
		exit(fflush(stdout) || ferror(stdout) ? EXIT_FAILED : EXIT_OK);
	}
	if (part > 0 && waitpid(part, &status, 0) > 0 && !status)
		return true;
	puts("(this part has failed)");

	return false;
}

static enum exit_code print_report(int argc, char **argv)
{
	bool is_whole;

	while (next_option(argc, argv))
		seconds = parse_number("--seconds", optarg, 0, MOST_SECONDS);
	expect_arguments(argc, 0, 0);
	/* Inherited as ignored, it would leave no part to wait for. */
	signal(SIGCHLD, SIG_DFL);

	puts("leddisplay report\n"
	     "Names, labels, network addresses, serial numbers and commands are left out.\n"
	     "The frames carry what the displays show, and anything else that is on the wire.");
	is_whole = print_part("Set-up", print_setup);
	is_whole &= print_part("Doctor", print_findings);
	is_whole &= print_part("Frames", print_frames);

	return is_whole ? EXIT_OK : EXIT_FAILED;
}

static const struct option_row options[] = {
	{ "seconds", 's', "N", "how long to listen for frames: 5 by default, or 0 for none" },
	{ }
};

const struct command report_command = {
	.name = "report",
	.summary = "collect what to send back about real hardware",
	.usage = "Usage: leddisplayctl report [--seconds N]\n"
		 "Print the set-up, doctor's findings and some frames, with no names or addresses.\n"
		 "The frames need root, and carry what the displays show. Nothing is sent.\n",
	.options = options,
	.run = print_report,
};

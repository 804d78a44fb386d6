// SPDX-License-Identifier: GPL-2.0-or-later
/* Printing the findings of doctor/. */
#include "commands/command.h"
#include "doctor/exam.h"
#include "text/json.h"

static enum exit_code doctor(int argc, char **argv)
{
	struct exam exam = { .json = json_option(argc, argv) };

	expect_arguments(argc, 0, 0);

	if (exam.json)
		json_open_array(NULL);
	examine(&exam);
	if (exam.json)
		json_close_array();

	return exam.problems ? EXIT_FAILED : EXIT_OK;
}

const struct command doctor_command = {
	.name = "doctor",
	.summary = "look for the usual reasons for a silent bus",
	.help = "Usage: leddisplayctl doctor [--json]\n"
		"Look for the usual reasons for a silent bus, and say what to try. It sends\n"
		"nothing and needs no privilege. The exit status is 1 if it finds a problem.\n",
	.run = doctor,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* Printing the findings of doctor/. */
#include "commands/command.h"
#include "common/json.h"
#include "doctor/exam.h"

static enum exit_code doctor(int argc, char **argv)
{
	struct exam exam = { .json = any_option(argc, argv) ? put_array(NULL, NULL) : NULL };

	expect_arguments(argc, 0, 0);

	examine(&exam);
	if (exam.json)
		print_json(exam.json);

	return exam.problems ? EXIT_FAILED : EXIT_OK;
}

const struct command doctor_command = {
	.name = "doctor",
	.summary = "look for the usual reasons for a silent bus",
	.usage = "Usage: leddisplayctl doctor [--json]\n"
		 "Look for the usual reasons for a silent bus, and say what to try. It sends\n"
		 "nothing and needs no privilege. The exit status is 1 if it finds a problem.\n",
	.options = json_only,
	.run = doctor,
};

/* SPDX-License-Identifier: GPL-2.0 */
/* Running a program, such as leddisplayctl, and looking at what it printed. */
#ifndef RIG_RUN_H
#define RIG_RUN_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/types.h>

#define RUN_OUTPUT_MAX	32768
#define NOBODY		65534

struct run {
	/* Set these before starting it. */
	uid_t user;
	const char *terminal;	/* takes standard error */

	pid_t pid;
	int input;
	int out_fd, err_fd;
	char out[RUN_OUTPUT_MAX];
	char err[RUN_OUTPUT_MAX];
};

/* The command is split and unquoted as by a shell, but none is run. */
void run_start(struct run *run, const char *format, ...);
void run_send(struct run *run, const char *text);

/* Whether it prints that, on either stream, within ten seconds. */
bool run_prints(struct run *run, const char *part);

/* These close its input, or signal it, and give its exit code or minus the fatal signal. */
int run_finish(struct run *run);
int run_stop(struct run *run, int signal);

/* From start to finish. */
int run_whole(struct run *run, const char *format, ...);

/* On a mismatch, these show the text. */
bool run_ended_with(struct run *run, int expected_code, int code);
bool text_has(const char *text, const char *part);

/* For a test of the harness, in a file that has a struct run named "run". */
#define EXPECT_RUN(code, ...) \
	EXPECT_TRUE(run_ended_with(&run, code, run_whole(&run, __VA_ARGS__)))
#define EXPECT_PART(part, text)	EXPECT_TRUE(text_has(text, part))

void write_file(const char *path, const void *bytes, size_t len);
void write_text(const char *path, const char *text);

/* Takes away the buses of the device tree, so that a test's own start from 0. */
void unbind_serdev_buses(void);

/* Mounts made from now on are the test's alone. */
void make_mounts_private(void);
void cover_with_empty_folder(const char *path);

/* So that doctor finds fault only with what a test has set up. */
void hide_the_tree_and_its_buses(void);

#endif

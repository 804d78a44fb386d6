// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <sched.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wordexp.h>

#include "rig.h"
#include "run.h"

#define SERDEV_DRIVER	"/sys/bus/serial/drivers/leddisplay"

static void become(const struct run *run, int input, char **words)
{
	dup2(input, STDIN_FILENO);
	dup2(run->out_fd, STDOUT_FILENO);
	dup2(run->terminal ? open(run->terminal, O_WRONLY | O_NOCTTY) : run->err_fd, STDERR_FILENO);
	if (run->user && (setgroups(0, NULL) || setgid(run->user) || setuid(run->user)))
		_exit(126);

	/* A test that fails half-way must not leave a port held. */
	prctl(PR_SET_PDEATHSIG, SIGTERM);
	signal(SIGINT, SIG_DFL);
	execvp(words[0], words);
	_exit(127);
}

static void start(struct run *run, const char *format, va_list args)
{
	wordexp_t words;
	char *command;
	int input[2];

	if (vasprintf(&command, format, args) < 0 || wordexp(command, &words, WRDE_NOCMD))
		errx(EXIT_FAILURE, "cannot split \"%s\"", format);

	run->out_fd = memfd_create("out", MFD_CLOEXEC);
	run->err_fd = memfd_create("err", MFD_CLOEXEC);
	if (run->out_fd < 0 || run->err_fd < 0 || pipe2(input, O_CLOEXEC))
		err(EXIT_FAILURE, "%s", command);
	run->pid = fork();
	if (run->pid < 0)
		err(EXIT_FAILURE, "%s", command);
	if (!run->pid)
		become(run, input[0], words.we_wordv);

	close(input[0]);
	run->input = input[1];
	wordfree(&words);
	free(command);
}

void run_start(struct run *run, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	start(run, format, args);
	va_end(args);
}

void run_send(struct run *run, const char *text)
{
	if (write(run->input, text, strlen(text)) < 0)
		err(EXIT_FAILURE, "writing to a program");
}

static void collect(int fd, char text[RUN_OUTPUT_MAX])
{
	ssize_t len = pread(fd, text, RUN_OUTPUT_MAX - 1, 0);

	text[len > 0 ? len : 0] = '\0';
}

static bool has_printed(struct run *run, const char *part)
{
	collect(run->out_fd, run->out);
	collect(run->err_fd, run->err);

	return strstr(run->out, part) || strstr(run->err, part);
}

bool run_prints(struct run *run, const char *part)
{
	if (RIG_WAIT(has_printed(run, part), 10000))
		return true;
	warnx("no \"%s\" in: %s%s", part, run->out, run->err);

	return false;
}

int run_finish(struct run *run)
{
	int status;

	close(run->input);
	if (waitpid(run->pid, &status, 0) < 0)
		err(EXIT_FAILURE, "waiting for a program");
	collect(run->out_fd, run->out);
	collect(run->err_fd, run->err);
	close(run->out_fd);
	close(run->err_fd);

	return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

int run_stop(struct run *run, int signal)
{
	kill(run->pid, signal);

	return run_finish(run);
}

int run_whole(struct run *run, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	start(run, format, args);
	va_end(args);

	return run_finish(run);
}

bool run_ended_with(struct run *run, int expected_code, int code)
{
	if (code != expected_code)
		warnx("exit code %d, not %d, after: %s%s", code, expected_code, run->out, run->err);

	return code == expected_code;
}

bool text_has(const char *text, const char *part)
{
	if (!strstr(text, part))
		warnx("no \"%s\" in: %s", part, text);

	return strstr(text, part);
}

void write_file(const char *path, const void *bytes, size_t len)
{
	FILE *file = fopen(path, "w");

	if (!file || fwrite(bytes, 1, len, file) != len || fclose(file))
		err(EXIT_FAILURE, "%s", path);
}

void unbind_serdev_buses(void)
{
	glob_t found = { };

	glob(SERDEV_DRIVER "/serial*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		rig_write(SERDEV_DRIVER, "unbind", basename(found.gl_pathv[i]));
	globfree(&found);
}

void make_mounts_private(void)
{
	if (unshare(CLONE_NEWNS) || mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL))
		err(EXIT_FAILURE, "a mount namespace");
}

void cover_with_empty_folder(const char *path)
{
	if (mount("empty", path, "tmpfs", 0, NULL))
		err(EXIT_FAILURE, "covering %s", path);
}

void hide_the_tree_and_its_buses(void)
{
	unbind_serdev_buses();
	make_mounts_private();
	cover_with_empty_folder("/sys/firmware");
}

void write_text(const char *path, const char *text)
{
	write_file(path, text, strlen(text));
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* The output of a shell command as a source, of which nothing is left behind. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sources/stream.h"

/* Between the close of its output and its exit. */
#define GRACE_MS	100
#define STEP_MS		2

#define LIFELINE_FD	(STDERR_FILENO + 1)
#define CANNOT_RUN	127

struct command {
	struct stream stream;
	pid_t pid;		/* and that of its group; 0 unless it runs */
	int lifeline;
	struct wake reaper;
	int64_t kill_at_ms;
};

/*
 * If we are killed, the signal of a parent's death reaches only the shell, and not its pipeline.
 * So all of them inherit a pipe that nothing is written to, and whose end signals their group.
 */
static void hold_lifeline(int fd)
{
	dup2(fd, LIFELINE_FD);
	fcntl(LIFELINE_FD, F_SETFD, 0);
	fcntl(LIFELINE_FD, F_SETOWN, -getpid());
	fcntl(LIFELINE_FD, F_SETSIG, SIGTERM);
	fcntl(LIFELINE_FD, F_SETFL, O_ASYNC);
	/* For a command that closes what it has inherited. */
	prctl(PR_SET_PDEATHSIG, SIGTERM);
}

/* In the child. A job's thread may have held any lock at the fork, so it only calls the kernel. */
static void become_shell(const char *command, int output, int lifeline)
{
	signal(SIGTERM, SIG_DFL);
	dup2(output, STDOUT_FILENO);
	dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
	hold_lifeline(lifeline);
	syscall(SYS_close_range, LIFELINE_FD + 1, ~0U, 0);
	execl("/bin/sh", "sh", "-c", command, NULL);
	_exit(CANNOT_RUN);
}

/* A command that has ended well has had its say, and a value not held lasts until it expires. */
static void judge(struct source *source, int status)
{
	if (status) {
		source_miss(source, NULL, NULL);
		if (!source->told_of_end)
			complain("%s has ended with status %d%s", source_name(source->setup),
				 status, source->setup->reconnect ? "; starting it again" : "");
		source->told_of_end = true;
	}
	source_end(source, status ? EXIT_FAILED : EXIT_OK);
}

/* It is reaped last, so that its group's number cannot have become another's. */
static void reap(void *context)
{
	struct command *command = context;
	siginfo_t end = { };
	bool has_ended = waitid(P_PID, command->pid, &end, WEXITED | WNOHANG | WNOWAIT) ||
			 end.si_pid;
	int status = end.si_code == CLD_EXITED ? end.si_status : 128 + end.si_status;

	if (has_ended || now_ms() >= command->kill_at_ms)
		kill(-command->pid, SIGKILL);
	if (!has_ended) {
		wake_after(&command->reaper, STEP_MS);
		return;
	}

	close(command->lifeline);
	waitpid(command->pid, NULL, WNOHANG);
	command->pid = 0;
	wake_cancel(&command->reaper);
	/* Its status tells whether its last line is whole. */
	stream_finish(&command->stream, status);
	judge(&command->stream.source, status);
}

static void end_output(struct stream *stream)
{
	struct command *command = (struct command *)stream;

	command->kill_at_ms = now_ms() + GRACE_MS;
	reap(command);
}

/* Gives the end of the pipe to read from, or -1 with errno. */
static int start_shell(struct command *command, const char *text)
{
	int output[2] = { -1, -1 }, line[2] = { -1, -1 }, err;
	pid_t pid;

	/* While it is ignored, as whoever has started us may have it, no exit status is kept. */
	signal(SIGCHLD, SIG_DFL);
	pid = pipe2(output, O_CLOEXEC) || pipe2(line, O_CLOEXEC) ? -1 : fork();
	err = errno;
	if (pid >= 0)
		setpgid(pid, pid);
	if (!pid)
		become_shell(text, output[1], line[0]);

	close(output[1]);
	close(line[0]);
	if (pid < 0) {
		close(output[0]);
		close(line[1]);
		errno = err;
		return -1;
	}
	command->pid = pid;
	command->lifeline = line[1];

	return output[0];
}

static void open_command(struct source *source)
{
	struct command *command = (struct command *)source;
	int fd = start_shell(command, source->setup->command);

	if (fd < 0) {
		complain("cannot start a process: %s", strerror(errno));
		source_begin(source);
		source_end(source, EXIT_FAILED);
		return;
	}

	command->reaper = (struct wake){ source->loop, reap, command };
	input_adopt(&command->stream.input, &source->setup->port, fd);
	stream_start(&command->stream, end_output);
}

static void close_command(struct source *source)
{
	struct command *command = (struct command *)source;

	wake_cancel(&command->reaper);
	if (command->pid) {
		kill(-command->pid, SIGTERM);
		close(command->lifeline);
	}
	stream_close(source);
}

const struct source_kind command_kind = { sizeof(struct command), open_command, close_command };

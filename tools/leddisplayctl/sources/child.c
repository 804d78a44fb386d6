// SPDX-License-Identifier: GPL-2.0-or-later
/* Starting the process that is an input, and leaving nothing of it behind. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sources/child.h"
#include "system/stop.h"
#include "text/report.h"

/* Between the close of its output and its exit. */
#define GRACE_MS	100

#define LIFELINE_FD	(STDERR_FILENO + 1)

static sig_atomic_t child;
static int lifeline;

static void end_group(void)
{
	if (child)
		kill(-child, SIGTERM);
}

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

int child_start(const struct child *task)
{
	int ends[2], line[2];
	pid_t pid;

	at_any_end(end_group);
	/* While it is ignored, as whoever has started us may have it, no exit status is kept. */
	signal(SIGCHLD, SIG_DFL);
	pid = pipe2(ends, O_CLOEXEC) || pipe2(line, O_CLOEXEC) ? -1 : fork();
	if (pid < 0)
		die(EXIT_FAILED, "cannot start a process: %s", strerror(errno));
	setpgid(pid, pid);
	if (!pid) {
		dup2(ends[1], STDOUT_FILENO);
		dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
		hold_lifeline(line[0]);
		syscall(SYS_close_range, LIFELINE_FD + 1, ~0U, 0);
		task->work(task->context);
	}

	child = pid;
	lifeline = line[1];
	close(line[0]);
	close(ends[1]);

	return ends[0];
}

void run_command(const void *command)
{
	execl("/bin/sh", "sh", "-c", (const char *)command, NULL);
	die(EXIT_FAILED, "cannot run sh: %s", strerror(errno));
}

int child_finish(void)
{
	siginfo_t end = { };
	pid_t pid = child;
	int status = 0;

	/* It is reaped last, so that its group's number cannot have become another's. */
	for (int ms = 0; ms < GRACE_MS && !end.si_pid; ms++)
		if (waitid(P_PID, pid, &end, WEXITED | WNOHANG | WNOWAIT) || !end.si_pid)
			poll(NULL, 0, 1);
	kill(-pid, SIGKILL);
	child = 0;
	close(lifeline);
	waitpid(pid, &status, 0);

	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

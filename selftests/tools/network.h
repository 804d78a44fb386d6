/* SPDX-License-Identifier: GPL-2.0 */
/* Servers on a loopback interface of the test's own, each a process that can be killed. */
#ifndef TOOLS_NETWORK_H
#define TOOLS_NETWORK_H

#include <arpa/inet.h>
#include <err.h>
#include <net/if.h>
#include <poll.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "plc.h"

#define SERVER_PORT	4001
#define SERVER		"tcp://127.0.0.1:4001"

static inline void set_loopback(bool is_up)
{
	struct ifreq request = { .ifr_name = "lo", .ifr_flags = is_up ? IFF_UP : 0 };
	int fd = socket(AF_INET, SOCK_DGRAM, 0);

	if (ioctl(fd, SIOCSIFFLAGS, &request))
		err(EXIT_FAILURE, "lo");
	close(fd);
}

static inline void make_network_private(void)
{
	if (unshare(CLONE_NEWNET))
		err(EXIT_FAILURE, "a network namespace");
	set_loopback(true);
}

/* In the parent, once the server has had time to listen. */
static inline pid_t fork_server(void)
{
	pid_t pid = fork();

	if (pid) {
		rig_sleep_ms(50);
	} else {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		closefrom(STDERR_FILENO + 1);
	}
	return pid;
}

static inline void kill_server(pid_t pid)
{
	kill(pid, SIGKILL);
	waitpid(pid, NULL, 0);
}

static inline pid_t start_plc(uint32_t value)
{
	pid_t pid = fork_server();

	if (!pid)
		plc_serve(SERVER_PORT, value);
	return pid;
}

static inline pid_t run_plc_at(struct plc *plc, const char *host, int port)
{
	pid_t pid = fork_server();

	if (!pid)
		plc_run(plc, host, port);
	return pid;
}

static inline pid_t run_plc(struct plc *plc)
{
	return run_plc_at(plc, "127.0.0.1", SERVER_PORT);
}

static inline bool pass_on(int from, int to)
{
	char bytes[512];
	ssize_t len = read(from, bytes, sizeof(bytes));

	return len > 0 && write(to, bytes, len) == len;
}

/* A converter in its raw mode, at 19200 8E1 and for one client at a time. */
static inline pid_t start_converter(const char *tty)
{
	struct sockaddr_in address = { AF_INET, htons(SERVER_PORT), { htonl(INADDR_LOOPBACK) } };
	pid_t pid = fork_server();
	int listener, line, on = 1;

	if (pid)
		return pid;

	line = sim_port_open_tty(tty, 19200, "8E1");
	listener = socket(AF_INET, SOCK_STREAM, 0);
	setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
	if (line < 0 || bind(listener, (struct sockaddr *)&address, sizeof(address)) ||
	    listen(listener, 1))
		err(EXIT_FAILURE, "a converter on %s", tty);

	for (;;) {
		struct pollfd ends[] = {
			{ accept(listener, NULL, NULL), POLLIN }, { line, POLLIN },
		};

		while (poll(ends, 2, -1) > 0 &&
		       (ends[0].revents ? pass_on(ends[0].fd, line) : pass_on(line, ends[0].fd)))
			continue;
		close(ends[0].fd);
	}
}

#endif

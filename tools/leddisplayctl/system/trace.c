// SPDX-License-Identifier: GPL-2.0-or-later
/* A tracing instance of our own leaves the system's buffer, and other monitors, alone. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "system/trace.h"
#include "text/report.h"

#define INSTANCES	"/sys/kernel/tracing/instances"
#define EVENT_PREFIX	": leddisplay_"
#define US_A_SECOND	1000000LL

static char *instance;
static FILE *pipe_stream;

static void trace_stop(void)
{
	if (pipe_stream)
		fclose(pipe_stream);
	if (rmdir(instance))
		complain("cannot remove %s: %s", instance, strerror(errno));
}

static int open_control(const char *name, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", instance, name);
	fd = open(path, flags | O_CLOEXEC);
	if (fd < 0)
		die(EXIT_FAILED, "%s: %s; is the leddisplay module loaded?", path, strerror(errno));

	return fd;
}

static void set_control(const char *name, const char *value)
{
	int fd = open_control(name, O_WRONLY);

	if (write(fd, value, strlen(value)) < 0)
		die(EXIT_FAILED, "cannot set %s/%s: %s", instance, name, strerror(errno));
	close(fd);
}

int trace_start(void)
{
	instance = format_text(INSTANCES "/leddisplayctl-%d", getpid());
	if (mkdir(instance, 0700) && errno != EEXIST)
		die(EXIT_FAILED, INSTANCES ": %s; --frames needs root, and tracefs mounted",
		    strerror(errno));
	atexit(trace_stop);

	/* Otherwise poll() waits until the buffer is half full. */
	set_control("buffer_percent", "0");
	set_control("trace_clock", "mono");
	set_control("options/context-info", "1");
	set_control("options/latency-format", "0");
	set_control("events/leddisplay/enable", "1");
	pipe_stream = allocated(fdopen(open_control("trace_pipe", O_RDONLY | O_NONBLOCK), "r"));

	return fileno(pipe_stream);
}

/* Linux 6.1 leaves out the blank after every sixteenth byte. The result lasts until the next. */
static const char *space_evenly(const char *hex)
{
	static char *spaced;
	char *end;

	spaced = allocated(realloc(spaced, 2 * strlen(hex) + 1));
	end = spaced;
	*end = '\0';
	for (; *(hex += strspn(hex, " ")); hex += strnlen(hex, 2))
		end += sprintf(end, "%s%.2s", end > spaced ? " " : "", hex);

	return spaced;
}

/* "leddisplay/0-45 [000] ..... 12.345678: leddisplay_tx: bus0 01 10 ..." */
static bool parse_line(char *line, struct traced_frame *frame)
{
	char *event = strstr(line, EVENT_PREFIX);
	char *stamp = event ? memrchr(line, ' ', event - line) : NULL;
	long long seconds, us;
	int len;

	if (!stamp || sscanf(stamp, "%lld.%lld" EVENT_PREFIX "%7[a-z]: bus%u %n", &seconds, &us,
			     frame->kind, &frame->bus, &len) != 4)
		return false;

	frame->time_us = seconds * US_A_SECOND + us + wall_clock_us() - clock_us(CLOCK_MONOTONIC);
	frame->bytes = space_evenly(stamp + len);

	return true;
}

bool trace_next(struct traced_frame *frame)
{
	static char *line;
	static size_t size;

	/* The kernel hands over whole lines, so none is cut short by EAGAIN. */
	clearerr(pipe_stream);
	while (getline(&line, &size, pipe_stream) > 0) {
		line[strcspn(line, "\n")] = '\0';
		if (parse_line(line, frame))
			return true;
		if (strstr(line, "LOST"))
			complain("frames came faster than they were read: %s", line);
	}

	return false;
}

// SPDX-License-Identifier: GPL-2.0
/* The tool between a scale on one timed wire and displays on another. */
#include <err.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "bench.h"
#include "feed.h"
#include "run.h"

#define MAX_FED		8
#define PERIOD_NS	(100 * MS)
#define SOCKET		"/tmp/weight"

struct site {
	struct rig *bus, *scale;
	struct rig_display *displays[MAX_FED];
	struct run feed;
};

/* Gives the time at which its CR is over: the reading is whole then, and waits for no LF. */
static int64_t weigh(struct site *site, unsigned int weight)
{
	struct wire_burst burst = { .format = { 9600, "8N1" } };

	burst.len = sprintf((char *)burst.data, "ST,GS,+%7ukg\r\n", weight);

	return rig_send(site->scale, &burst) - wire_char_ns(burst.format);
}

static void start_site(struct site *site, unsigned int baud, unsigned int count)
{
	char names[MAX_FED * RIG_PATH_MAX] = "";

	site->bus = bench_start(RIG_SERDEV, baud);
	site->scale = bench_start(RIG_BARE_TTY, 9600);
	if (!rig_add_scales(site->bus, site->displays, 1, count))
		exit(EXIT_FAILURE);
	for (unsigned int i = 0; i < count; i++)
		sprintf(names + strlen(names), " %s", site->displays[i]->dev);

	run_start(&site->feed,
		  "leddisplayctl feed --scale st-gs --input %s --baud 9600 --format 8N1%s",
		  site->scale->tty, names);
	for (unsigned int i = 0; i < 10; i++)
		rig_sleep_until(weigh(site, 1000) + PERIOD_NS);
}

static void stop_site(struct site *site)
{
	run_stop(&site->feed, SIGTERM);
	rig_stop(site->scale);
	rig_stop(site->bus);
}

double scale_to_frame_ms(void)
{
	static struct site site;
	int64_t worst_ns = 0;

	start_site(&site, 19200, 2);
	for (unsigned int weight = 1001; weight <= 1100; weight++) {
		int64_t end_ns, delay_ns;

		rig_clear_log(site.bus);
		end_ns = weigh(&site, weight);
		rig_sleep_until(end_ns + PERIOD_NS);
		delay_ns = rig_frame(site.bus, 0)->burst.start_ns - end_ns;
		if (delay_ns < 0 || strtoul(rig_view(site.displays[0])->text, NULL, 10) != weight)
			errx(EXIT_FAILURE, "%u was not the first frame on an idle bus: %s", weight,
			     rig_view(site.displays[0])->text);
		worst_ns = delay_ns > worst_ns ? delay_ns : worst_ns;
	}
	stop_site(&site);

	return (double)worst_ns / MS;
}

long readings_behind(void)
{
	static struct site site;
	int64_t start_ns;
	long worst = 0;

	start_site(&site, 57600, MAX_FED);
	start_ns = rig_now_ns();
	for (long weight = 1001; weight <= 1200; weight++) {
		rig_sleep_until(start_ns + (weight - 1001) * PERIOD_NS);
		/* A display is furthest behind just as a reading is complete. */
		rig_sleep_until(weigh(&site, weight));
		for (unsigned int i = 0; i < MAX_FED; i++) {
			long behind = weight - strtol(rig_view(site.displays[i])->text, NULL, 10);

			worst = behind > worst ? behind : worst;
		}
	}
	stop_site(&site);

	return worst;
}

long resident_kib(pid_t pid)
{
	char folder[32];
	const char *line;

	sprintf(folder, "/proc/%d", pid);
	line = strstr(rig_read(folder, "smaps_rollup"), "Anonymous:");
	if (!line)
		errx(EXIT_FAILURE, "the feed's memory cannot be read");

	return strtol(line + strlen("Anonymous:"), NULL, 10);
}

/* In bursts that the socket has room for, so that its client stays. */
static void pipe_readings(struct run *feed, int client, unsigned int count)
{
	char frames[2048], json[16384];

	for (unsigned int sent = 0; sent < count; ) {
		int due = 0;

		for (char *end = frames; due < 100; due++)
			end += sprintf(end, "ST,GS,+%7ukg\r\n", 100000 + sent++ % 900000);
		run_send(feed, frames);
		while (due > 0) {
			ssize_t len = read(client, json, sizeof(json));

			if (len <= 0)
				errx(EXIT_FAILURE, "the feed has dropped its client");
			while (len--)
				due -= json[len] == '\n';
		}
	}
}

long feed_growth_kib(unsigned int readings)
{
	struct sockaddr_un address = { AF_UNIX, SOCKET };
	int client = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	struct rig *rig = bench_start(RIG_SERDEV, 19200);
	static struct run feed;
	long before, growth;

	run_start(&feed,
		  "leddisplayctl feed --scale st-gs --publish " SOCKET " --copy-to /tmp/copy %s",
		  bench_add_scale(rig)->dev);
	/* A first frame does not count, and the client would wait for it. */
	run_send(&feed, "ST,GS,+ 100000kg\r\nST,GS,+ 100000kg\r\n");
	rig_sleep_ms(1000);
	if (!RIG_WAIT(!connect(client, (struct sockaddr *)&address, sizeof(address)), 2000))
		err(EXIT_FAILURE, SOCKET);
	rig_sleep_ms(100);

	/* Each of its timers has then fired, and touched its part of the stack. */
	for (unsigned int i = 0; i < 10; i++) {
		pipe_readings(&feed, client, 1000);
		rig_sleep_ms(300);
	}
	before = resident_kib(feed.pid);
	pipe_readings(&feed, client, readings);
	growth = resident_kib(feed.pid) - before;
	run_finish(&feed);
	close(client);
	rig_stop(rig);

	return growth;
}

#define CROWD		247
#define LABELS		64
#define PRESENT		(LABELS / 2)

/* From a line to the start of each display's frame. */
static void time_line(struct rig *rig, struct run *feed, int64_t since_ns, int64_t *delays_ns)
{
	static unsigned int number;

	rig_clear_log(rig);
	dprintf(feed->input, "%u\n", ++number);
	rig_sleep_ms(3000);
	if (rig_frames(rig) != PRESENT)
		errx(EXIT_FAILURE, "line %u gave %u frames", number, rig_frames(rig));
	for (unsigned int i = 0; i < PRESENT; i++)
		delays_ns[i] = rig_frame(rig, i)->burst.start_ns - since_ns;
}

struct crowd_result feed_in_a_crowd(void)
{
	int64_t calm_ns[PRESENT], delays_ns[PRESENT], worst_ns = 0, began_ns;
	struct rig *rig = bench_start(RIG_SERDEV, 19200);
	char spec[64], labels[LABELS * 5] = "";
	struct crowd_result result;
	static struct run feed;

	/* The labels that it wants come last in any search. */
	for (unsigned int address = 1; address <= CROWD; address++) {
		sprintf(spec, "ldn-m1 %u digits=6 refresh-ms=0 label=d%u", address,
			CROWD - address);
		if (!rig_add(rig, spec))
			exit(EXIT_FAILURE);
	}
	for (unsigned int i = 0; i < LABELS; i++)
		sprintf(labels + strlen(labels), " %c%u", i < PRESENT ? 'd' : 'x', i % PRESENT);
	rig_sleep_ms(1000);

	began_ns = rig_now_ns();
	run_start(&feed, "leddisplayctl feed --reconnect%s", labels);
	time_line(rig, &feed, began_ns, delays_ns);
	result.start_s = (double)delays_ns[0] / SECOND;
	time_line(rig, &feed, rig_now_ns(), calm_ns);

	/* A line comes at once after each event, or ever later in the search that follows. */
	for (unsigned int i = 0; i < 40; i++) {
		if (rig_write(rig->bus, i % 2 ? "new_display" : "delete_display",
			      i % 2 ? "ldn-m1 1 digits=6 refresh-ms=0" : "1"))
			errx(EXIT_FAILURE, "display 1 does not come or go");
		rig_sleep_ms(i / 2 * 10);
		time_line(rig, &feed, rig_now_ns(), delays_ns);
		for (unsigned int j = 0; j < PRESENT; j++)
			worst_ns = MAX(worst_ns, delays_ns[j] - calm_ns[j]);
	}
	result.delay_ms = (double)worst_ns / MS;
	run_stop(&feed, SIGTERM);
	rig_stop(rig);

	return result;
}

double first_find_s(void)
{
	static const struct wire_format lines[] = {
		{ 9600, "8E1" }, { 9600, "8N1" }, { 9600, "8N2" },
		{ 19200, "8E1" }, { 19200, "8N1" },
	};
	struct rig *rig = bench_start(RIG_BARE_TTY, 9600);
	struct rig_display *display = rig_add_as(rig, NULL, "bidisp3 16");
	static struct run scan;
	int64_t worst_ns = 0;

	for (size_t i = 0; i < sizeof(lines) / sizeof(*lines); i++) {
		int64_t start_ns = rig_now_ns();

		rig_lock(rig);
		display->format = lines[i];
		rig_unlock(rig);
		if (run_whole(&scan, "leddisplayctl scan --all-lines --first %s", rig->tty))
			errx(EXIT_FAILURE, "scan: %s", scan.err);
		worst_ns = rig_now_ns() - start_ns > worst_ns ? rig_now_ns() - start_ns : worst_ns;
	}
	rig_stop(rig);

	return (double)worst_ns / SECOND;
}

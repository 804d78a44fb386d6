// SPDX-License-Identifier: GPL-2.0
/* The tool with a board's file, and displays on the timed wire. */
#include <err.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/param.h>
#include <time.h>

#include "bench.h"
#include "board.h"
#include "feed.h"
#include "run.h"

#define PATH		"/tmp/board.feed"
#define VALUES		100
#define DISPLAYS	64

static struct run feed;

static struct rig_display *add_display(struct rig *rig, unsigned int number)
{
	struct rig_display *display;
	char spec[80];

	sprintf(spec, "ldn-modbus %u value-type=str5 refresh-ms=0 label=d%u", number + 1, number);
	display = rig_add(rig, spec);
	if (!display)
		exit(EXIT_FAILURE);
	return display;
}

/* The values share standard input. Each display has a sum of two, and a colour by a test. */
static void start_board(unsigned int values, unsigned int displays)
{
	FILE *file = fopen(PATH, "w");

	for (unsigned int i = 0; i < values; i++)
		fprintf(file, "[value v%u]\nfield = v%u\nhold = forever\n", i, i);
	for (unsigned int i = 0; i < displays; i++)
		fprintf(file, "[show d%u]\ntext = {v%u + v%u / 3:0}\n%s\nelse = color=green\n", i,
			i, values - 1, "when = v0 < 0 then color=red");
	fclose(file);
	run_start(&feed, "leddisplayctl feed --config " PATH);
	rig_sleep_ms(3000);
}

/* All of them, as one line. */
static void send_values(const unsigned int *values)
{
	char line[VALUES * 16], *end = line;

	for (unsigned int i = 0; i < VALUES; i++)
		end += sprintf(end, "%c\"v%u\":%u", i ? ',' : '{', i, values[i]);
	sprintf(end, "}\n");
	run_send(&feed, line);
}

double change_to_frame_ms(void)
{
	struct rig *rig = bench_start(RIG_SERDEV, 19200);
	struct rig_display *displays[DISPLAYS];
	unsigned int values[VALUES] = { };
	int64_t worst_ns = 0;

	for (unsigned int i = 0; i < DISPLAYS; i++)
		displays[i] = add_display(rig, i);
	start_board(VALUES, DISPLAYS);
	send_values(values);
	rig_sleep_ms(3000);

	/* The odd pause lets the changes meet the board's own rounds in every phase. */
	for (unsigned int i = 1; i <= 500; i++) {
		int64_t sent_ns = rig_now_ns();

		rig_clear_log(rig);
		values[i % DISPLAYS] = i;
		send_values(values);
		rig_sleep_ms(101);
		if (rig_frames(rig) != 1 ||
		    strtoul(rig_view(displays[i % DISPLAYS])->text, NULL, 10) != i)
			errx(EXIT_FAILURE, "change %u gave %u frames", i, rig_frames(rig));
		worst_ns = MAX(worst_ns, rig_frame(rig, 0)->burst.start_ns - sent_ns);
	}
	run_stop(&feed, SIGTERM);
	rig_stop(rig);

	return (double)worst_ns / MS;
}

double clock_lateness_ms(void)
{
	struct rig *rig = bench_start(RIG_SERDEV, 19200);
	struct rig_display *display = add_display(rig, 0);
	int64_t worst_ns = 0;

	write_text(PATH, "trust-clock = on\n[show d0]\ntext = {now:%-S}\n");
	run_start(&feed, "leddisplayctl feed --config " PATH);
	rig_sleep_ms(2000);

	for (unsigned int i = 0; i < 60; i++) {
		struct timespec wall;
		int64_t second_ns;

		clock_gettime(CLOCK_REALTIME, &wall);
		second_ns = rig_now_ns() + SECOND - wall.tv_nsec;
		rig_sleep_until(second_ns - MS);
		rig_clear_log(rig);
		rig_sleep_ms(500);
		if (rig_frames(rig) != 1 || atoi(rig_view(display)->text) != (wall.tv_sec + 1) % 60)
			errx(EXIT_FAILURE, "the clock shows %s", rig_view(display)->text);
		worst_ns = MAX(worst_ns, rig_frame(rig, 0)->burst.start_ns - second_ns);
	}
	run_stop(&feed, SIGTERM);
	rig_stop(rig);

	return (double)worst_ns / MS;
}

/* In bursts of ten lines of ten values, so that the board is worked out for each burst. */
static void send_changes(struct rig_display *display, unsigned int count)
{
	char lines[2048], last[16];
	unsigned int sent = 0;

	while (sent < count) {
		char *end = lines;

		for (unsigned int i = 0; i < 100; i++, sent++)
			end += sprintf(end, "%s\"v%u\":%u%s", i % 10 ? "," : "{", i % 10,
				       i % 10 == 9 ? sent / 10 % 2 : sent % 90000,
				       i % 10 == 9 ? "}\n" : "");
		run_send(&feed, lines);
		rig_sleep_ms(1);
	}
	sprintf(last, "%u", (sent - 10) % 90000);
	if (!RIG_WAIT(rig_shows(display, last), 5000))
		errx(EXIT_FAILURE, "the board shows %s, not %s", rig_view(display)->text, last);
}

long board_growth_kib(unsigned int changes)
{
	struct rig *rig = bench_start(RIG_SERDEV, 19200);
	struct rig_display *display = add_display(rig, 0);
	long before, growth;

	start_board(10, 1);
	send_changes(display, 20000);
	before = resident_kib(feed.pid);
	send_changes(display, changes);
	growth = resident_kib(feed.pid) - before;
	run_stop(&feed, SIGTERM);
	rig_stop(rig);

	return growth;
}

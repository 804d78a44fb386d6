// SPDX-License-Identifier: GPL-2.0
/*
 * The driver and a plain libmodbus program on the same timed wire, beside the wire's limit.
 * Documentation/figures.md explains the rows. Fails if the driver misses a target.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"
#include "board.h"
#include "feed.h"
#include "plcs.h"

#define NONE	NAN
#define KIB	1024.0
#define SEEDS	5

static const struct scenario four_scales = { .baud = 19200, .displays = 4, .seconds = 10 };

static unsigned int misses;

static void print_figure(double figure)
{
	if (isnan(figure))
		printf(" %9s", "-");
	else
		printf(" %9.2f", figure);
}

enum bound { AT_LEAST, AT_MOST };

static void print_row(const char *name, double limit, double libmodbus, double driver,
		      enum bound bound, double target)
{
	bool missed = bound == AT_LEAST ? driver < target : driver > target;

	printf("%-46s", name);
	print_figure(limit);
	print_figure(libmodbus);
	print_figure(driver);
	if (!isnan(target))
		printf("  %s %6.2f %s", bound == AT_LEAST ? ">=" : "<=", target,
		       missed ? "MISSED" : "met");
	putchar('\n');
	misses += missed;
}

/* The target is the highest of three shares: of the limit, of libmodbus, and of a clean bus. */
static void compare(const char *name, struct scenario scenario, double of_limit,
		    double of_libmodbus, double of_clean)
{
	double limit = wire_limit(&scenario), libmodbus = measure_libmodbus(&scenario);
	double target = of_clean ? of_clean * measure_driver(&four_scales).updates : 0;

	if (of_limit * limit > target)
		target = of_limit * limit;
	if (of_libmodbus * libmodbus > target)
		target = of_libmodbus * libmodbus;
	print_row(name, limit, libmodbus, measure_driver(&scenario).updates, AT_LEAST, target);
}

static void case_clean(void)
{
	static const unsigned int bauds[] = { 9600, 19200, 57600 };
	struct scenario scenario = four_scales;
	char name[48];

	for (int i = 0; i < 3; i++) {
		scenario.baud = bauds[i];
		sprintf(name, "4 displays at %u baud, updates/s", bauds[i]);
		compare(name, scenario, 0.99, 0, 0);
	}
}

static void case_fifo(void)
{
	struct scenario scenario = four_scales;

	scenario.uart = (struct wire_uart){ .fifo_trigger = 16, .fifo_idle_bits = 32 };
	compare("behind a 16-byte FIFO, updates/s", scenario, 0, 1, 0);
}

static void case_usb(void)
{
	struct scenario scenario = four_scales;

	scenario.uart.latency_ms = 16;
	scenario.by_tool = true;
	compare("behind an FTDI as it comes, updates/s", scenario, 0, 1.5, 0);
}

static void case_dead(void)
{
	struct scenario scenario = four_scales;

	scenario.one_dead = true;
	scenario.seconds = 30;
	compare("one of the 4 dead, updates/s", scenario, 0, 8, 0);
}

static void case_noise(void)
{
	struct scenario scenario = four_scales;

	scenario.fault.before = (struct rig_noise){ "\0", 1 };
	compare("a stray zero before each reply, updates/s", scenario, 0, 0, 0.9);
}

static void case_stray(void)
{
	struct scenario scenario = four_scales;

	scenario.noise = (struct wire_noise){ .period_us = 50000, .in_gaps = true, .len = 1 };
	compare("a stray byte every 50 ms in gaps, updates/s", scenario, 0, 0, 0.9);
	scenario.noise.in_gaps = false;
	scenario.seconds = 60;
	compare("the same with collisions, updates/s", scenario, 0, 1, 0);
}

static void case_outage(void)
{
	struct scenario scenario = {
		.baud = 19200, .displays = 24, .refresh_only = true, .seconds = 30,
	};

	print_row("23 of 24 go off, the live one's wait, s", NONE,
		  longest_wait_in_outage_s(&scenario, LIBMODBUS),
		  longest_wait_in_outage_s(&scenario, DRIVER), AT_MOST, 4.5);
}

static void case_bursts(void)
{
	print_row("20 real-time bursts of 60 ms, replies dropped", NONE,
		  replies_dropped_in_bursts(&four_scales, LIBMODBUS, 20),
		  replies_dropped_in_bursts(&four_scales, DRIVER, 20), AT_MOST, 0);
}

/* Long enough for the driver to check once that the port still has no echo. */
static void case_single(void)
{
	struct scenario scenario = {
		.baud = 19200, .displays = 1, .function_06 = true, .seconds = 60,
	};

	compare("function 06, no reads answered, updates/s", scenario, 0.99, 0, 0);
}

static void case_generic(void)
{
	struct scenario scenario = four_scales;

	scenario.generic = true;
	compare("4 generic displays, updates/s", scenario, 0.99, 0, 0);
}

static void case_echo(void)
{
	struct scenario scenario = four_scales;

	scenario.uart.echo = true;
	compare("an adapter that echoes, updates/s", scenario, 0, 0, 0.9);
}

static void case_matrix(void)
{
	struct scenario scenario = { .baud = 19200, .displays = 1, .matrix = true, .seconds = 10 };

	compare("Bidisp3, a counter ends the line, updates/s", scenario, 0, 2.5, 0);
}

static void case_feed(void)
{
	print_row("a scale's last byte to the first frame, ms", NONE, NONE, scale_to_frame_ms(),
		  AT_MOST, 1);
	print_row("8 displays at 57600, 10 Hz, readings behind", NONE, NONE, readings_behind(),
		  AT_MOST, 1);
}

static void case_feed_memory(void)
{
	print_row("1,000,000 readings, feed's growth, KiB", NONE, NONE, feed_growth_kib(1000000),
		  AT_MOST, 0);
}

static void case_feed_crowd(void)
{
	struct crowd_result crowd = feed_in_a_crowd();

	print_row("64 labels among 247 displays, feed's start, s", NONE, NONE, crowd.start_s,
		  AT_MOST, 1);
	print_row("64 labels among 247, delay by an event, ms", NONE, NONE, crowd.delay_ms,
		  AT_MOST, 50);
}

static void case_board(void)
{
	print_row("100 values, 64 displays, change to frame, ms", NONE, NONE, change_to_frame_ms(),
		  AT_MOST, 5);
	print_row("a clock's frame after its second, ms", NONE, NONE, clock_lateness_ms(),
		  AT_MOST, 50);
}

static void case_board_memory(void)
{
	print_row("1,000,000 changes, a board's growth, KiB", NONE, NONE, board_growth_kib(1000000),
		  AT_MOST, 0);
}

static void case_gateway(void)
{
	struct beside_sysfs four = gateway_updates(4, 0), delay = request_to_frame_ms();
	struct beside_sysfs crowd = gateway_updates(32, 32);

	print_row("gateway, 4 PLCs, updates/s (limit: sysfs)", four.sysfs, NONE, four.gateway,
		  AT_LEAST, 0.98 * four.sysfs);
	print_row("gateway, request to frame, ms (limit: sysfs)", delay.sysfs, NONE, delay.gateway,
		  AT_MOST, 1);
	print_row("32 busy, 32 stalled, updates/s (limit: sysfs)", crowd.sysfs, NONE, crowd.gateway,
		  AT_LEAST, 0.95 * crowd.sysfs);
}

static void case_gateway_memory(void)
{
	struct gateway_memory memory = gateway_memory(1000000);

	print_row("32 busy, 32 stalled, gateway's peak, MB", NONE, NONE,
		  memory.resident_kib / 976.6, AT_MOST, 10);
	/* The aim of none is missed. This guards against a loss of one block for each write. */
	print_row("1,000,000 requests, gateway's growth, KiB", NONE, NONE, memory.growth_kib,
		  AT_MOST, 256);
}

static void case_scan(void)
{
	print_row("scan --all-lines --first, address 16, s", NONE, NONE, first_find_s(),
		  AT_MOST, 30);
}

static void case_stream(void)
{
	print_row("1 kHz writer, age of the value shown, ms", NONE, NONE, oldest_value_shown_ms(),
		  AT_MOST, 2 * 1000 / wire_limit(&four_scales));
}

static void case_busy(void)
{
	struct scenario scenario = four_scales;

	scenario.busy_loops = 4;
	scenario.seconds = 3;
	compare("4 busy loops a CPU, updates/s", scenario, 0, 1, 0.95);
}

static void case_many(void)
{
	struct scenario few = four_scales, all = four_scales;
	struct driver_result of_few, of_all;
	double limit = wire_limit(&few);

	few.displays = 24;
	all.displays = 247;
	of_few = measure_driver(&few);
	of_all = measure_driver(&all);
	print_row("24 displays, updates/s", limit, measure_libmodbus(&few), of_few.updates,
		  AT_LEAST, 0.99 * limit);
	print_row("247 displays, updates/s", limit, measure_libmodbus(&all), of_all.updates,
		  AT_LEAST, 0.99 * limit);
	print_row("24 displays, CPU a transaction, us", NONE, NONE, of_few.cpu_us, AT_MOST, NONE);
	print_row("247 displays, CPU a transaction, us", NONE, NONE, of_all.cpu_us, AT_MOST,
		  1.1 * of_few.cpu_us);
}

static void case_memory(void)
{
	double of_few = memory_per_display("ldn-m1", "digits=6", 24) / KIB;

	print_row("24 displays, memory a display, KiB", NONE, NONE, of_few, AT_MOST, NONE);
	print_row("247 displays, memory a display, KiB", NONE, NONE,
		  memory_per_display("ldn-m1", "digits=6", 247) / KIB, AT_MOST, of_few);
	print_row("24 generic displays, memory a display, KiB", NONE, NONE,
		  memory_per_display("dm36b06", "", 24) / KIB, AT_MOST, NONE);
	print_row("100,000 waiting writes, memory a write, bytes", NONE, NONE,
		  memory_growth_under_writes(100000) / 100000.0, AT_MOST, 0.5);
	print_row("the module's code, KiB", NONE, NONE, module_code_size() / KIB, AT_MOST, NONE);
}

static void case_late(void)
{
	print_row("dashes among 24 busy at 2400 baud, s late", NONE, NONE, dashes_late_s(), AT_MOST,
		  0.5);
}

static void case_glitch(void)
{
	print_row("back from a glitch beside 22 absent, wait, s", NONE,
		  wait_after_glitch_s(LIBMODBUS), wait_after_glitch_s(DRIVER), AT_MOST, 3);
}

static void case_reboot(void)
{
	double taken_s, wire_s;

	print_row("an orderly end with 216 of 247 dead, s", NONE, NONE, reboot_s(31, 216), AT_MOST,
		  5 + 31 / wire_limit(&four_scales));
	taken_s = matrix_reboot_s(&wire_s);
	print_row("and with 12 Bidisp3 of 16 areas at 9600, s", wire_s, NONE, taken_s, AT_MOST,
		  1.2 * wire_s);
}

static void case_neighbours(void)
{
	static const char *const names[] = {
		[REFUSING] = "one display beside a refusing one, updates/s",
		[BUSY] = "beside a busy one, updates/s",
		[SWAPPED] = "beside a swapped one, updates/s",
		[DEAD] = "beside a dead one, updates/s",
		[READ_BY_20] = "beside 20 readers of a long text, updates/s",
	};
	double alone = updates_beside(NO_NEIGHBOUR);

	for (enum neighbour neighbour = REFUSING; neighbour <= READ_BY_20; neighbour++)
		print_row(names[neighbour], alone, NONE, updates_beside(neighbour), AT_LEAST,
			  (neighbour == READ_BY_20 ? 0.6 : 0.45) * alone);
}

static int by_value(const void *one, const void *other)
{
	double difference = *(const double *)one - *(const double *)other;

	return (difference > 0) - (difference < 0);
}

static double median(double figures[SEEDS])
{
	qsort(figures, SEEDS, sizeof(*figures), by_value);

	return figures[SEEDS / 2];
}

static void case_random(void)
{
	struct scenario scenario = {
		.baud = 19200, .displays = 4, .refresh_only = true, .seconds = 60,
		.noise = { .period_us = 50000, .at_random = true, .len = 1 },
	};
	double libmodbus[SEEDS], driver[SEEDS], advised[SEEDS];

	for (int i = 0; i < SEEDS; i++) {
		scenario.noise.seed = i;
		libmodbus[i] = measure_libmodbus(&scenario);
		driver[i] = noisy_updates(&scenario, false);
		advised[i] = noisy_updates(&scenario, true);
	}
	print_row("a random byte every 50 ms, 1 writer, updates/s", wire_limit(&scenario),
		  median(libmodbus), median(driver), AT_LEAST, 8.76);
	print_row("the same with doctor's timeout, updates/s", wire_limit(&scenario), NONE,
		  median(advised), AT_LEAST, 20);
}

static void case_idle(void)
{
	print_row("refresh off, wake-ups in an idle minute", NONE, NONE, idle_wakeups(),
		  AT_MOST, 0);
}

static const struct benchmark {
	const char *name;
	void (*run)(void);
} benchmarks[] = {
	{ "clean", case_clean },
	{ "fifo", case_fifo },
	{ "usb", case_usb },
	{ "dead", case_dead },
	{ "outage", case_outage },
	{ "noise", case_noise },
	{ "stray", case_stray },
	{ "echo", case_echo },
	{ "generic", case_generic },
	{ "single", case_single },
	{ "matrix", case_matrix },
	{ "feed", case_feed },
	{ "feed-memory", case_feed_memory },
	{ "feed-crowd", case_feed_crowd },
	{ "gateway", case_gateway },
	{ "gateway-memory", case_gateway_memory },
	{ "board", case_board },
	{ "board-memory", case_board_memory },
	{ "scan", case_scan },
	{ "stream", case_stream },
	{ "busy", case_busy },
	{ "bursts", case_bursts },
	{ "late", case_late },
	{ "glitch", case_glitch },
	{ "reboot", case_reboot },
	{ "neighbours", case_neighbours },
	{ "random", case_random },
	{ "many", case_many },
	{ "memory", case_memory },
	{ "idle", case_idle },
	{}
};

static const struct benchmark *find_benchmark(const char *name)
{
	for (const struct benchmark *benchmark = benchmarks; benchmark->name; benchmark++)
		if (!strcmp(benchmark->name, name))
			return benchmark;

	fprintf(stderr, "No case is named %s. Choose from:", name);
	for (const struct benchmark *benchmark = benchmarks; benchmark->name; benchmark++)
		fprintf(stderr, " %s", benchmark->name);
	fputc('\n', stderr);
	exit(2);
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++)
		find_benchmark(argv[i]);

	setlinebuf(stdout);
	printf("%-46s %9s %9s %9s  %s\n", "19200 8E1 unless stated", "limit", "libmodbus",
	       "driver", "target");
	for (int i = 1; i < argc; i++)
		find_benchmark(argv[i])->run();
	if (argc == 1)
		for (const struct benchmark *benchmark = benchmarks; benchmark->name; benchmark++)
			benchmark->run();

	return misses ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef BENCH_H
#define BENCH_H

#include "fault.h"

#define BENCH_LINE_PREFIX	"Parts this shift "	/* 23 characters with its counter */

/* The bus on which both masters are measured. */
struct scenario {
	unsigned int baud;
	unsigned int displays;		/* six-digit ldn-m1, at addresses from 1 */
	bool matrix;			/* one Bidisp3 instead */
	bool one_dead;
	unsigned int busy_loops;	/* for each CPU */
	struct wire_uart uart;
	struct rig_fault fault;
	unsigned int seconds;
};

struct driver_result {
	double updates;		/* confirmed, a second */
	double cpu_us;		/* of the bus's thread, for each frame */
};

/* scenario.c */
struct driver_result measure_driver(const struct scenario *scenario);
double measure_libmodbus(const struct scenario *scenario);
double wire_limit(const struct scenario *scenario);
double oldest_value_shown_ms(void);
long idle_wakeups(void);

/* footprint.c, in bytes */
long memory_per_display(unsigned int displays);
long memory_growth_under_writes(unsigned int writes);
long module_code_size(void);

/* Each ends the program if it fails. */
struct rig *bench_start(enum rig_port port, unsigned int baud);
struct rig_display *bench_add_scale(struct rig *rig);
int bench_open_nonblocking(struct rig_display *display);
void bench_write_number(int fd, unsigned int number);

#endif

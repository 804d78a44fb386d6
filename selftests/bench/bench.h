/* SPDX-License-Identifier: GPL-2.0 */
#ifndef BENCH_H
#define BENCH_H

#include "fault.h"
#include "load.h"

#define BENCH_LINE_PREFIX	"Parts this shift "	/* 23 characters with its counter */
#define BENCH_SCALE_REGISTERS	5

/* The bus on which both masters are measured. */
struct scenario {
	unsigned int baud;
	unsigned int displays;		/* six-digit ldn-m1, at addresses from 1 */
	bool matrix;			/* one Bidisp3 instead */
	bool generic;			/* dm36b06, which take a number in two registers */
	bool function_06;		/* or a generic display that answers nothing else */
	bool one_dead;
	bool refresh_only;		/* the driver's displays have no writers */
	bool by_tool;			/* "leddisplayctl attach" makes the driver's bus */
	unsigned int busy_loops;	/* for each CPU */
	struct wire_uart uart;
	struct wire_noise noise;
	struct rig_fault fault;
	unsigned int seconds;
};

enum master { DRIVER, LIBMODBUS };

/* A scenario under way. */
struct stage {
	const struct scenario *scenario;
	enum master master;
	struct rig *rig;
	struct rig_display *displays[RIG_LOAD_MAX];
	struct rig_load load;
	pthread_t thread;		/* in place of the load's writers */
	atomic_long failures;
};

struct driver_result {
	double updates;		/* confirmed, a second */
	double cpu_us;		/* of the bus's thread, for each frame */
};

/* stage.c. Starting returns after a warm-up; stopping ends the program if T3.5 was cut short. */
void stage_start(struct stage *stage, const struct scenario *scenario, enum master master);
long stage_failures(struct stage *stage);
void stage_stop(struct stage *stage);

/* scenario.c */
struct driver_result measure_driver(const struct scenario *scenario);
double measure_libmodbus(const struct scenario *scenario);
double wire_limit(const struct scenario *scenario);
double longest_wait_in_outage_s(const struct scenario *scenario, enum master master);
long replies_dropped_in_bursts(const struct scenario *scenario, enum master master,
			       unsigned int bursts);
double oldest_value_shown_ms(void);
long idle_wakeups(void);

/* stale.c */
double dashes_late_s(void);
double wait_after_glitch_s(enum master master);
double reboot_s(unsigned int live, unsigned int dead);
double noisy_updates(const struct scenario *scenario, bool takes_advice);

/* neighbours.c */
enum neighbour { NO_NEIGHBOUR, REFUSING, BUSY, SWAPPED, DEAD, READ_BY_20 };

double updates_beside(enum neighbour neighbour);
double matrix_reboot_s(double *wire_s);

/* footprint.c, in bytes */
long memory_per_display(const char *model, const char *options, unsigned int displays);
long memory_growth_under_writes(unsigned int writes);
long module_code_size(void);

/* Each ends the program if it fails. */
struct rig *bench_start(enum rig_port port, unsigned int baud);
struct rig_display *bench_add_scale(struct rig *rig);
int bench_open_nonblocking(struct rig_display *display);
void bench_write_number(int fd, unsigned int number);

#endif

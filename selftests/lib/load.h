/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping a bus full, and seeing what that costs. */
#ifndef RIG_LOAD_H
#define RIG_LOAD_H

#include <stdatomic.h>

#include "rig.h"

#define RIG_LOAD_MAX	247

/* Counts updates. All zeros is a meter at rest. */
struct rig_meter {
	pthread_mutex_t lock;	/* covers the others */
	unsigned int count;
	int64_t latest_ns;
};

void rig_meter_tick(struct rig_meter *meter);
/* Ticks a second during the next @ms, timed from tick to tick so that none is cut in two. */
double rig_meter_rate(struct rig_meter *meter, unsigned int ms);

struct rig_load;

/* A thread that writes an ever new number to its display's text, one write after another. */
struct rig_counter {
	struct rig_load *load;
	struct rig_display *display;
	pthread_t thread;
};

struct rig_load {
	const char *prefix;	/* of each text */
	atomic_bool stop;
	struct rig_meter updates;	/* the writes that have succeeded */
	unsigned int count;
	struct rig_counter counters[RIG_LOAD_MAX];
};

/* Six-digit ldn-m1 displays at @count addresses from @first on. */
bool rig_add_scales(struct rig *rig, struct rig_display **displays, unsigned int first,
		    unsigned int count);

/* A Bidisp3 with a number and that expiry in each area; and how many of those have dashes. */
#define RIG_AREAS	16
struct rig_display *rig_add_matrix(struct rig *rig, unsigned int address, unsigned int expire_ms);
unsigned int rig_areas_with_dashes(struct rig_display *matrix);

/* Threads that write a value to a file, or with none read it, again and again. */
struct rig_loop {
	const char *dir, *file, *value;
	unsigned int count;
	atomic_bool stop;
	atomic_uint successes;
	pthread_t threads[20];
};

void rig_loop_start(struct rig_loop *loop);
void rig_loop_stop(struct rig_loop *loop);

void rig_load_start(struct rig_load *load, struct rig_display **displays, unsigned int count,
		    const char *prefix);
unsigned int rig_load_updates(struct rig_load *load);
void rig_load_stop(struct rig_load *load);

/* Of the kernel thread of the rig's bus. */
struct rig_thread_usage {
	unsigned int threads;
	long wakeups;
	int64_t cpu_ns;
};

struct rig_thread_usage rig_thread_usage(const struct rig *rig);

#endif

// SPDX-License-Identifier: GPL-2.0
#include <dirent.h>
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "bidisp3.h"
#include "load.h"

void rig_meter_tick(struct rig_meter *meter)
{
	pthread_mutex_lock(&meter->lock);
	meter->count++;
	meter->latest_ns = rig_now_ns();
	pthread_mutex_unlock(&meter->lock);
}

static struct rig_meter meter_read(struct rig_meter *meter)
{
	struct rig_meter reading = {};

	pthread_mutex_lock(&meter->lock);
	reading.count = meter->count;
	reading.latest_ns = meter->count ? meter->latest_ns : rig_now_ns();
	pthread_mutex_unlock(&meter->lock);

	return reading;
}

double rig_meter_rate(struct rig_meter *meter, unsigned int ms)
{
	struct rig_meter first = meter_read(meter), last;

	rig_sleep_ms(ms);
	last = meter_read(meter);
	if (last.count == first.count)
		return 0;

	return (double)(last.count - first.count) * SECOND / (last.latest_ns - first.latest_ns);
}

bool rig_add_scales(struct rig *rig, struct rig_display **displays, unsigned int first,
		    unsigned int count)
{
	char spec[32];

	for (unsigned int i = 0; i < count; i++) {
		sprintf(spec, "ldn-m1 %u digits=6", first + i);
		displays[i] = rig_add(rig, spec);
		if (!displays[i])
			return false;
	}

	return true;
}

struct rig_display *rig_add_matrix(struct rig *rig, unsigned int address, unsigned int expire_ms)
{
	struct rig_display *matrix;
	char text[32];

	sprintf(text, "bidisp3 %u", address);
	matrix = rig_add(rig, text);
	for (int area = 0; matrix && area < RIG_AREAS; area++) {
		sprintf(text, "area%d/text", area);
		if (rig_write_number(matrix->dir, text, 10 + area))
			return NULL;
		sprintf(text, "area%d/expire_ms", area);
		if (rig_write_number(matrix->dir, text, expire_ms))
			return NULL;
	}

	return matrix;
}

unsigned int rig_areas_with_dashes(struct rig_display *matrix)
{
	unsigned int count = 0;

	for (int area = 0; area < RIG_AREAS; area++)
		count += rig_get_register(matrix, BIDISP3_AREA(area) + AREA_TEXT) == '-';

	return count;
}

static void *loop_thread(void *data)
{
	struct rig_loop *loop = data;

	while (!loop->stop) {
		int64_t start_ns = rig_now_ns();

		loop->successes += loop->value ? !rig_write(loop->dir, loop->file, loop->value) :
						 *rig_read(loop->dir, loop->file) != '[';
		/* What fails at once must leave the processor to others. */
		rig_sleep_until(start_ns + 2 * MS);
	}

	return NULL;
}

void rig_loop_start(struct rig_loop *loop)
{
	for (unsigned int i = 0; i < loop->count; i++)
		if (pthread_create(&loop->threads[i], NULL, loop_thread, loop))
			errx(EXIT_FAILURE, "cannot start thread %u", i);
}

void rig_loop_stop(struct rig_loop *loop)
{
	loop->stop = true;
	for (unsigned int i = 0; i < loop->count; i++)
		pthread_join(loop->threads[i], NULL);
}

static void *counter_thread(void *data)
{
	struct rig_counter *counter = data;
	int fd = rig_open(counter->display->dir, "text", O_WRONLY);
	char text[64];

	for (unsigned int n = 0; !counter->load->stop; n++) {
		int len = snprintf(text, sizeof(text), "%s%06u", counter->load->prefix, n);

		if (pwrite(fd, text, len, 0) == len)
			rig_meter_tick(&counter->load->updates);
		else
			rig_sleep_ms(20);	/* an offline display fails at once */
	}
	close(fd);

	return NULL;
}

void rig_load_start(struct rig_load *load, struct rig_display **displays, unsigned int count,
		    const char *prefix)
{
	pthread_attr_t attr;

	/* Hundreds of default stacks would not fit a 32-bit address space. */
	pthread_attr_init(&attr);
	pthread_attr_setstacksize(&attr, 256 * 1024);
	*load = (struct rig_load){ .prefix = prefix, .count = count };
	for (unsigned int i = 0; i < count; i++) {
		struct rig_counter *counter = &load->counters[i];

		counter->load = load;
		counter->display = displays[i];
		if (pthread_create(&counter->thread, &attr, counter_thread, counter))
			errx(EXIT_FAILURE, "cannot start writer %u", i);
	}
	pthread_attr_destroy(&attr);
}

unsigned int rig_load_updates(struct rig_load *load)
{
	return meter_read(&load->updates).count;
}

void rig_load_stop(struct rig_load *load)
{
	load->stop = true;
	for (unsigned int i = 0; i < load->count; i++)
		pthread_join(load->counters[i].thread, NULL);
}

static void add_thread_usage(struct rig_thread_usage *usage, const char *name, pid_t pid)
{
	static const char switches[] = "\nvoluntary_ctxt_switches:";
	const char *status;
	struct timespec cpu;
	clockid_t clock;
	char dir[32];

	sprintf(dir, "/proc/%d", pid);
	status = rig_read(dir, "status");
	if (!strstr(status, name) || !strstr(status, "\nPPid:\t2\n"))
		return;
	if (clock_getcpuclockid(pid, &clock) || clock_gettime(clock, &cpu))
		err(EXIT_FAILURE, "the CPU time of thread %d", pid);

	usage->threads++;
	usage->wakeups += atol(strstr(status, switches) + strlen(switches));
	usage->cpu_ns += cpu.tv_sec * SECOND + cpu.tv_nsec;
}

struct rig_thread_usage rig_thread_usage(const struct rig *rig)
{
	struct rig_thread_usage usage = {};
	DIR *proc = opendir("/proc");
	struct dirent *entry;
	char name[48];

	if (!proc)
		err(EXIT_FAILURE, "/proc");
	snprintf(name, sizeof(name), "Name:\tleddisplay/%d\n",
		 atoi(strrchr(rig->bus, '/') + strlen("/bus")));
	while ((entry = readdir(proc)))
		if (atoi(entry->d_name))
			add_thread_usage(&usage, name, atoi(entry->d_name));
	closedir(proc);
	if (usage.threads != 1)
		errx(EXIT_FAILURE, "%s has %u threads", rig->bus, usage.threads);

	return usage;
}

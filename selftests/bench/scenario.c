// SPDX-License-Identifier: GPL-2.0
/* The measurements that are made on the wire. */
#include <err.h>
#include <fcntl.h>
#include <modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench.h"
#include "load.h"

#define MATRIX_TEXT	550
#define MATRIX_LINE	24	/* registers, with the closing zero */
#define SCALE_REGISTERS	5

struct rig *bench_start(enum rig_port port, unsigned int baud)
{
	struct rig *rig = rig_start(port, baud, "8E1");

	if (!rig)
		exit(EXIT_FAILURE);

	return rig;
}

struct rig_display *bench_add_scale(struct rig *rig)
{
	struct rig_display *scale;

	if (!rig_add_scales(rig, &scale, 1, 1))
		exit(EXIT_FAILURE);

	return scale;
}

int bench_open_nonblocking(struct rig_display *display)
{
	int fd = open(display->dev, O_WRONLY | O_NONBLOCK);

	if (fd < 0)
		err(EXIT_FAILURE, "%s", display->dev);

	return fd;
}

void bench_write_number(int fd, unsigned int number)
{
	char text[12];

	if (write(fd, text, sprintf(text, "%u", number)) < 0)
		err(EXIT_FAILURE, "writing %s", text);
}

static struct rig *set_stage(const struct scenario *scenario, enum rig_port port,
			     struct rig_display **displays)
{
	struct rig *rig = bench_start(port, scenario->baud);
	char spec[32];

	rig_set_uart(rig, scenario->uart);
	rig_inject(rig, scenario->fault);
	for (unsigned int i = 0; i < scenario->displays; i++) {
		sprintf(spec, scenario->matrix ? "bidisp3 %u" : "ldn-m1 %u digits=6", i + 1);
		displays[i] = rig_add_as(rig, port == RIG_BARE_TTY ? NULL : spec, spec);
		if (!displays[i])
			exit(EXIT_FAILURE);
	}
	rig_mute(displays[0], scenario->one_dead);

	return rig;
}

static void *busy_loop(void *stop)
{
	while (!*(atomic_bool *)stop)
		;

	return NULL;
}

static double measure_rate(const struct scenario *scenario, struct rig *rig,
			   struct rig_meter *updates)
{
	unsigned int loops = scenario->busy_loops * sysconf(_SC_NPROCESSORS_ONLN);
	struct wire_format format = { scenario->baud, "8E1" };
	pthread_t threads[loops + 1];
	atomic_bool stop = false;
	double rate;

	for (unsigned int i = 0; i < loops; i++)
		if (pthread_create(&threads[i], NULL, busy_loop, &stop))
			errx(EXIT_FAILURE, "cannot start a busy loop");
	rate = rig_meter_rate(updates, scenario->seconds * 1000);
	stop = true;
	for (unsigned int i = 0; i < loops; i++)
		pthread_join(threads[i], NULL);

	if (rig->port != RIG_BARE_TTY && rig_shortest_silence(rig) < wire_t35_ns(format, false))
		errx(EXIT_FAILURE, "the driver sent a frame after less than T3.5");

	return rate;
}

/* Long enough for every display to have its first turn, and for a dead one to be found out. */
static void warm_up(const struct scenario *scenario)
{
	rig_sleep_ms(2000 + 25 * scenario->displays);
}

struct driver_result measure_driver(const struct scenario *scenario)
{
	struct rig_display *displays[RIG_LOAD_MAX];
	struct rig *rig = set_stage(scenario, RIG_SERDEV, displays);
	struct driver_result result;
	struct rig_load load;
	int64_t cpu_ns;

	rig_load_start(&load, displays, scenario->displays,
		       scenario->matrix ? BENCH_LINE_PREFIX : "");
	warm_up(scenario);
	cpu_ns = rig_thread_usage().cpu_ns;
	rig_clear_log(rig);
	result.updates = measure_rate(scenario, rig, &load.updates);
	result.cpu_us = (double)(rig_thread_usage().cpu_ns - cpu_ns) / US / rig_frames(rig);
	rig_load_stop(&load);
	rig_stop(rig);

	return result;
}

/* What an integrator would write instead of using the driver. */
struct plain_master {
	const struct scenario *scenario;
	modbus_t *modbus;
	struct rig_meter updates;
	atomic_bool stop;
};

static bool update_scale(modbus_t *modbus, unsigned int number)
{
	uint16_t registers[SCALE_REGISTERS] = {};
	char text[12];

	sprintf(text, "%06u", number);
	for (int i = 0; i < 3; i++)
		registers[2 + i] = text[5 - 2 * i] << 8 | text[4 - 2 * i];

	return modbus_write_registers(modbus, 0, SCALE_REGISTERS, registers) > 0;
}

static bool update_matrix(modbus_t *modbus, unsigned int number)
{
	uint16_t registers[MATRIX_LINE];
	char text[32];

	sprintf(text, BENCH_LINE_PREFIX "%06u", number);
	for (int i = 0; i < MATRIX_LINE; i++)
		registers[i] = text[i];

	return modbus_write_registers(modbus, MATRIX_TEXT, MATRIX_LINE, registers) > 0;
}

static void *plain_master_thread(void *data)
{
	struct plain_master *master = data;
	const struct scenario *scenario = master->scenario;
	int64_t t35_ns = wire_t35_ns((struct wire_format){ scenario->baud, "8E1" }, false);

	for (unsigned int n = 0; !master->stop; n++) {
		modbus_set_slave(master->modbus, 1 + n % scenario->displays);
		if ((scenario->matrix ? update_matrix : update_scale)(master->modbus, n))
			rig_meter_tick(&master->updates);
		rig_sleep_until(rig_now_ns() + t35_ns);
	}

	return NULL;
}

double measure_libmodbus(const struct scenario *scenario)
{
	struct rig_display *displays[RIG_LOAD_MAX];
	struct rig *rig = set_stage(scenario, RIG_BARE_TTY, displays);
	struct plain_master master = { .scenario = scenario };
	pthread_t thread;
	double rate;

	master.modbus = modbus_new_rtu(rig->tty, scenario->baud, 'E', 8, 1);
	if (!master.modbus || modbus_connect(master.modbus) ||
	    pthread_create(&thread, NULL, plain_master_thread, &master))
		err(EXIT_FAILURE, "libmodbus on %s", rig->tty);

	warm_up(scenario);
	rate = measure_rate(scenario, rig, &master.updates);
	master.stop = true;
	pthread_join(thread, NULL);
	modbus_close(master.modbus);
	modbus_free(master.modbus);
	rig_stop(rig);

	return rate;
}

/* The shortest request that can do the job, its reply, two T3.5 and the display's processing. */
double wire_limit(const struct scenario *scenario)
{
	struct wire_format format = { scenario->baud, "8E1" };
	unsigned int request = 9 + 2 * (scenario->matrix ? 1 : SCALE_REGISTERS);
	unsigned int reply = 8 + scenario->fault.before.len;

	return (double)SECOND / ((request + reply) * wire_char_ns(format) +
				 2 * wire_t35_ns(format, false) + RIG_PROCESSING_NS);
}

#define STREAM_LENGTH	5000

struct stream {
	struct rig_display *scale;
	int64_t written_ns[STREAM_LENGTH + 1];
	int64_t oldest_ns;
};

/* A value is at its oldest just before the next one replaces it. */
static void note_age(struct rig *rig, const struct wire_burst *request, void *context)
{
	struct stream *stream = context;
	int shown = atoi(rig_view(stream->scale)->text);

	if (shown && request->end_ns - stream->written_ns[shown] > stream->oldest_ns)
		stream->oldest_ns = request->end_ns - stream->written_ns[shown];
	rig_serve(rig, request);
}

double oldest_value_shown_ms(void)
{
	struct rig *rig = bench_start(RIG_SERDEV, 19200);
	struct stream stream = { .scale = bench_add_scale(rig) };
	int fd = bench_open_nonblocking(stream.scale);
	int64_t start_ns = rig_now_ns();

	rig_set_hook(rig, note_age, &stream);
	for (int value = 1; value <= STREAM_LENGTH; value++) {
		rig_sleep_until(start_ns + value * MS);
		stream.written_ns[value] = rig_now_ns();
		bench_write_number(fd, value);
	}
	if (!RIG_WAIT(atoi(rig_view(stream.scale)->text) == STREAM_LENGTH, 1000))
		errx(EXIT_FAILURE, "the last value of the stream was not shown");
	close(fd);
	rig_stop(rig);

	return (double)stream.oldest_ns / MS;
}

long idle_wakeups(void)
{
	struct rig *rig = bench_start(RIG_SERDEV, 19200);
	struct rig_display *scale = bench_add_scale(rig);
	long wakeups;

	if (rig_write(scale->dir, "refresh_ms", "0") || rig_write(scale->dir, "text", "1"))
		errx(EXIT_FAILURE, "%s", rig_read(scale->dir, "last_error"));
	rig_sleep_ms(1000);
	wakeups = rig_thread_usage().wakeups;
	rig_sleep_ms(60000);
	wakeups = rig_thread_usage().wakeups - wakeups;
	rig_stop(rig);

	return wakeups;
}

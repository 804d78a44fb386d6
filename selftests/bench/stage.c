// SPDX-License-Identifier: GPL-2.0
/* A scenario's bus and displays, with the driver or a plain libmodbus loop as its master. */
#include <err.h>
#include <modbus.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench.h"
#include "raw.h"
#include "run.h"

#define DM_NUMBER	6
#define MATRIX_TEXT	550
#define MATRIX_LINE	24	/* registers, with the closing zero */

static struct run holder;

static void attach_by_tool(struct rig *rig, unsigned int baud)
{
	unsigned int bus;

	run_start(&holder, "leddisplayctl attach --baud %u --format 8E1 %s", baud, rig->tty);
	if (!run_prints(&holder, "displays\n") || sscanf(holder.out, "bus%u", &bus) != 1)
		errx(EXIT_FAILURE, "leddisplayctl did not attach %s", rig->tty);
	rig_use_bus(rig, bus);
}

static const char *spec_of(const struct scenario *scenario)
{
	if (scenario->function_06)
		return "generic-modbus %u digits=6 number-reg=0 value-type=uint";
	if (scenario->generic)
		return "dm36b06 %u";

	return scenario->matrix ? "bidisp3 %u" : "ldn-m1 %u digits=6";
}

static void set_stage(struct stage *stage, const struct scenario *scenario, enum master master)
{
	bool bare = master == LIBMODBUS || scenario->by_tool;
	struct rig *rig = bench_start(bare ? RIG_BARE_TTY : RIG_SERDEV, scenario->baud);
	char spec[64], sim_spec[80];

	*stage = (struct stage){ .scenario = scenario, .master = master, .rig = rig };
	rig_set_uart(rig, scenario->uart);
	if (master == DRIVER && scenario->by_tool)
		attach_by_tool(rig, scenario->baud);
	rig_inject(rig, scenario->fault);
	if (scenario->function_06)
		rig_set_hook(rig, rig_serve_function_06, NULL);

	for (unsigned int i = 0; i < scenario->displays; i++) {
		sprintf(spec, spec_of(scenario), i + 1);
		sprintf(sim_spec, "%s%s", spec, scenario->matrix ? " width=128" : "");
		stage->displays[i] = rig_add_as(rig, master == DRIVER ? spec : NULL,
						scenario->function_06 ? NULL : sim_spec);
		if (!stage->displays[i])
			exit(EXIT_FAILURE);
	}
	rig_mute(stage->displays[0], scenario->one_dead);
}

static bool update_scale(modbus_t *modbus, unsigned int number)
{
	uint16_t registers[BENCH_SCALE_REGISTERS] = {};
	char text[12];

	sprintf(text, "%06u", number);
	for (int i = 0; i < 3; i++)
		registers[2 + i] = text[5 - 2 * i] << 8 | text[4 - 2 * i];

	return modbus_write_registers(modbus, 0, BENCH_SCALE_REGISTERS, registers) > 0;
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

static bool update(const struct scenario *scenario, modbus_t *modbus, unsigned int number)
{
	modbus_set_slave(modbus, 1 + number % scenario->displays);
	if (scenario->function_06)
		return modbus_write_register(modbus, 0, number) > 0;
	if (scenario->generic)
		return modbus_write_registers(modbus, DM_NUMBER, 2,
					      (uint16_t[]){ number >> 16, number }) > 0;

	return (scenario->matrix ? update_matrix : update_scale)(modbus, number);
}

/* What an integrator would write instead of using the driver. */
static void *plain_master(void *data)
{
	struct stage *stage = data;
	const struct scenario *scenario = stage->scenario;
	int64_t t35_ns = wire_t35_ns((struct wire_format){ scenario->baud, "8E1" }, false);
	modbus_t *modbus = modbus_new_rtu(stage->rig->tty, scenario->baud, 'E', 8, 1);

	if (!modbus || modbus_connect(modbus))
		err(EXIT_FAILURE, "libmodbus on %s", stage->rig->tty);

	for (unsigned int n = 0; !stage->load.stop; n++) {
		if (update(scenario, modbus, n))
			rig_meter_tick(&stage->load.updates);
		else
			stage->failures++;
		rig_sleep_until(rig_now_ns() + t35_ns);
	}
	modbus_close(modbus);
	modbus_free(modbus);

	return NULL;
}

void stage_start(struct stage *stage, const struct scenario *scenario, enum master master)
{
	set_stage(stage, scenario, master);
	rig_set_noise(stage->rig, scenario->noise);

	if (master == LIBMODBUS) {
		if (pthread_create(&stage->thread, NULL, plain_master, stage))
			errx(EXIT_FAILURE, "cannot start the master");
	} else if (scenario->refresh_only) {
		for (unsigned int i = 0; i < scenario->displays; i++)
			if (rig_write(stage->displays[i]->dir, "text", "1"))
				errx(EXIT_FAILURE, "display %u took no text", i);
	} else {
		rig_load_start(&stage->load, stage->displays, scenario->displays,
			       scenario->matrix ? BENCH_LINE_PREFIX : "");
	}

	/* Long enough for every display's first turn, and for a dead one to be found out. */
	rig_sleep_ms(2000 + 25 * scenario->displays);
	rig_clear_log(stage->rig);
}

long stage_failures(struct stage *stage)
{
	if (stage->master == LIBMODBUS)
		return stage->failures;

	return rig_statistic(stage->rig->bus, "timeouts") +
	       rig_statistic(stage->rig->bus, "damaged_replies");
}

/* A master cannot hear a foreign byte before its end, so it may start into one. */
static bool left_silence(struct stage *stage)
{
	const struct scenario *scenario = stage->scenario;
	int64_t t35_ns = wire_t35_ns((struct wire_format){ scenario->baud, "8E1" }, false);
	unsigned int frames = rig_frames(stage->rig);

	if (!scenario->noise.len || scenario->noise.in_gaps)
		return rig_shortest_silence(stage->rig) >= t35_ns;

	for (unsigned int i = 0; i < frames; i++) {
		const struct rig_frame *frame = rig_frame(stage->rig, i);

		if (!frame->burst.collided && frame->silence_ns < t35_ns)
			return false;
	}

	return true;
}

void stage_stop(struct stage *stage)
{
	if (stage->master == DRIVER && !left_silence(stage))
		errx(EXIT_FAILURE, "the driver sent a frame after less than T3.5");

	rig_load_stop(&stage->load);
	if (stage->master == LIBMODBUS)
		pthread_join(stage->thread, NULL);
	if (stage->master == DRIVER && stage->scenario->by_tool && run_stop(&holder, SIGTERM))
		errx(EXIT_FAILURE, "leddisplayctl: %s", holder.err);
	rig_stop(stage->rig);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* A simulated display's life, and the way from the library's calls to its model. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"

static void set_time(struct sim_display *display, uint64_t now_us)
{
	if (!display->started) {
		display->started = true;
		display->last_frame_us = now_us;
		display->clock_us = now_us;
	}
	if (now_us > display->now_us)
		display->now_us = now_us;
	if (display->model->tick)
		display->model->tick(display);
}

/* A good frame for this display has come, which feeds its watchdog. */
void sim_accept(struct sim_display *display, bool is_write)
{
	display->last_frame_us = display->now_us;
	display->counters.accepted++;
	display->counters.writes += is_write;
}

/* Whether a watchdog of so many seconds has run out. One of 0 never does. */
bool sim_silent_for(const struct sim_display *display, unsigned int seconds)
{
	return seconds &&
	       display->now_us - display->last_frame_us >= (uint64_t)seconds * USEC_PER_SEC;
}

struct sim_display *sim_create(const char *spec, char error[SIM_ERROR_MAX])
{
	struct sim_display *display = calloc(1, sizeof(*display));

	if (!display)
		goto report_errno;
	if (!sim_parse_spec(display, spec, error))
		goto destroy;

	display->registers = calloc(SIM_REGISTERS, sizeof(*display->registers));
	display->memory = calloc(1, display->model->memory_size ?: 1);
	if (!display->registers || !display->memory ||
	    (sim_is_modbus(display) && !sim_rtu_open(display)))
		goto report_errno;

	if (display->model->factory)
		display->model->factory(display);
	if (display->model->power_on)
		display->model->power_on(display);
	return display;

report_errno:
	snprintf(error, SIM_ERROR_MAX, "%s", strerror(errno));
destroy:
	sim_destroy(display);
	return NULL;
}

void sim_destroy(struct sim_display *display)
{
	if (!display)
		return;
	sim_rtu_close(display);
	free(display->memory);
	free(display->dots);
	free(display->registers);
	free(display);
}

const char *sim_model(const struct sim_display *display)
{
	return display->model->name;
}

unsigned int sim_address(const struct sim_display *display)
{
	return display->address;
}

bool sim_is_modbus(const struct sim_display *display)
{
	return display->model->functions;
}

size_t sim_feed_frame(struct sim_display *display, uint64_t now_us, const uint8_t *frame,
		      size_t len, uint8_t reply[SIM_FRAME_MAX])
{
	size_t reply_len = 0;

	set_time(display, now_us);
	if (sim_is_modbus(display))
		return sim_rtu_frame(display, frame, len, reply);

	for (size_t i = 0; i < len; i++)
		reply_len = sim_feed_byte(display, now_us, frame[i], reply) ?: reply_len;
	return reply_len;
}

size_t sim_feed_byte(struct sim_display *display, uint64_t now_us, uint8_t byte,
		     uint8_t reply[SIM_FRAME_MAX])
{
	set_time(display, now_us);
	if (sim_is_modbus(display))
		return sim_rtu_byte(display, byte, reply);
	if (display->model->hear)
		return display->model->hear(display, byte, reply);

	sim_markers_byte(display, byte);
	return 0;
}

void sim_power_cycle(struct sim_display *display, uint64_t now_us)
{
	set_time(display, now_us);
	display->last_frame_us = display->now_us;
	display->input_len = 0;
	display->in_frame = false;
	if (display->model->power_on)
		display->model->power_on(display);
}

void sim_refuse_next(struct sim_display *display, unsigned int count, uint8_t code)
{
	display->refusals = count;
	display->refusal_code = code;
}

void sim_get_view(struct sim_display *display, uint64_t now_us, struct sim_view *view)
{
	set_time(display, now_us);
	memset(view, 0, sizeof(*view));
	display->model->view(display, view);
}

void sim_get_counters(const struct sim_display *display, struct sim_counters *counters)
{
	*counters = display->counters;
}

uint16_t sim_get_register(struct sim_display *display, uint16_t address)
{
	return display->registers[address];
}

void sim_set_register(struct sim_display *display, uint16_t address, uint16_t value)
{
	display->registers[address] = value;
}

// SPDX-License-Identifier: GPL-2.0
/* What one display costs another. */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

#define MATRICES		12
#define LAYOUT_REGISTER		3
/* A write of four dashes and their terminator, and its reply. */
#define DASHES_CHARS		(9 + 2 * 5 + 8)

static struct rig_display *add_matrix(struct rig *rig, unsigned int address, unsigned int expire_ms)
{
	struct rig_display *matrix = rig_add_matrix(rig, address, expire_ms);

	if (!matrix)
		errx(EXIT_FAILURE, "cannot fill the Bidisp3 at address %u", address);

	return matrix;
}

/* The neighbour is a Bidisp3 with 16 areas in use, which a program keeps writing or reading. */
static void make_trouble(struct rig *rig, enum neighbour neighbour, struct rig_loop *loop)
{
	struct rig_display *matrix = add_matrix(rig, 2, neighbour == READ_BY_20 ? 0 : 2000);
	char text[201] = "";

	*loop = (struct rig_loop){ matrix->dir, "expired", "1", 1 };
	if (neighbour == REFUSING || neighbour == BUSY)
		rig_refuse_next(matrix, 1000000, neighbour == BUSY ? 0x06 : 0x04);
	if (neighbour == SWAPPED || neighbour == DEAD)
		rig_mute(matrix, true);
	if (neighbour == SWAPPED) {
		rig_sleep_ms(5000);
		rig_power_cycle(matrix);
		rig_set_register(matrix, LAYOUT_REGISTER, 2);
		rig_mute(matrix, false);
	}
	if (neighbour == READ_BY_20) {
		if (rig_write(matrix->dir, "text", memset(text, 'x', sizeof(text) - 1)))
			errx(EXIT_FAILURE, "%s", rig_read(matrix->dir, "last_error"));
		*loop = (struct rig_loop){ matrix->dir, "text", NULL, 20 };
	}
}

double updates_beside(enum neighbour neighbour)
{
	struct rig *rig = bench_start(RIG_SERDEV, 19200);
	struct rig_display *scale = bench_add_scale(rig);
	struct rig_loop loop = { };
	struct rig_load load;
	double rate;

	if (neighbour != NO_NEIGHBOUR)
		make_trouble(rig, neighbour, &loop);
	rig_loop_start(&loop);
	rig_load_start(&load, &scale, 1, "");
	rig_sleep_ms(500);
	rate = rig_meter_rate(&load.updates, 15000);
	rig_load_stop(&load);
	rig_loop_stop(&loop);
	rig_stop(rig);

	return rate;
}

/* An unbind, to the end of its last reply. @wire_s is what one exchange an area takes. */
double matrix_reboot_s(double *wire_s)
{
	const struct wire_format format = { 9600, "8E1" };
	int64_t reply_ns = wire_t35_ns(format, false) + RIG_PROCESSING_NS;
	struct rig *rig = bench_start(RIG_SERDEV, format.baud);
	struct rig_display *matrices[MATRICES];
	int64_t start_ns, end_ns;

	for (int i = 0; i < MATRICES; i++)
		matrices[i] = add_matrix(rig, i + 1, 3600000);
	rig_clear_log(rig);
	start_ns = rig_now_ns();
	if (rig_detach(rig))
		errx(EXIT_FAILURE, "cannot unbind the bus");
	end_ns = rig_frame(rig, -1)->burst.end_ns + reply_ns + 8 * wire_char_ns(format);
	for (int i = 0; i < MATRICES; i++)
		if (rig_areas_with_dashes(matrices[i]) != RIG_AREAS)
			errx(EXIT_FAILURE, "address %d was left with a number lit", i + 1);
	rig_stop(rig);

	*wire_s = (double)MATRICES * RIG_AREAS * (DASHES_CHARS * wire_char_ns(format) + reply_ns +
						  wire_t35_ns(format, false)) / SECOND;

	return (double)(end_ns - start_ns) / SECOND;
}

// SPDX-License-Identifier: GPL-2.0
/* LDN with firmware M1.14: Modbus, with every register in every frame. */
#include "link/modbus.h"
#include "models/sem/sem.h"
#include "models/table.h"

#define M1_BRIGHTNESS	4

static int m1_configure(struct sem_unit *sem, const struct ledd_options *options,
			struct ledd_reason *why)
{
	sem->max_brightness = M1_BRIGHTNESS;
	sem->unit.features |= LEDD_HAS_ALARM;

	return 0;
}

static int m1_encode(const struct sem_unit *sem, const struct sem_panel *panel,
		     struct ledd_request *request, struct ledd_reason *why)
{
	unsigned int digit;

	ledd_modbus_write(request, sem->unit.address, 0);
	ledd_modbus_append(request, panel->points);
	ledd_modbus_append(request, panel->config_high << 8 | panel->config_low);

	for (digit = 0; digit < sem->width; digit += 2) {
		u8 left = digit + 1 < sem->width ? sem_glyph(sem, panel, digit + 1) : ' ';

		ledd_modbus_append(request, sem_glyph(sem, panel, digit) << 8 | left);
	}

	return 0;
}

static const struct sem_protocol m1_protocol = {
	.max_digits = SEM_MAX_DIGITS,
	.configure = m1_configure,
	.encode = m1_encode,
};

const struct ledd_model ledd_ldn_m1 = {
	SEM_MODEL,
	.compatible = "sem,ldn-m1",
	.line = { 19200, { 8, 'E', 1 } },
	.modbus = true,
	.options = LEDD_OPTION(DIGITS),
	.folders = ledd_sem_folders,
	.data = &m1_protocol,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* LDN with firmware M1.14: Modbus, with every register in every frame. */
#include "link/modbus.h"
#include "models/sem/sem.h"
#include "models/table.h"

#define M1_BRIGHTNESS	4

static int m1_configure(struct seg_unit *seg, struct ledd_options *options,
			struct ledd_reason *why)
{
	seg->max_brightness = M1_BRIGHTNESS;
	seg->unit.features |= LEDD_HAS_OWN_LEVEL | LEDD_HAS_BLINK | LEDD_HAS_ALARM;
	seg_free_all_points(seg);

	return 0;
}

static int m1_encode(const struct seg_unit *seg, const struct seg_panel *panel,
		     struct ledd_request *request, struct ledd_reason *why)
{
	unsigned int digit;

	ledd_modbus_write(request, seg->unit.address, 0);
	ledd_modbus_append(request, panel->points);
	ledd_modbus_append(request, sem_config_high(panel->state) << 8 |
				    sem_config_low(panel->state));

	for (digit = 0; digit < seg->width; digit += 2) {
		u8 left = digit + 1 < seg->width ? seg_glyph(panel, digit + 1) : ' ';

		ledd_modbus_append(request, seg_glyph(panel, digit) << 8 | left);
	}

	return 0;
}

static const struct seg_protocol m1_protocol = { m1_configure, m1_encode };

static const struct ledd_option m1_options[] = {
	{ SEG_DIGITS(SEG_MAX_DIGITS) },
	{ }
};

const struct ledd_model ledd_ldn_m1 = {
	SEG_MODEL(struct seg_unit, &m1_protocol),
	.compatible = "sem,ldn-m1",
	.summary = "SEM LDN with firmware M1.14, Modbus RTU",
	.line = { 19200, { 8, 'E', 1 } },
	.framing = &ledd_rtu,
	.menu = { "1200 2400 4800 9600 14400 19200 28800 33600 38400 57600", "8E1 8O1 8N2" },
	.options = LEDD_OPTIONS(m1_options),
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* LDN, LDW and DNC with firmware A4, on Modbus: two configuration registers, then the value. */
#include <linux/kernel.h>

#include "link/modbus.h"
#include "models/segments/number-types.h"
#include "models/sem/sem.h"
#include "models/table.h"

#define VALUE_REGISTER	2

/*
 * str1 to str8. The characters, padded with a zero to whole registers, may be
 * reversed; then each goes to the half of its register that the shifts give.
 */
static const struct string_type {
	bool reversed;
	u8 per_register;
	u8 shift[2];
} string_types[] = {
	{ false, 1, { 0 } },
	{ true, 1, { 0 } },
	{ false, 1, { 8 } },
	{ true, 1, { 8 } },
	{ false, 2, { 8, 0 } },
	{ false, 2, { 0, 8 } },
	{ true, 2, { 8, 0 } },
	{ true, 2, { 0, 8 } },
};

static int append_number(const struct sem_unit *sem, const struct seg_panel *panel,
			 struct ledd_request *request, struct ledd_reason *why)
{
	const struct seg_number_type *type = seg_number_type(sem->value_type);
	s64 value = panel->number.magnitude;
	unsigned int i;

	if (panel->points && sem->dp_mode == SEM_DP_IN_TEXT)
		return ledd_fail(why, -ERANGE,
				 "a numeric value-type cannot show a point with dp-mode 0; set menu item %s and dp-mode to 1",
				 sem_menu_item(sem, "Fn16", "1.6"));
	if (panel->points > U8_MAX)
		return ledd_fail(why, -ERANGE,
				 "dp-mode 1 (menu item Fn16) shows at most 7 decimals of a number");

	if (panel->number.negative)
		value = -value;
	if (value < type->lowest || value > type->highest)
		return ledd_fail(why, -ERANGE,
				 "the digits make %lld, and the value-type (menu item %s) holds %lld to %lld",
				 value, sem_menu_item(sem, "Fn18", "1.8"), type->lowest,
				 type->highest);

	for (i = 0; i < type->registers; i++)
		ledd_modbus_append(request, seg_number_word(type, value, i));

	return 0;
}

static void append_string(const struct sem_unit *sem, const struct seg_panel *panel,
			  struct ledd_request *request)
{
	const struct string_type *type = &string_types[sem->value_type - SEG_NUMBER_TYPES];
	unsigned int used = ledd_seg_used_cells(panel);
	unsigned int padded = roundup(used, type->per_register);
	u8 chars[SEG_MAX_DIGITS] = { };
	unsigned int i, half;

	for (i = 0; i < used; i++) {
		unsigned int digit = used - 1 - i;
		u8 c = seg_glyph(panel, digit);

		if (seg_has_point(panel, digit) && !sem_point_in_byte(sem, digit))
			c |= LEDD_POINT;
		chars[type->reversed ? padded - 1 - i : i] = c;
	}

	for (i = 0; i < padded; i += type->per_register) {
		u16 value = 0;

		for (half = 0; half < type->per_register; half++)
			value |= chars[i + half] << type->shift[half];
		ledd_modbus_append(request, value);
	}
}

static int a4_encode(const struct seg_unit *seg, const struct seg_panel *panel,
		     struct ledd_request *request, struct ledd_reason *why)
{
	const struct sem_unit *sem = to_sem_unit(seg);
	u8 points = sem->dp_mode == SEM_DP_IN_BYTE ? panel->points : 0;
	u16 config[VALUE_REGISTER] = {
		sem_config_high(panel->state) << 8 | sem_config_low(panel->state),
		points << 8 | panel->marks,
	};
	unsigned int first = 0;

	/* The display zeroes the configuration registers that a frame leaves out. */
	while (first < VALUE_REGISTER && !config[first])
		first++;
	ledd_modbus_write(request, sem->seg.unit.address, first);
	for (; first < VALUE_REGISTER; first++)
		ledd_modbus_append(request, config[first]);

	if (sem->seg.numeric)
		return append_number(sem, panel, request, why);

	append_string(sem, panel, request);
	return 0;
}

static int a4_configure(struct seg_unit *seg, struct ledd_options *options, struct ledd_reason *why)
{
	struct sem_unit *sem = to_sem_unit(seg);

	sem->value_type = ledd_option(options, "value-type");
	seg->numeric = sem->value_type < SEG_NUMBER_TYPES;
	seg->sends_numbers = seg->numeric;
	seg->max_brightness = SEM_A4_BRIGHTNESS;
	seg->unit.features |= LEDD_HAS_OWN_LEVEL | LEDD_HAS_COLOR | LEDD_HAS_BLINK | LEDD_HAS_ALARM;
	/* An LDN has no such option: it always takes the byte. */
	if (ledd_option_or(options, "status-byte", true))
		seg->unit.features |= LEDD_HAS_MARKS;

	return sem_read_dp_mode(sem, options, why);
}

static const struct seg_protocol a4_protocol = { a4_configure, a4_encode };

static const char *const value_types[] = {
	SEG_NUMBER_TYPE_NAMES, "str1", "str2", "str3", "str4", "str5", "str6", "str7", "str8", NULL
};

static const struct ledd_option ldn_options[] = {
	SEM_LDN_DIGITS_OPTION,
	{ "sem,value-type", .preset = "int", .choices = value_types },
	SEM_LDN_DP_OPTION,
	{ }
};

static const struct ledd_option dnc_options[] = {
	SEM_DNC_DIGITS_OPTION,
	{ "sem,value-type", .preset = "str5", .choices = value_types },
	SEM_DNC_DP_OPTION,
	SEM_STATUS_BYTE_OPTION,
	{ }
};

const struct ledd_model ledd_ldn_modbus = {
	SEG_MODEL(struct sem_unit, &a4_protocol),
	.compatible = "sem,ldn-modbus",
	.summary = "SEM LDN and LDW with firmware A4, Modbus RTU",
	.line = { 9600, { 8, 'E', 1 } },
	.framing = &ledd_rtu,
	.menu = { SEM_A4_BAUDS, "8E1 8O1 8N2" },
	.options = LEDD_OPTIONS(ldn_options),
};

const struct ledd_model ledd_dnc_modbus = {
	SEG_MODEL(struct sem_unit, &a4_protocol),
	.compatible = "sem,dnc-modbus",
	.summary = "SEM DNC, Modbus RTU",
	.line = { 19200, { 8, 'N', 1 } },
	.framing = &ledd_rtu,
	.menu = { SEM_A4_BAUDS, SEM_A4_FORMATS },
	.options = LEDD_OPTIONS(dnc_options),
};

// SPDX-License-Identifier: GPL-2.0
/* LDN, LDW and DNC with firmware A4, on Modbus: two configuration registers, then the value. */
#include <linux/kernel.h>

#include "link/modbus.h"
#include "models/sem/sem.h"
#include "models/table.h"

#define VALUE_REGISTER	2

static const struct number_type {
	s64 lowest;
	s64 highest;
	u8 registers;
	bool low_word_first;
} number_types[] = {
	[LEDD_VALUE_INT] = { S16_MIN, S16_MAX, 1, true },
	[LEDD_VALUE_UINT] = { 0, U16_MAX, 1, true },
	[LEDD_VALUE_LONG] = { S32_MIN, S32_MAX, 2, false },
	[LEDD_VALUE_ULONG] = { 0, U32_MAX, 2, false },
	[LEDD_VALUE_ILONG] = { S32_MIN, S32_MAX, 2, true },
	[LEDD_VALUE_IULONG] = { 0, U32_MAX, 2, true },
};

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

static int append_number(const struct sem_unit *sem, const struct sem_panel *panel,
			 struct ledd_request *request, struct ledd_reason *why)
{
	const struct number_type *type = &number_types[sem->value_type];
	s64 value = panel->number.magnitude;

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

	ledd_modbus_append(request, type->low_word_first ? value : value >> 16);
	if (type->registers > 1)
		ledd_modbus_append(request, type->low_word_first ? value >> 16 : value);

	return 0;
}

static void append_string(const struct sem_unit *sem, const struct sem_panel *panel,
			  struct ledd_request *request)
{
	const struct string_type *type = &string_types[sem->value_type - LEDD_VALUE_STR1];
	unsigned int used = ledd_sem_used_cells(sem, panel);
	unsigned int padded = roundup(used, type->per_register);
	u8 chars[SEM_MAX_DIGITS] = { };
	unsigned int i, half;

	for (i = 0; i < used; i++) {
		unsigned int digit = used - 1 - i;
		u8 c = sem_glyph(sem, panel, digit);

		if (sem_has_point(panel, digit) && !sem_point_in_byte(sem, digit))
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

static int a4_encode(const struct sem_unit *sem, const struct sem_panel *panel,
		     struct ledd_request *request, struct ledd_reason *why)
{
	u8 points = sem->dp_mode == SEM_DP_IN_BYTE ? panel->points : 0;
	u16 config[VALUE_REGISTER] = {
		panel->config_high << 8 | panel->config_low,
		points << 8 | panel->marks,
	};
	unsigned int first = 0;

	/* The display zeroes the configuration registers that a frame leaves out. */
	while (first < VALUE_REGISTER && !config[first])
		first++;
	ledd_modbus_write(request, sem->unit.address, first);
	for (; first < VALUE_REGISTER; first++)
		ledd_modbus_append(request, config[first]);

	if (sem->numeric)
		return append_number(sem, panel, request, why);

	append_string(sem, panel, request);
	return 0;
}

static void a4_configure(struct sem_unit *sem, enum ledd_value_type type, bool has_marks)
{
	sem->value_type = type;
	sem->numeric = type < LEDD_VALUE_STR1;
	sem->max_brightness = SEM_A4_BRIGHTNESS;
	sem->unit.features |= LEDD_HAS_COLOR | LEDD_HAS_ALARM | (has_marks ? LEDD_HAS_MARKS : 0);
}

static int ldn_configure(struct sem_unit *sem, const struct ledd_options *options,
			 struct ledd_reason *why)
{
	a4_configure(sem, ledd_option(options, LEDD_OPT_VALUE_TYPE, LEDD_VALUE_INT), true);
	return 0;
}

static int dnc_configure(struct sem_unit *sem, const struct ledd_options *options,
			 struct ledd_reason *why)
{
	a4_configure(sem, ledd_option(options, LEDD_OPT_VALUE_TYPE, LEDD_VALUE_STR5),
		     ledd_option(options, LEDD_OPT_STATUS_BYTE, false));
	return 0;
}

static const struct sem_protocol ldn_protocol = {
	SEM_LDN_PROTOCOL,
	.configure = ldn_configure,
	.encode = a4_encode,
};

static const struct sem_protocol dnc_protocol = {
	SEM_DNC_PROTOCOL,
	.configure = dnc_configure,
	.encode = a4_encode,
};

#define A4_OPTIONS (LEDD_OPTION(DIGITS) | LEDD_OPTION(VALUE_TYPE) | LEDD_OPTION(DP_MODE))

const struct ledd_model ledd_ldn_modbus = {
	SEM_MODEL,
	.compatible = "sem,ldn-modbus",
	.line = { 9600, { 8, 'E', 1 } },
	.modbus = true,
	.options = A4_OPTIONS,
	.folders = ledd_sem_folders,
	.data = &ldn_protocol,
};

const struct ledd_model ledd_dnc_modbus = {
	SEM_MODEL,
	.compatible = "sem,dnc-modbus",
	.line = { 19200, { 8, 'N', 1 } },
	.modbus = true,
	.options = A4_OPTIONS | LEDD_OPTION(STATUS_BYTE),
	.folders = ledd_sem_folders,
	.data = &dnc_protocol,
};

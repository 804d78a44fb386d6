// SPDX-License-Identifier: GPL-2.0
/* The A4 ASCII protocol, and the two that are fixed settings of it: SIWAREX U and signboard. */
#include <linux/bitops.h>
#include <linux/kernel.h>

#include "models/sem/envelope.h"
#include "models/table.h"

/* The bits of config-bytes (Fn15). */
#define WITH_CONFIGL		BIT(0)
#define WITH_CONFIGH		BIT(1)

#define SIWAREX_DIGITS		6
#define SIGNBOARD_DIGITS	5

static void put_header(const struct sem_unit *sem, const struct sem_panel *panel,
		       struct ledd_request *request)
{
	const struct ledd_unit *unit = &sem->unit;

	ledd_sem_open(sem, request);
	if (unit->address)
		ledd_sem_printf(request, "%02X", unit->address);
	if (unit->features & LEDD_HAS_COLOR)
		ledd_sem_printf(request, "%02X", panel->config_high);
	if (unit->features & LEDD_HAS_ALARM)
		ledd_sem_printf(request, "%02X", panel->config_low);
	if (sem->dp_mode == SEM_DP_IN_BYTE)
		ledd_sem_printf(request, "%02X", (u8)panel->points);
	if (unit->features & LEDD_HAS_MARKS)
		ledd_sem_printf(request, "%02X", panel->marks);
}

static int ascii_encode(const struct sem_unit *sem, const struct sem_panel *panel,
			struct ledd_request *request, struct ledd_reason *why)
{
	bool in_text = sem->dp_mode == SEM_DP_IN_TEXT;
	unsigned int digit = ledd_sem_used_cells(sem, panel);
	unsigned int chars = digit + (in_text ? hweight16(panel->points) : 0);
	unsigned int field = sem->data_chars ?: chars;
	int err;

	if (chars > field)
		return ledd_fail(why, -ERANGE,
				 "text takes %u characters with its points, and the frame has %u (data-chars, menu item %s)",
				 chars, field, sem_menu_item(sem, "Fn14", "1.4"));

	put_header(sem, panel, request);
	ledd_sem_printf(request, "%*s", sem->skip_chars + field - chars, "");
	while (digit--) {
		bool point = sem_has_point(panel, digit) && !sem_point_in_byte(sem, digit);

		err = ledd_sem_put_char(sem, request, sem_glyph(sem, panel, digit),
					point && !in_text, why);
		if (err)
			return err;
		if (point && in_text)
			ledd_sem_printf(request, ".");
	}
	ledd_sem_printf(request, "%*s", sem->trailing_chars, "");
	ledd_sem_close(sem, request);

	return 0;
}

static int ascii_configure(struct sem_unit *sem, const struct ledd_options *options, u32 max_skip,
			   u32 max_data, struct ledd_reason *why)
{
	u32 config_bytes = ledd_option(options, LEDD_OPT_CONFIG_BYTES, 0);
	int err;

	err = ledd_options_check_range(options, LEDD_OPT_CONFIG_BYTES, 0,
				       WITH_CONFIGL | WITH_CONFIGH, why) ?:
	      ledd_options_check_range(options, LEDD_OPT_SKIP_CHARS, 0, max_skip, why) ?:
	      ledd_options_check_range(options, LEDD_OPT_DATA_CHARS, 0, max_data, why) ?:
	      ledd_sem_read_envelope(sem, options, why);
	if (err)
		return err;

	if (config_bytes & WITH_CONFIGH) {
		sem->max_brightness = SEM_A4_BRIGHTNESS;
		sem->unit.features |= LEDD_HAS_COLOR;
	}
	if (config_bytes & WITH_CONFIGL)
		sem->unit.features |= LEDD_HAS_ALARM;
	if (ledd_option(options, LEDD_OPT_STATUS_BYTE, false))
		sem->unit.features |= LEDD_HAS_MARKS;

	sem->skip_chars = ledd_option(options, LEDD_OPT_SKIP_CHARS, 0);
	sem->data_chars = ledd_option(options, LEDD_OPT_DATA_CHARS, 0);
	sem->width = min_not_zero(sem->width, sem->data_chars);

	return 0;
}

static int ldn_configure(struct sem_unit *sem, const struct ledd_options *options,
			 struct ledd_reason *why)
{
	return ascii_configure(sem, options, 255, 16, why);
}

static int dnc_configure(struct sem_unit *sem, const struct ledd_options *options,
			 struct ledd_reason *why)
{
	return ascii_configure(sem, options, 99, 32, why);
}

static int siwarex_configure(struct sem_unit *sem, const struct ledd_options *options,
			     struct ledd_reason *why)
{
	if (sem->dp_mode == SEM_DP_IN_BYTE)
		return ledd_fail(why, -ERANGE, "dp-mode of ldn-siwarex is 0, or 2 to %d",
				 SIWAREX_DIGITS);

	ledd_sem_use_envelope(sem, ASCII_STX, ASCII_ETX, LEDD_CHECKSUM_NONE);
	sem->width = min_t(u8, sem->width, SIWAREX_DIGITS);
	sem->skip_chars = 1;
	sem->data_chars = SIWAREX_DIGITS + (sem->dp_mode == SEM_DP_IN_TEXT);
	sem->trailing_chars = 3;

	return 0;
}

static int signboard_configure(struct sem_unit *sem, const struct ledd_options *options,
			       struct ledd_reason *why)
{
	ledd_sem_use_envelope(sem, ASCII_US, ASCII_EOT, LEDD_CHECKSUM_XOR1);
	sem->no_points = true;
	sem->skip_chars = SIGNBOARD_DIGITS - sem->width;
	sem->data_chars = sem->width;

	return 0;
}

static const struct sem_protocol ldn_protocol = {
	SEM_LDN_PROTOCOL,
	.configure = ldn_configure,
	.encode = ascii_encode,
};

static const struct sem_protocol dnc_protocol = {
	SEM_DNC_PROTOCOL,
	.configure = dnc_configure,
	.encode = ascii_encode,
};

static const struct sem_protocol siwarex_protocol = {
	.digits = SEM_LDN_DIGITS,
	.max_digits = SEM_MAX_DIGITS,
	.max_dp_mode = SIWAREX_DIGITS,
	.configure = siwarex_configure,
	.encode = ascii_encode,
};

static const struct sem_protocol signboard_protocol = {
	.digits = SIGNBOARD_DIGITS,
	.max_digits = SIGNBOARD_DIGITS,
	.configure = signboard_configure,
	.encode = ascii_encode,
};

#define ASCII_OPTIONS								\
	(LEDD_OPTION(DIGITS) | LEDD_OPTION(DP_MODE) | LEDD_OPTION(CONFIG_BYTES) |	\
	 LEDD_OPTION(STATUS_BYTE) | LEDD_OPTION(START_MARKER) | LEDD_OPTION(END_MARKER) | \
	 LEDD_OPTION(CHECKSUM) | LEDD_OPTION(SKIP_CHARS) | LEDD_OPTION(DATA_CHARS))

const struct ledd_model ledd_ldn_ascii = {
	SEM_MODEL,
	.compatible = "sem,ldn-ascii",
	.line = { 9600, { 8, 'N', 1 } },
	.options = ASCII_OPTIONS,
	.folders = ledd_sem_folders,
	.data = &ldn_protocol,
};

const struct ledd_model ledd_dnc_ascii = {
	SEM_MODEL,
	.compatible = "sem,dnc-ascii",
	.line = { 19200, { 8, 'N', 1 } },
	.seven_bits = true,
	.options = ASCII_OPTIONS,
	.folders = ledd_sem_folders,
	.data = &dnc_protocol,
};

const struct ledd_model ledd_ldn_siwarex = {
	SEM_MODEL,
	.compatible = "sem,ldn-siwarex",
	.line = { 9600, { 8, 'N', 1 } },
	.options = LEDD_OPTION(DIGITS) | LEDD_OPTION(DP_MODE),
	.folders = ledd_sem_folders,
	.data = &siwarex_protocol,
};

const struct ledd_model ledd_ldn_signboard = {
	SEM_MODEL,
	.compatible = "sem,ldn-signboard",
	.line = { 9600, { 8, 'N', 1 } },
	.options = LEDD_OPTION(DIGITS),
	.folders = ledd_sem_folders,
	.data = &signboard_protocol,
};

// SPDX-License-Identifier: GPL-2.0-or-later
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

static void put_header(const struct sem_unit *sem, const struct seg_panel *panel,
		       struct ledd_request *request)
{
	const struct ledd_unit *unit = &sem->seg.unit;

	ledd_sem_open(sem, request);
	if (unit->address)
		ledd_sem_printf(request, "%02X", unit->address);
	if (unit->features & LEDD_HAS_COLOR)
		ledd_sem_printf(request, "%02X", sem_config_high(panel->state));
	if (unit->features & LEDD_HAS_ALARM)
		ledd_sem_printf(request, "%02X", sem_config_low(panel->state));
	if (sem->dp_mode == SEM_DP_IN_BYTE)
		ledd_sem_printf(request, "%02X", (u8)panel->points);
	if (unit->features & LEDD_HAS_MARKS)
		ledd_sem_printf(request, "%02X", panel->marks);
}

static int ascii_encode(const struct seg_unit *seg, const struct seg_panel *panel,
			struct ledd_request *request, struct ledd_reason *why)
{
	const struct sem_unit *sem = to_sem_unit(seg);
	bool in_text = sem->dp_mode == SEM_DP_IN_TEXT;
	unsigned int digit = ledd_seg_used_cells(panel);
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
		bool point = seg_has_point(panel, digit) && !sem_point_in_byte(sem, digit);

		err = ledd_sem_put_char(sem, request, seg_glyph(panel, digit),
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

static int ascii_configure(struct seg_unit *seg, struct ledd_options *options,
			   struct ledd_reason *why)
{
	u32 config_bytes = ledd_option(options, "config-bytes");
	struct sem_unit *sem = to_sem_unit(seg);

	if (config_bytes & WITH_CONFIGH) {
		seg->max_brightness = SEM_A4_BRIGHTNESS;
		seg->unit.features |= LEDD_HAS_OWN_LEVEL | LEDD_HAS_COLOR;
	}
	if (config_bytes & WITH_CONFIGL)
		seg->unit.features |= LEDD_HAS_BLINK | LEDD_HAS_ALARM;
	if (ledd_option(options, "status-byte"))
		seg->unit.features |= LEDD_HAS_MARKS;

	sem->skip_chars = ledd_option(options, "skip-chars");
	sem->data_chars = ledd_option(options, "data-chars");
	seg->width = min_not_zero(seg->width, sem->data_chars);

	return ledd_sem_read_envelope(sem, options, why) ?: sem_read_dp_mode(sem, options, why);
}

static int dnc_configure(struct seg_unit *seg, struct ledd_options *options,
			 struct ledd_reason *why)
{
	seg->unit.markers.needs_8_bits = NULL;

	return ascii_configure(seg, options, why);
}

static int siwarex_configure(struct seg_unit *seg, struct ledd_options *options,
			     struct ledd_reason *why)
{
	u32 dp_mode = ledd_option(options, "dp-mode");
	struct sem_unit *sem = to_sem_unit(seg);

	if (dp_mode == SEM_DP_IN_BYTE)
		return ledd_fail(why, -ERANGE, "dp-mode of ldn-siwarex is 0, or 2 to %d",
				 SIWAREX_DIGITS);

	ledd_sem_use_envelope(sem, ASCII_STX, ASCII_ETX, SEM_CHECKSUM_NONE);
	seg->width = min_t(u8, seg->width, SIWAREX_DIGITS);
	sem->skip_chars = 1;
	sem->data_chars = ledd_option_or(options, "data-chars",
					 SIWAREX_DIGITS + (dp_mode == SEM_DP_IN_TEXT));
	sem->trailing_chars = 3;

	return sem_read_dp_mode(sem, options, why);
}

static int signboard_configure(struct seg_unit *seg, struct ledd_options *options,
			       struct ledd_reason *why)
{
	struct sem_unit *sem = to_sem_unit(seg);

	ledd_sem_use_envelope(sem, ASCII_US, ASCII_EOT, SEM_CHECKSUM_XOR1);
	sem->skip_chars = SIGNBOARD_DIGITS - seg->width;
	sem->data_chars = seg->width;

	return 0;
}

static int signboard_encode(const struct seg_unit *seg, const struct seg_panel *panel,
			    struct ledd_request *request, struct ledd_reason *why)
{
	if (panel->points)
		return ledd_fail(why, -ERANGE, "ldn-signboard has no way to send a point");

	return ascii_encode(seg, panel, request, why);
}

static const struct seg_protocol ldn_protocol = { ascii_configure, ascii_encode };
static const struct seg_protocol dnc_protocol = { dnc_configure, ascii_encode };
static const struct seg_protocol siwarex_protocol = { siwarex_configure, ascii_encode };
static const struct seg_protocol signboard_protocol = { signboard_configure, signboard_encode };

static const char *const checksums[] = { "none", "xor0", "lrc8", "xor1", NULL };

#define CONFIG_BYTES_OPTION	{ "sem,config-bytes", .preset = "0", .max = 3 }
#define CHECKSUM_OPTION		{ "sem,checksum", .preset = "none", .choices = checksums }

static const struct ledd_option ldn_options[] = {
	SEM_LDN_DIGITS_OPTION, SEM_LDN_DP_OPTION, CONFIG_BYTES_OPTION, SEM_STATUS_BYTE_OPTION,
	SEM_START_OPTION, SEM_END_OPTION, CHECKSUM_OPTION,
	{ "sem,skip-chars", .preset = "0", .max = 255 },
	{ "sem,data-chars", .preset = "0", .max = 16 },
	{ }
};

static const struct ledd_option dnc_options[] = {
	SEM_DNC_DIGITS_OPTION, SEM_DNC_DP_OPTION, CONFIG_BYTES_OPTION, SEM_STATUS_BYTE_OPTION,
	SEM_START_OPTION, SEM_END_OPTION, CHECKSUM_OPTION,
	{ "sem,skip-chars", .preset = "0", .max = 99 },
	{ "sem,data-chars", .preset = "0", .max = 32 },
	{ }
};

static const struct ledd_option siwarex_options[] = {
	SEM_LDN_DIGITS_OPTION,
	{ "sem,dp-mode", .preset = "0", .max = SIWAREX_DIGITS },
	{ "sem,data-chars", .min = SIWAREX_DIGITS, .max = SIWAREX_DIGITS + 1 },
	{ }
};

static const struct ledd_option signboard_options[] = {
	{ SEG_DIGITS(SIGNBOARD_DIGITS), .preset = "5" },
	{ }
};

const struct ledd_model ledd_ldn_ascii = {
	SEG_MODEL(struct sem_unit, &ldn_protocol),
	.compatible = "sem,ldn-ascii",
	.summary = "SEM LDN and LDW with firmware A4, ASCII",
	.line = { 9600, { 8, 'N', 1 } },
	.framing = &ledd_one_way,
	.menu = { SEM_A4_BAUDS, SEM_A4_ASCII_FORMATS },
	.options = LEDD_OPTIONS(ldn_options),
};

const struct ledd_model ledd_dnc_ascii = {
	SEG_MODEL(struct sem_unit, &dnc_protocol),
	.compatible = "sem,dnc-ascii",
	.summary = "SEM DNC, ASCII",
	.line = { 19200, { 8, 'N', 1 } },
	.framing = &ledd_one_way,
	.menu = { SEM_A4_BAUDS, SEM_A4_ASCII_FORMATS " 7N2 7E1 7O1 7E2 7O2" },
	.options = LEDD_OPTIONS(dnc_options),
};

const struct ledd_model ledd_ldn_siwarex = {
	SEG_MODEL(struct sem_unit, &siwarex_protocol),
	.compatible = "sem,ldn-siwarex",
	.summary = "SEM LDN and LDW with firmware A4, SIWAREX U",
	.line = { 9600, { 8, 'N', 1 } },
	.framing = &ledd_one_way,
	.menu = { SEM_A4_BAUDS, SEM_A4_FORMATS },
	.options = LEDD_OPTIONS(siwarex_options),
};

const struct ledd_model ledd_ldn_signboard = {
	SEG_MODEL(struct sem_unit, &signboard_protocol),
	.compatible = "sem,ldn-signboard",
	.summary = "SEM LDN and LDW with firmware A4, signboard 021V",
	.line = { 9600, { 8, 'N', 1 } },
	.framing = &ledd_one_way,
	.menu = { "9600", "8N1", .needs_address = true },
	.options = LEDD_OPTIONS(signboard_options),
};

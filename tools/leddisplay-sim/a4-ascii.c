// SPDX-License-Identifier: GPL-2.0-or-later
/* The A4 firmware's ASCII frame, the two protocols that are settings of it, and the service one. */
#include <string.h>

#include "display.h"

#define STX	0x02
#define ETX	0x03
#define EOT	0x04
#define US	0x1f

#define MARKER_OPTIONS \
	[OPT_START_MARKER] = { STX, 0, MARKER_NONE }, \
	[OPT_END_MARKER] = { ETX, 0, MARKER_CRLF }
#define ASCII_OPTIONS \
	[OPT_CONFIG_BYTES] = { 0, 0, 3 }, \
	[OPT_COUNT_BLANKS] = { 0, 0, 1 }, \
	[OPT_CHECKSUM] = { CHECKSUM_NONE, 0, CHECKSUM_XOR1 }

struct cursor {
	const uint8_t *data;
	size_t len;
	bool malformed;
};

/* A field that the menu has switched off reads as 0. */
static uint8_t take_hex(struct cursor *cursor, bool present)
{
	int value;

	if (!present)
		return 0;
	value = cursor->len >= 2 ? sim_hex_byte(cursor->data) : -1;
	if (value < 0) {
		cursor->malformed = true;
		return 0;
	}
	cursor->data += 2;
	cursor->len -= 2;
	return value;
}

static bool receive_fields(struct sim_display *display, const uint8_t *data, size_t len,
			   size_t skipped, size_t accepted)
{
	const unsigned int *option = display->option;
	struct cursor cursor = { data, len };
	struct sim_a4_config config;

	if (take_hex(&cursor, display->address) != display->address)
		return !cursor.malformed;

	config.high = take_hex(&cursor, option[OPT_CONFIG_BYTES] & 2);
	config.low = take_hex(&cursor, option[OPT_CONFIG_BYTES] & 1);
	config.points = take_hex(&cursor, option[OPT_DP_MODE] == DP_IN_BYTE);
	config.status = take_hex(&cursor, option[OPT_STATUS_BYTE]);
	if (cursor.malformed || cursor.len < skipped + accepted || memchr(data, 0, len))
		return false;

	/* The signboard's table calls Fn16 irrelevant, so there a point is not known to join. */
	sim_a4_show(display, &config, cursor.data + skipped, accepted ?: cursor.len - skipped,
		    option[OPT_DP_MODE] == DP_IN_TEXT && display->model != &sim_ldn_signboard);
	sim_accept(display, true);
	return true;
}

static bool ascii_receive(struct sim_display *display, const uint8_t *data, size_t len)
{
	return receive_fields(display, data, len, display->option[OPT_SKIP_CHARS],
			      display->option[OPT_DATA_CHARS]);
}

static bool siwarex_receive(struct sim_display *display, const uint8_t *data, size_t len)
{
	unsigned int usual = display->option[OPT_DP_MODE] == DP_IN_TEXT ? 7 : 6;

	return receive_fields(display, data, len, 1, display->option[OPT_DATA_CHARS] ?: usual);
}

static bool signboard_receive(struct sim_display *display, const uint8_t *data, size_t len)
{
	unsigned int digits = display->option[OPT_DIGITS];

	return receive_fields(display, data, len, 5 - digits, digits);
}

static bool service_receive(struct sim_display *display, const uint8_t *data, size_t len)
{
	sim_segments_clear(display);
	for (size_t i = 0; i < len && i < display->option[OPT_DIGITS]; i++)
		sim_segments_put(display, i, data[i]);
	sim_accept(display, true);
	return true;
}

const struct sim_model sim_ldn_ascii = {
	.name = "ldn-ascii",
	.options = {
		SIM_LDN_OPTIONS,
		MARKER_OPTIONS,
		ASCII_OPTIONS,
		[OPT_DIGITS] = { 6, 1, SIM_DIGITS_MAX },
		[OPT_DP_MODE] = { DP_IN_TEXT, 0, 8 },
		[OPT_STATUS_BYTE] = { 0, 0, 1 },
		[OPT_SKIP_CHARS] = { 0, 0, 255 },
		[OPT_DATA_CHARS] = { 0, 0, 16 },
	},
	.power_on = sim_segments_clear,
	.receive = ascii_receive,
	.view = sim_segments_view,
};

const struct sim_model sim_dnc_ascii = {
	.name = "dnc-ascii",
	.options = {
		SIM_DNC_OPTIONS,
		MARKER_OPTIONS,
		ASCII_OPTIONS,
		[OPT_SKIP_CHARS] = { 0, 0, 99 },
		[OPT_DATA_CHARS] = { 0, 0, 32 },
	},
	.power_on = sim_segments_clear,
	.receive = ascii_receive,
	.view = sim_segments_view,
};

const struct sim_model sim_ldn_siwarex = {
	.name = "ldn-siwarex",
	.options = {
		SIM_LDN_OPTIONS,
		[OPT_DIGITS] = { 6, 1, SIM_DIGITS_MAX },
		[OPT_DP_MODE] = { DP_IN_TEXT, 0, 6 },
		[OPT_DATA_CHARS] = { 0, 6, 7 },
		[OPT_COUNT_BLANKS] = { 0, 0, 1 },
		[OPT_START_MARKER] = { STX },
		[OPT_END_MARKER] = { ETX },
	},
	.power_on = sim_segments_clear,
	.receive = siwarex_receive,
	.view = sim_segments_view,
};

const struct sim_model sim_ldn_signboard = {
	.name = "ldn-signboard",
	.options = {
		SIM_LDN_OPTIONS,
		[OPT_DIGITS] = { 5, 1, 5 },
		[OPT_START_MARKER] = { US },
		[OPT_END_MARKER] = { EOT },
		[OPT_CHECKSUM] = { CHECKSUM_XOR1 },
	},
	.power_on = sim_segments_clear,
	.receive = signboard_receive,
	.view = sim_segments_view,
};

const struct sim_model sim_ldn_service = {
	.name = "ldn-service",
	.options = {
		SIM_LDN_OPTIONS,
		MARKER_OPTIONS,
		[OPT_DIGITS] = { 6, 1, SIM_DIGITS_MAX },
	},
	.power_on = sim_segments_clear,
	.receive = service_receive,
	.view = sim_segments_view,
};

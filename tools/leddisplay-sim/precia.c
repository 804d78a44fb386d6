// SPDX-License-Identifier: GPL-2.0-or-later
/* An LDN listening to a Precia Molen A+ indicator: a status block and three weights. */
#include <ctype.h>
#include <string.h>

#include "display.h"

#define SOH		0x01
#define STX		0x02
#define HT		0x09

#define STATUS_LEN	4
#define NUMBER_LEN	7	/* six digits and a point */
#define UNIT_LEN	3

/* The first three are numbered as the menu's choices are. */
enum { BLOCK_GROSS = WEIGHT_GROSS, BLOCK_TARE, BLOCK_NET, BLOCK_STATUS, BLOCK_END };

static bool is_weight(const uint8_t *data)
{
	unsigned int digits = 0;

	for (int i = 0; i < NUMBER_LEN; i++)
		digits += !!isdigit(data[i]);
	return digits == NUMBER_LEN - 1 && memchr(data, '.', NUMBER_LEN);
}

static bool is_status(const uint8_t *data)
{
	for (int i = 0; i < STATUS_LEN; i++)
		if (data[i] >> 4 != 3)
			return false;
	return true;
}

static bool find_blocks(const uint8_t *data, size_t len, const uint8_t *block[BLOCK_END])
{
	while (len) {
		int number = len > 3 && data[0] == STX ? sim_hex_byte(data + 1) : -1;
		size_t size = 3 + (number == BLOCK_STATUS ? STATUS_LEN : NUMBER_LEN + UNIT_LEN);

		if (number < BLOCK_GROSS || number >= BLOCK_END || len < size ||
		    !(number == BLOCK_STATUS ? is_status(data + 3) : is_weight(data + 3)))
			return false;
		block[number] = data + 3;
		data += size;
		len -= size;
	}
	return block[BLOCK_GROSS] && block[BLOCK_TARE] && block[BLOCK_NET] && block[BLOCK_STATUS];
}

static enum sim_unit unit_of(const uint8_t *weight)
{
	const uint8_t *unit = weight + NUMBER_LEN;

	if (!memcmp(unit, "kg ", UNIT_LEN))
		return SIM_KG;
	if (!memcmp(unit, " g ", UNIT_LEN))
		return SIM_G;
	return memcmp(unit, " t ", UNIT_LEN) ? SIM_NO_UNIT : SIM_T;
}

static void show(struct sim_display *display, const uint8_t *block[BLOCK_END])
{
	const uint8_t *status = block[BLOCK_STATUS];
	unsigned int chosen = display->option[OPT_WEIGHT];
	const struct sim_a4_config config = {};
	uint8_t text[1 + NUMBER_LEN];

	if (chosen == WEIGHT_NORMAL)
		chosen = (status[3] & 3) == 2 ? BLOCK_NET : BLOCK_GROSS;

	/* A whole number is sent with a closing point, which is not shown. */
	text[0] = status[0] != '0' && chosen != BLOCK_TARE ? '-' : ' ';
	memcpy(text + 1, block[chosen], NUMBER_LEN);
	sim_a4_show(display, &config, text, sizeof(text) - (text[NUMBER_LEN] == '.'), true);

	display->face.unit = unit_of(block[chosen]);
	display->face.stable = status[1] & BIT(1);
	display->face.net = chosen == BLOCK_NET;
	/* On this protocol the three dashes stand for either end of the weighing range. */
	if (((status[2] & 3) == 1 || (status[2] & 3) == 2) && !display->option[OPT_IGNORE_RANGE])
		sim_segments_message(&display->face, SIM_OVERFLOW);
}

static bool precia_receive(struct sim_display *display, const uint8_t *data, size_t len)
{
	const uint8_t *block[BLOCK_END] = {};
	int instrument = 0;

	if (len >= 3 && data[0] == HT) {
		instrument = sim_hex_byte(data + 1);
		data += 3;
		len -= 3;
	}
	if (instrument < 0 || !find_blocks(data, len, block))
		return false;

	if (!display->address || instrument == (int)display->address) {
		show(display, block);
		sim_accept(display, true);
	}
	return true;
}

const struct sim_model sim_ldn_precia = {
	.name = "ldn-precia",
	.options = {
		[OPT_DIGITS] = { 6, 1, SIM_DIGITS_MAX },
		[OPT_WATCHDOG] = { 0, 0, 180 },
		[OPT_WEIGHT] = { WEIGHT_NORMAL, 0, WEIGHT_NET },
		[OPT_IGNORE_RANGE] = { 0, 0, 1 },
		[OPT_START_MARKER] = { SOH },
		[OPT_END_MARKER] = { MARKER_CRLF },
		[OPT_CHECKSUM] = { CHECKSUM_XOR0 },
	},
	.power_on = sim_segments_clear,
	.receive = precia_receive,
	.view = sim_segments_view,
};

// SPDX-License-Identifier: GPL-2.0-or-later
/* The frame that each kind of scale sends for a load. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "scale.h"

#define print(frame, ...)	snprintf(frame, SIM_SCALE_FRAME_MAX, __VA_ARGS__)

const char *sim_load_digits(const struct sim_load *load, char text[SIM_SCALE_FRAME_MAX])
{
	int len = print(text, "%0*ld", load->decimals + 1, labs(load->count));
	char *point = text + len - load->decimals;

	if (load->decimals) {
		memmove(point + 1, point, load->decimals + 1);
		*point = '.';
	}
	return text;
}

static bool is_negative(const struct sim_load *load)
{
	return load->range ? load->range < 0 : load->count < 0;
}

static int plain_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	char digits[SIM_SCALE_FRAME_MAX];

	if (load->range)
		return 0;
	return print(frame, "%c%8.8s %-2s %c\r\n", is_negative(load) ? '-' : ' ',
		     sim_load_digits(load, digits), load->unit, load->moving ? '?' : ' ');
}

static int st_gs_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	const char *state = load->moving ? "US" : "ST";
	char digits[SIM_SCALE_FRAME_MAX];

	return print(frame, "%s,%s,%c%7.7s%2s\r\n", load->range ? "OL" : state,
		     load->net ? "NT" : "GS", is_negative(load) ? '-' : '+',
		     load->range ? "9999999" : sim_load_digits(load, digits), load->unit);
}

static int sics_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	char number[1 + SIM_SCALE_FRAME_MAX] = "-";

	if (load->range)
		return print(frame, "S %c\r\n", is_negative(load) ? '-' : '+');
	sim_load_digits(load, number + is_negative(load));
	return print(frame, "S %c %10.10s %s\r\n", load->moving ? 'D' : 'S', number, load->unit);
}

static int toledo_with(int b_bits, const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	int a = 0x28 | (load->decimals + 2);
	int b = b_bits | load->net | is_negative(load) << 1 | !!load->range << 2 |
		load->moving << 3 | !!strcmp(load->unit, "lb") << 4;
	int c = 0x20 | !strcmp(load->unit, "g") | !strcmp(load->unit, "t") << 1;
	int len = print(frame, "\002%c%c%c%6ld%6d\r", a, b, c, labs(load->count), 0);
	unsigned int sum = 0;

	for (int i = 0; i < len; i++)
		sum += frame[i];
	frame[len] = -sum & 0x7f;
	return len + 1;
}

static int toledo_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	return toledo_with(0x20, load, frame);
}

static int brasil_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	return toledo_with(0x60, load, frame);
}

/* It has five digits and no sign, and tells of all else by its status. */
static int toledo_8217_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	char digits[SIM_SCALE_FRAME_MAX];
	int zeros = 6 - strlen(sim_load_digits(load, digits));
	bool is_over = !is_negative(load) && (load->range || zeros < 0);
	int status = load->moving | is_over << 1 | is_negative(load) << 2;

	if (status)
		return print(frame, "\002?%c\r", 0x40 | load->net << 5 | status);
	return print(frame, "\002%.*s%.6s%s\r", zeros, "00000", digits, load->net ? "N" : "");
}

static int condec_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	char unit = strcmp(load->unit, "g") ? toupper(*load->unit) : ' ';
	char mode = load->net ? 'N' : 'G', digits[SIM_SCALE_FRAME_MAX];

	if (load->range)
		return print(frame, "\002^^^^^^^^%c%cO\r\n", unit, mode);
	return print(frame, "\002%c%7.7s%c%c%c\r\n", is_negative(load) ? '-' : ' ',
		     sim_load_digits(load, digits), unit, mode, load->moving ? 'M' : ' ');
}

static int ranger_with(const char *status, const struct sim_load *load,
		       char frame[SIM_SCALE_FRAME_MAX])
{
	char digits[SIM_SCALE_FRAME_MAX];

	return print(frame, "\002%c%7.7s%s\003", is_negative(load) ? '-' : ' ',
		     sim_load_digits(load, digits), status);
}

static int ranger_a_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	if (load->range)
		return ranger_with(load->range > 0 ? "O" : "U", load, frame);
	if (load->moving)
		return ranger_with("M", load, frame);
	return ranger_with(load->net ? "N" : "G", load, frame);
}

static int ranger_d_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	return load->range ? 0 : ranger_with("", load, frame);
}

static int forward_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	char digits[SIM_SCALE_FRAME_MAX];
	int zeros = 7 - strlen(sim_load_digits(load, digits));

	if (load->range)
		return 0;
	return print(frame, "=%c%.*s%.7s", is_negative(load) ? '-' : '0', zeros, "000000", digits);
}

static int yaohua_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	int len = print(frame, "\002%+07ld%d", load->count, load->decimals);
	unsigned char check = 0;

	for (int i = 1; i < len; i++)
		check ^= frame[i];
	return load->range ? 0 : len + sprintf(frame + len, "%02X\003", check);
}

static int reversed_frame(const struct sim_load *load, char frame[SIM_SCALE_FRAME_MAX])
{
	char digits[SIM_SCALE_FRAME_MAX];
	int len = strlen(sim_load_digits(load, digits));

	print(frame, "=0000000%c", is_negative(load) ? '-' : '0');
	for (int i = 0; i < len; i++)
		frame[len - i] = digits[i];
	return load->range ? 0 : strlen(frame);
}

const struct sim_scale_kind *sim_scale_find_kind(const char *name)
{
	static const struct sim_scale_kind kinds[] = {
		{ "plain", plain_frame },
		{ "st-gs", st_gs_frame },
		{ "sics", sics_frame, "SIR\r\n" },
		{ "toledo", toledo_frame },
		{ "toledo-8217", toledo_8217_frame, "W", true },
		{ "toledo-brasil", brasil_frame },
		{ "condec", condec_frame },
		{ "ranger-a", ranger_a_frame },
		{ "ranger-d", ranger_d_frame },
		{ "yaohua", yaohua_frame },
		{ "yaohua-forward", forward_frame },
		{ "yaohua-reversed", reversed_frame },
		{}
	};

	for (const struct sim_scale_kind *kind = kinds; kind->name; kind++)
		if (!strcasecmp(kind->name, name))
			return kind;
	return NULL;
}

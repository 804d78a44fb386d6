// SPDX-License-Identifier: GPL-2.0-or-later
/* The generic 7-segment models, and the displays that are nothing but descriptions for them. */
#include "models/generic/generic.h"
#include "models/table.h"

#define MODBUS(name, baud)								\
	SEG_MODEL(struct generic_modbus, &ledd_generic_modbus_protocol),		\
	.options = ledd_generic_modbus_options, .framing = &ledd_rtu,			\
	.compatible = (name), .line = { (baud), { 8, 'N', 1 } }

#define ASCII(name)									\
	SEG_MODEL(struct generic_ascii, &ledd_generic_ascii_protocol),			\
	.options = ledd_generic_ascii_options, .framing = &ledd_one_way,		\
	.compatible = (name), .line = { 9600, { 8, 'N', 1 } }

#define PRESETS(...)	.presets = (const char *const[]){ __VA_ARGS__, NULL }

#define ELETECHSUP(digits, text_reg, blink_reg)						\
	PRESETS("digits", digits, "number-reg", "6", "value-type", "ulong",		\
		"sign-reg", "6/0x1000", "point-reg", "6/0x0f00", "text-reg", text_reg,	\
		"chars-per-reg", "1", "brightness-reg", "9:1-8", "blink-reg", blink_reg)

const struct ledd_model ledd_generic_modbus = {
	MODBUS("generic-modbus", 9600),
	.summary = "any 7-segment display with a number or a text in Modbus registers",
};

const struct ledd_model ledd_generic_ascii = {
	ASCII("generic-ascii"),
	.summary = "any 7-segment display that takes text in a frame",
};

const struct ledd_model ledd_led_485 = {
	MODBUS("led-485", 9600),
	.summary = "LED-485 and LED-046 modules, Modbus RTU",
	PRESETS("text-reg", "0x70:6"),
};

const struct ledd_model ledd_led_485_ascii = {
	ASCII("led-485-ascii"),
	.summary = "Armfly's LED-485 modules, ASCII",
	/* These end commands for its brightness, its address and its protocol. */
	PRESETS("prefix", "$%3a\\x2c", "suffix", "#", "reserved", "\\x25@&"),
};

const struct ledd_model ledd_dm56a04 = {
	MODBUS("dm56a04", 9600),
	.summary = "Eletechsup DM56A04 with 4 digits, Modbus RTU",
	ELETECHSUP("4", "0:4", "8:0:0x0f"),
};

const struct ledd_model ledd_dm36b06 = {
	MODBUS("dm36b06", 9600),
	.summary = "Eletechsup DM36B06 with 6 digits, Modbus RTU",
	ELETECHSUP("6", "0:6", "8:0:0x3f"),
};

const struct ledd_model ledd_fema_b = {
	MODBUS("fema-b", 19200),
	.summary = "Fema B series in its 16-bit mode, Modbus RTU",
	PRESETS("number-reg", "0", "point-reg", "1:0-5"),
};

const struct ledd_model ledd_ranger_d = {
	ASCII("ranger-d"),
	.summary = "remote displays that take Rinstrum's Ranger D",
	PRESETS("digits", "6", "prefix", "\\x02", "sign-column", "on", "width", "7",
		"suffix", "\\x03"),
};

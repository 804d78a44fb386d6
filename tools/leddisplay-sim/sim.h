/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Simulated displays: the far end of the wire, for leddisplay-sim and the selftests.
 *
 * Displays share no state, take no locks and read no clock. The caller serialises the calls on
 * one display and passes the time, in microseconds from any origin, never going backwards.
 */
#ifndef LEDDISPLAY_SIM_H
#define LEDDISPLAY_SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SIM_FRAME_MAX	256	/* of a Modbus request or reply */
#define SIM_DIGITS_MAX	32
#define SIM_TEXT_MAX	1024
#define SIM_ERROR_MAX	160

struct sim_display;

enum sim_color { SIM_DEFAULT, SIM_RED, SIM_GREEN, SIM_YELLOW };
enum sim_unit { SIM_NO_UNIT, SIM_G, SIM_KG, SIM_T };

/* What a display shows in place of its content. */
enum sim_message {
	SIM_NO_MESSAGE,
	SIM_UNDER,		/* lower dashes, "______" in the text */
	SIM_OVER,		/* upper dashes, "^^^^^^" */
	SIM_OUT_OF_RANGE,	/* both, "======" */
	SIM_OVERFLOW,		/* the value does not fit: three dashes a cell, "######" */
	SIM_WATCHDOG,		/* no frame in time: "------", "Er20", or a dark sign */
};

/**
 * struct sim_view - what someone in front of the display sees
 * @text: UTF-8. 7-segment: the cells, each lit point as '.', without leading blanks ("-12.5").
 *	Bidisp3: area 0. Guidance sign: the text unit, with '\n' for a line break. Empty while
 *	the display or that area is dark.
 * @cells: 7-segment: one character a digit, from left to right, without the points
 * @points: 7-segment: bit 0 is the rightmost digit's point
 * @message: what replaces the content; @text and @cells hold its dashes
 * @brightness: on the display's own scale; on SEM models 0 is "as set in the menu"
 * @color: of the digits, or of a Bidisp3's area 0
 * @unit: the weighing unit
 * @blink: the content flashes
 * @scrolls: a text sign moves it
 * @alarm: the alarm output is on
 * @minus: the sign mark of CONFIGS
 * @stable: the stability mark
 * @net: the net weight mark
 */
struct sim_view {
	char text[SIM_TEXT_MAX];
	char cells[SIM_DIGITS_MAX + 1];
	uint32_t points;
	enum sim_message message;
	unsigned int brightness;
	enum sim_color color;
	enum sim_unit unit;
	bool blink;
	bool scrolls;
	bool alarm;
	bool minus;
	bool stable;
	bool net;
};

struct sim_counters {
	unsigned long accepted;		/* frames acted on, reads included */
	unsigned long refused;		/* exceptions, and one-way frames that were malformed */
	unsigned long writes;		/* accepted frames that carried data for the display */
	unsigned long stored_writes;	/* registers written that survive a power cycle */
	unsigned long flickers;		/* writes at which a text sign went dark for a moment */
	unsigned long erasures;		/* of all that an Alpha held */
};

/* The guidance sign's dot maps, by their first register. */
enum sim_dot_map {
	SIM_TEXT_FAULT_DOTS = 0x1b00,
	SIM_BAND_FAULT_DOTS = 0x1c00,
	SIM_TEXT_SHOWN_DOTS = 0x2000,
	SIM_BAND_SHOWN_DOTS = 0x2100,
};

/*
 * @spec is a line as for new_display: "ldn-modbus 3 digits=5 value-type=long". Returns NULL for
 * a bad one, with a sentence in @error. The display starts as it does at power-on.
 */
struct sim_display *sim_create(const char *spec, char error[SIM_ERROR_MAX]);
void sim_destroy(struct sim_display *display);

const char *sim_model(const struct sim_display *display);
unsigned int sim_address(const struct sim_display *display);
bool sim_is_modbus(const struct sim_display *display);

/*
 * Hand over one frame as silence delimits it, whoever it is for and however damaged. Returns the
 * length of the reply, or 0 for none. Displays without Modbus go by markers, so for them any
 * piece of the stream will do.
 */
size_t sim_feed_frame(struct sim_display *display, uint64_t now_us, const uint8_t *frame,
		      size_t len, uint8_t reply[SIM_FRAME_MAX]);

/*
 * The same for a line with no character timing, such as a pty: hand over every byte, and a
 * request is found by its address, length and CRC when its last byte comes.
 */
size_t sim_feed_byte(struct sim_display *display, uint64_t now_us, uint8_t byte,
		     uint8_t reply[SIM_FRAME_MAX]);

/* Off and on again: all but the stored settings is lost. */
void sim_power_cycle(struct sim_display *display, uint64_t now_us);

/* Answer the next @count good requests with exception or error @code, or NACK, without acting. */
void sim_refuse_next(struct sim_display *display, unsigned int count, uint8_t code);

void sim_get_view(struct sim_display *display, uint64_t now_us, struct sim_view *view);
void sim_get_counters(const struct sim_display *display, struct sim_counters *counters);

/*
 * The registers of a Bidisp3 or a guidance sign, behind the protocol's back: no access or range
 * check, and no side effect, except that the sign's clock runs on from the time set. An SEM
 * Modbus display gives those of its last frame, and setting one does not change what it shows.
 */
uint16_t sim_get_register(struct sim_display *display, uint16_t address);
void sim_set_register(struct sim_display *display, uint16_t address, uint16_t value);

/* Set one nibble of a guidance sign's dot map. Modules count from 1, dots from 0. */
void sim_set_dot(struct sim_display *display, enum sim_dot_map map, unsigned int module,
		 unsigned int dot, uint8_t value);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the simulator's models share. */
#ifndef LEDDISPLAY_SIM_DISPLAY_H
#define LEDDISPLAY_SIM_DISPLAY_H

#include <modbus.h>
#include <sys/param.h>

#include "sim.h"

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#endif
#define BIT(n)			(1u << (n))

#define USEC_PER_SEC		1000000
#define SIM_REGISTERS		0x10000
#define SIM_INPUT_MAX		512

enum sim_option {
	OPT_DIGITS,
	OPT_VALUE_TYPE,
	OPT_DP_MODE,
	OPT_CONFIG_BYTES,
	OPT_STATUS_BYTE,
	OPT_START_MARKER,
	OPT_END_MARKER,
	OPT_CHECKSUM,
	OPT_SKIP_CHARS,
	OPT_DATA_CHARS,
	OPT_COUNT_BLANKS,
	OPT_IGNORE_CONFIG,
	OPT_IGNORE_RANGE,
	OPT_MAX_WRITE,
	OPT_WATCHDOG,
	OPT_ON_ERROR,
	OPT_KEEP_ZEROS,
	OPT_WEIGHT,
	OPT_WIDTH,
	OPT_REFUSE_FUNCTION,
	OPT_REFUSE_READ,
	OPT_REFUSE_WRITE,
	OPT_IGNORE_WRITE,
	OPT_AREAS,
	OPT_DECIMAL_CHARS,
	OPT_RESTORE_KEEPS_TEXT,
	OPT_LOCATE_SECONDS,
	OPT_READ_BACK,
	OPT_PIECES,
	OPT_WATCHDOG_UNIT,
	OPT_NO_LINE_BREAK,
	OPT_NO_VIRTUAL_LINK,
	OPT_BAND_READ_BACK,
	OPT_VOLATILE_SETTINGS,
	OPT_SERIES,
	OPT_CARD_TYPE,
	OPT_PLAIN_PIXELS,
	OPT_PROGRAMME,
	OPT_GAP,
	OPT_COUNT
};

enum { TYPE_INT, TYPE_UINT, TYPE_LONG, TYPE_ULONG, TYPE_ILONG, TYPE_IULONG, TYPE_STR1 };
enum { DP_IN_TEXT, DP_IN_BYTE };
enum { CHECKSUM_NONE, CHECKSUM_XOR0, CHECKSUM_LRC8, CHECKSUM_XOR1 };
enum { WEIGHT_NORMAL, WEIGHT_GROSS, WEIGHT_TARE, WEIGHT_NET };
enum { READ_BACK_MIRROR, READ_BACK_SHOWN, READ_BACK_ZEROS, READ_BACK_ONES, READ_BACK_REFUSED };
enum { PIECES_PATCH, PIECES_AFTER_START, PIECES_REFUSED, PIECES_IGNORED };
enum { WATCHDOG_SECONDS, WATCHDOG_TENTHS, WATCHDOG_NONE };
enum { ON_ERROR_MESSAGE, ON_ERROR_FLASH };
enum { BAND_LISTED, BAND_WHOLE, BAND_LOW_FIRST };
enum { SERIES_5K, SERIES_6K };
enum { MARKER_NONE = 0x100, MARKER_CRLF };

/* A menu item. A model that lacks it leaves @max at 0, and @preset is then fixed. */
struct sim_range {
	unsigned int preset, min, max;
};

/**
 * struct sim_model - one display and protocol
 * @name: as in a spec
 * @options: its menu
 * @functions: a bit for each Modbus function that it serves; 0 for any other protocol
 * @max_read: registers in one read
 * @memory_size: of what it keeps beyond the display's own members
 * @factory: set what a new display has in its non-volatile memory; optional
 * @power_on: reset the rest; optional
 * @tick: let time pass; optional
 * @report: Modbus: what a read gives, if that is not always what the register holds
 * @read: Modbus: make the registers current, or return an exception code
 * @write: Modbus: act on all of a write, or on none and return an exception code
 * @receive: one-way: act on what lay between the markers, if it is for this display; false if it
 *	is malformed
 * @hear: a text sign: take a byte, and return the length of any reply
 * @view: fill in a zeroed view
 */
struct sim_model {
	const char *name;
	struct sim_range options[OPT_COUNT];
	uint32_t functions;
	unsigned int max_read;
	size_t memory_size;
	void (*factory)(struct sim_display *display);
	void (*power_on)(struct sim_display *display);
	void (*tick)(struct sim_display *display);
	uint16_t (*report)(struct sim_display *display, unsigned int address);
	int (*read)(struct sim_display *display, unsigned int first, unsigned int count);
	int (*write)(struct sim_display *display, unsigned int first, unsigned int count,
		     const uint16_t *values);
	bool (*receive)(struct sim_display *display, const uint8_t *data, size_t len);
	size_t (*hear)(struct sim_display *display, uint8_t byte, uint8_t *reply);
	void (*view)(struct sim_display *display, struct sim_view *view);
};

struct sim_display {
	const struct sim_model *model;
	unsigned int address;
	unsigned int option[OPT_COUNT];
	struct sim_counters counters;

	bool started;			/* the time is known */
	uint64_t now_us;
	uint64_t last_frame_us;		/* or of power-on */

	uint8_t input[SIM_INPUT_MAX];	/* received, and not yet a frame */
	size_t input_len;
	bool in_frame;			/* the start marker has come */

	modbus_t *modbus;
	int modbus_pipe[2];
	unsigned int refusals;
	uint8_t refusal_code;
	uint16_t *registers;

	struct sim_view face;		/* as the last frame left it */
	uint16_t saved_brightness;	/* Bidisp3 */
	uint64_t clock_us;		/* when a sign's clock last ticked, or locate began */
	uint16_t *dots;			/* guidance sign: all four maps */
	void *memory;			/* the model's own */
};

/* The four configuration bytes of the A4 firmware. */
struct sim_a4_config {
	uint8_t high, low, points, status;
};

extern const struct sim_model sim_ldn_m1, sim_ldn_modbus, sim_dnc_modbus, sim_ldn_ascii,
	sim_dnc_ascii, sim_ldn_siwarex, sim_ldn_signboard, sim_ldn_service, sim_ldn_precia,
	sim_bidisp3, sim_guidance_sign, sim_led_485, sim_led_485_ascii, sim_dm56a04, sim_dm36b06,
	sim_fema_b, sim_ranger_d, sim_alpha, sim_am03127, sim_onbon_bx;

/* Whether a request for those registers includes @reg. */
static inline bool touches(unsigned int first, unsigned int count, unsigned int reg)
{
	return first <= reg && reg < first + count;
}

/* display.c */
void sim_accept(struct sim_display *display, bool is_write);
bool sim_silent_for(const struct sim_display *display, unsigned int seconds);

static inline bool sim_covers(unsigned int first, unsigned int count, unsigned int address)
{
	return address >= first && address < first + count;
}

/* spec.c */
bool sim_parse_spec(struct sim_display *display, const char *spec, char *error);

/* rtu.c. A sign's manual does not say that it serves every register that it lists. */
#define SIM_NO_REGISTER	0xffff
#define SIM_SIGN_OPTIONS \
	[OPT_REFUSE_FUNCTION] = { 0, 1, 127 }, \
	[OPT_REFUSE_READ] = { SIM_NO_REGISTER, 0, SIM_NO_REGISTER }, \
	[OPT_REFUSE_WRITE] = { SIM_NO_REGISTER, 0, SIM_NO_REGISTER }, \
	[OPT_IGNORE_WRITE] = { SIM_NO_REGISTER, 0, SIM_NO_REGISTER }

bool sim_rtu_open(struct sim_display *display);
void sim_rtu_close(struct sim_display *display);
size_t sim_rtu_frame(struct sim_display *display, const uint8_t *frame, size_t len,
		     uint8_t *reply);
size_t sim_rtu_byte(struct sim_display *display, uint8_t byte, uint8_t *reply);

/* markers.c */
void sim_markers_byte(struct sim_display *display, uint8_t byte);
int sim_hex_byte(const uint8_t *digits);

/* segments.c */
void sim_segments_clear(struct sim_display *display);
void sim_segments_put(struct sim_display *display, unsigned int from_right, uint8_t code);
void sim_segments_from_left(struct sim_display *display, const char *text, size_t len);
void sim_segments_from_right(struct sim_display *display, const char *text, size_t len);
void sim_segments_number(struct sim_display *display, bool negative, unsigned long long magnitude,
			 uint8_t decimals);
void sim_segments_message(struct sim_view *view, enum sim_message message);
void sim_segments_view(struct sim_display *display, struct sim_view *view);

/* a4.c */
#define SIM_LDN_OPTIONS \
	[OPT_WATCHDOG] = { 0, 0, 180 }, \
	[OPT_KEEP_ZEROS] = { 0, 0, 1 }
#define SIM_DNC_OPTIONS \
	[OPT_DIGITS] = { 2, 1, SIM_DIGITS_MAX }, \
	[OPT_DP_MODE] = { DP_IN_BYTE, 0, 2 }, \
	[OPT_STATUS_BYTE] = { 0, 0, 1 }, \
	[OPT_WATCHDOG] = { 3, 0, 99 }, \
	[OPT_KEEP_ZEROS] = { 0, 0, 1 }

void sim_a4_show(struct sim_display *display, const struct sim_a4_config *config,
		 const uint8_t *text, size_t len, bool points_in_text);

#endif

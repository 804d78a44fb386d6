/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The guidance sign's registers, as they lie in its image. */
#ifndef LEDD_GUIDANCE_H
#define LEDD_GUIDANCE_H

#include "models/signs/image.h"

#define HIGH_BYTE		0xff00
#define LOW_BYTE		0x00ff

#define SIGN_TEXT_WORDS		72
#define SIGN_MAX_SEGMENTS	1024
#define SIGN_MAX_MODULES	200
#define SIGN_HOURS		24
#define SIGN_CLOCK_REGISTERS	4
#define SIGN_MAX_LEVEL		31

/* The one unit of each kind that the command areas address. */
#define SIGN_UNIT		1

#define EFFECT_IMMEDIATE	1
#define EFFECT_FLASH		2
#define SIGN_MAX_EFFECT		15

/* How often something must fail to read back before it is taken to be unreadable. */
#define SIGN_MISREADS		3

#define SEGMENTS_A_REGISTER	4
/* The manual's real-time area ends here, though its example sign has 176 segments. */
#define SIGN_LISTED_SEGMENTS	168

enum sign_register {
	/* 1000H */
	SIGN_WATCHDOG,
	SIGN_VIRTUAL_LINK,
	SIGN_MANUAL,
	SIGN_LEVEL,
	SIGN_SCREEN_ON,
	SIGN_TEST_TIME,
	SIGN_TEST_SECOND,
	SIGN_TEST_INTERVAL,
	SIGN_SETTINGS_END,
	SIGN_CLOCK,
	SIGN_TEXT_UNITS = SIGN_CLOCK + SIGN_CLOCK_REGISTERS,
	SIGN_BAND_UNITS,
	SIGN_FIXED_UNITS,

	/* 1080H */
	SIGN_TEST_MODULES,
	SIGN_WORDS,
	SIGN_TEXT_MODULES,
	SIGN_BAND_THRESHOLD,
	SIGN_SEGMENTS,
	SIGN_BAND_BLOCKS,
	SIGN_BAND_MODULES,

	/* 1100H */
	SIGN_TEXT_TEST,
	SIGN_TEXT_TEST_UNIT,
	SIGN_TEXT_FAULT_RATE,
	SIGN_MODULE_FAULT_RATES,

	/* 1200H */
	SIGN_BAND_TEST = SIGN_MODULE_FAULT_RATES + SIGN_MAX_MODULES / 2,
	SIGN_BAND_TEST_UNIT,
	SIGN_BAND_FAULT_RATE,
	SIGN_SEGMENT_FAULTS,

	/* 1900H, the real-time area. The text and the band are written elsewhere. */
	SIGN_TEXT_STATUS = SIGN_SEGMENT_FAULTS + SIGN_MAX_SEGMENTS / 16,
	SIGN_TEXT_FAULTS,
	SIGN_EFFECT,
	SIGN_FONT,
	SIGN_PICTURE,
	SIGN_TEXT,
	SIGN_BAND_STATUS = SIGN_TEXT + SIGN_TEXT_WORDS,
	SIGN_BAND_FAULTS,
	SIGN_BAND,

	/* 4001H */
	SIGN_TEMPERATURE = SIGN_BAND + SIGN_MAX_SEGMENTS / SEGMENTS_A_REGISTER,
	SIGN_LAMP_THRESHOLD,
	SIGN_CURRENTS,
	SIGN_HOURLY,

	SIGN_REGISTERS = SIGN_HOURLY + SIGN_HOURS / 2,

	/* Only in a state: the colour of the segments that no write has named since an expiry. */
	SIGN_BAND_FILL = SIGN_REGISTERS
};

/* The band expires as a text does, and has this one's place. */
#define SIGN_BAND_TEXT		1
#define SIGN_BAND_OFF		0

/* In the order of a round. */
enum sign_part {
	SIGN_PART_LINK,
	SIGN_PART_CHECK,
	SIGN_PART_WATCHDOG,
	SIGN_PART_LEVEL,
	SIGN_PART_SCREEN,
	SIGN_PART_TEST_TIME,
	SIGN_PART_TEST_INTERVAL,
	SIGN_PART_TEXT_TEST,
	SIGN_PART_BAND_TEST,
	SIGN_PART_LAMP,
	SIGN_PART_CURRENTS,
	SIGN_PART_HOURLY,
	SIGN_PART_MESSAGE,
	SIGN_PART_BAND,
	SIGN_PART_BEYOND_BAND,	/* segments that were written before the sign told its size */
	SIGN_PARTS
};

/* The reads that identify the sign and that verify what it holds. */
enum sign_check {
	SIGN_CHECK_GENERAL,
	SIGN_CHECK_GEOMETRY,
	SIGN_CHECK_TEXT,
	SIGN_CHECK_BAND,
	SIGN_CHECK_BAND_TAIL,
	SIGN_CHECK_SETTINGS,
	SIGN_CHECK_TEXT_TEST,
	SIGN_CHECK_BAND_TEST,
	SIGN_CHECK_PRIVATE,
	SIGN_CHECKS
};

enum sign_frame {
	SIGN_FRAME_IMAGE,
	SIGN_FRAME_CHECK,
	SIGN_FRAME_MESSAGE,
	SIGN_FRAME_BAND,
	SIGN_FRAME_DOTS,
};

struct sign {
	struct ledd_image image;
	struct ledd_held held[SIGN_REGISTERS];
	unsigned int check[SIGN_CHECKS];	/* the cursor of each */
	bool has_told_size;			/* even if it has been away since */
	bool is_linked;				/* it refuses all, as with its virtual link on */
	unsigned int band_reached;		/* the segments that frames have covered */
	bool tail_unreadable;			/* the segments beyond the listed ones */

	/* The registers of the message that this pass has yet to send; 0 before its start. */
	unsigned int message_next;
	unsigned int message_end;		/* 0 until the pass has begun to send */
	u8 message_tries;	/* how often this pass has sent all of a message's pieces */

	/* What is known of the real-time area, which may not repeat the message. */
	bool mirrors_text;	/* it has been seen to */
	bool hides_pieces;	/* not while the sign shows nothing */
	u8 misreads;		/* how often it has not, before it was seen to */
	bool misreads_told;

	/* The frame last built. */
	enum sign_frame frame;
	unsigned int band_end;
	struct ledd_query *dots_query;
};

#define to_sign(u)	container_of(u, struct sign, image.unit)

/* Bytes fill a register from its high half. */
static inline u16 sign_byte_mask(unsigned int position)
{
	return position % 2 ? LOW_BYTE : HIGH_BYTE;
}

/* Byte @position of the registers that start at the property's. */
static inline int sign_peek_byte(const struct ledd_access *access, unsigned int position)
{
	return ledd_image_peek(access, access->prop->id + position / 2, sign_byte_mask(position));
}

static inline void sign_put_byte(const struct ledd_access *access, unsigned int position, u8 byte)
{
	ledd_image_put(access, access->prop->id + position / 2, sign_byte_mask(position), byte);
	ledd_image_doubt(access, access->prop->id + position / 2);
}

static inline void sign_begin_command(const struct ledd_access *access,
				      struct ledd_request *request)
{
	ledd_modbus_write(request, access->unit->address,
			  to_image(access->unit)->address(access->prop->id));
}

/* A size that the sign has reported. Until it has, the most that the protocol allows. */
static inline unsigned int sign_size(const struct sign *sign, enum sign_register index, u16 mask,
				     unsigned int most)
{
	if (!sign->held[index].known && !sign->has_told_size)
		return most;

	return min_t(unsigned int, sign->held[index].value & mask, most);
}

static inline unsigned int sign_words(const struct sign *sign)
{
	return sign_size(sign, SIGN_WORDS, U16_MAX, SIGN_TEXT_WORDS);
}

static inline unsigned int sign_segments(const struct sign *sign)
{
	return sign_size(sign, SIGN_SEGMENTS, U16_MAX, SIGN_MAX_SEGMENTS);
}

static inline bool sign_is_opaque(const struct sign *sign)
{
	return sign->misreads >= SIGN_MISREADS;
}

static inline bool sign_message_is_stale(const struct sign *sign, const struct ledd_state *state)
{
	return ledd_image_last_stale(&sign->image, state, SIGN_EFFECT,
				     SIGN_TEXT + sign_words(sign) - SIGN_EFFECT) >= 0;
}

extern const struct ledd_folder ledd_sign_folders[];
extern const char *const ledd_sign_picture_stand_ins[];

unsigned int ledd_sign_registers_of(const struct ledd_access *access);

void ledd_sign_put_text(const struct ledd_access *access, const u8 *text, unsigned int len);
int ledd_sign_text_get(const struct ledd_access *access, struct ledd_value *value);
int ledd_sign_text_set(const struct ledd_access *access, const struct ledd_value *value);
unsigned int ledd_sign_message_end(const struct sign *sign, const struct ledd_state *state);
int ledd_sign_message_next(struct sign *sign, const struct ledd_state *state,
			   struct ledd_request *request, struct ledd_reason *why);

bool ledd_sign_message_done(struct sign *sign, const struct ledd_state *state,
			    const struct ledd_reply *reply);
void ledd_sign_message_begin(struct sign *sign, const struct ledd_state *state, bool refresh);
void ledd_sign_judge_mirror(struct sign *sign, const struct ledd_state *state,
			    const struct ledd_reply *reply);

void ledd_sign_fill_in(struct sign *sign, const struct ledd_state *state, unsigned int index,
		       unsigned int end);

int ledd_sign_time_get(const struct ledd_access *access, struct ledd_value *value);
int ledd_sign_time_set(const struct ledd_access *access, const struct ledd_value *value);
int ledd_sign_clock_get(const struct ledd_access *access, struct ledd_value *value);
int ledd_sign_clock_command(const struct ledd_access *access, const struct ledd_value *value,
			    struct ledd_request *request);

extern const char *const ledd_sign_band_colors[];

int ledd_sign_band_shown(const struct ledd_access *access, struct ledd_value *value);
void ledd_sign_band_expire(const struct ledd_access *access);
bool ledd_sign_band_is_filled(const struct ledd_state *state);
int ledd_sign_band_get(const struct ledd_access *access, struct ledd_value *value);
int ledd_sign_band_set(const struct ledd_access *access, const struct ledd_value *value);
void ledd_sign_band_copy(const struct sign *sign, bool beyond, struct ledd_state *to,
			 const struct ledd_state *from);
bool ledd_sign_band_next(struct sign *sign, const struct ledd_state *state,
			 struct ledd_request *request);
int ledd_sign_band_check_size(const struct sign *sign, const struct ledd_state *state,
			      struct ledd_reason *why);
void ledd_sign_band_done(struct sign *sign, const struct ledd_state *state,
			 const struct ledd_reply *reply);

int ledd_sign_dots_next(struct sign *sign, struct ledd_query *query, struct ledd_request *request);
void ledd_sign_dots_done(struct sign *sign, const struct ledd_reply *reply);

#endif

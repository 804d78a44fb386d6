/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A picture of one whole frame: reading its text, and holding it against bytes. */
#ifndef SCALES_PICTURE_H
#define SCALES_PICTURE_H

#include "common/checksum.h"
#include "scales/field.h"

#define MAX_FRAME_LEN		128
#define MAX_FRAME_DECIMALS	9
#define MAX_PIECES		64
#define MAX_CHOICES		128	/* with one for each run of fixed bytes */
#define MAX_LAYOUTS		64	/* the matcher may have to try each */
#define MAX_PICTURE_TEXT	1024
#define PICTURE_FAULT_SIZE	240

#define NO_BYTE			(-1)

enum word {
	WORD_STABLE = 1 << 0,
	WORD_NET = 1 << 1,
	WORD_MINUS = 1 << 2,
	WORD_OVER = 1 << 3,
	WORD_UNDER = 1 << 4,
	WORD_SKIP = 1 << 5,
};

/* One of a piece's texts or masks, and what it says. */
struct choice {
	unsigned short text, len;	/* in the picture's bytes */
	unsigned char mask, bits;	/* what the byte has under the mask */
	unsigned char words;
	const char *unit;
};

enum piece_type {
	PIECE_TEXTS,	/* fixed bytes are a choice of one */
	PIECE_BITS,
	PIECE_WEIGHT,
	PIECE_DECIMALS,
	PIECE_ANY,
	PIECE_OPEN,
	PIECE_CLOSE,
	PIECE_CHECK,
	NUM_PIECE_TYPES
};

struct piece {
	enum piece_type type;
	unsigned int len;		/* but for texts, which have their own */
	unsigned int first, count;	/* of the picture's choices */
};

struct picture {
	struct piece pieces[MAX_PIECES];
	struct choice choices[MAX_CHOICES];
	char bytes[MAX_PICTURE_TEXT];
	unsigned int num_pieces, num_choices, num_bytes;
	unsigned int uses[NUM_PIECE_TYPES];
	bool is_reversed;
	char only_sign;		/* that its weight may have: '+', a blank for none, or 0 for any */
	unsigned int max_decimals;
	struct ledd_checksum checksum;

	size_t shortest, longest;
	int opener, closer;	/* the fixed byte at that end, unless a number can hold it */
	bool has_landmark;	/* without one, it fits a stream of numbers at any place */
};

/* For a frame that carries none. */
struct frame_defaults {
	unsigned int decimals;
	const char *unit;
	char thousands;		/* what stands between groups of digits, or 0 */
};

/* On failure, @fault says what was expected. */
bool picture_parse(struct picture *picture, const char *text, char fault[PICTURE_FAULT_SIZE]);

/* Characters, \xNN, \r and \n. Gives how many bytes they make, or 0 with a @fault. */
size_t picture_parse_bytes(const char *text, char *bytes, size_t room,
			   char fault[PICTURE_FAULT_SIZE]);

/* Appends @byte as a picture has it, and gives the new end. A blank stays a blank. */
char *picture_spell_byte(char *out, char byte);

/* What all of @frame says, or SCALE_NOTHING if it does not fit. */
enum scale_result picture_match(const struct picture *picture, struct field frame,
				const struct frame_defaults *defaults, struct reading *reading);

#endif

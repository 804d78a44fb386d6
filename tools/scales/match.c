// SPDX-License-Identifier: GPL-2.0-or-later
/* The matcher: whether some bytes are the frame that a picture shows, and what they then say. */
#include "scales/picture.h"

/* What the pieces so far have found. A copy goes down each way that they can lie. */
struct findings {
	struct field places[NUM_PIECE_TYPES];	/* of the last piece of each type */
	unsigned int words;
	const char *unit;
};

struct match {
	const struct picture *picture;
	const struct frame_defaults *defaults;
	struct reading *reading;
};

static bool is_checked(const struct picture *picture, const struct findings *found)
{
	enum ledd_checksum_form form = picture->checksum.form;
	const char *start = found->places[PIECE_OPEN].pos, *sent = found->places[PIECE_CHECK].pos;
	char spelt[LEDD_CHECKSUM_MAX_LEN];
	unsigned int len;

	len = ledd_checksum_spell(picture->checksum, start, found->places[PIECE_CLOSE].pos - start,
				  spelt);

	return form == LEDD_AS_HEX || form == LEDD_AS_HEX4 ? !strncasecmp(sent, spelt, len) :
							     !memcmp(sent, spelt, len);
}

static bool read_weight(const struct match *match, const struct findings *found)
{
	const char *stated = found->places[PIECE_DECIMALS].pos;
	const struct picture *picture = match->picture;
	struct number number;
	size_t decimals;

	if (!read_columns(found->places[PIECE_WEIGHT], picture->is_reversed,
			  match->defaults->thousands, &number) ||
	    (picture->only_sign && number.sign != picture->only_sign))
		return false;

	decimals = stated ? (size_t)(*stated - '0') : match->defaults->decimals;
	if (!number.has_point)
		number.decimals = decimals;
	else if (stated && number.decimals != decimals)
		return false;
	number.negative |= !!(found->words & WORD_MINUS);
	spell_weight(match->reading, &number);

	return true;
}

static enum scale_result conclude(const struct match *match, const struct findings *found)
{
	const struct picture *picture = match->picture;

	if (picture->uses[PIECE_CHECK] && !is_checked(picture, found))
		return SCALE_NOTHING;
	if (found->words & (WORD_OVER | WORD_UNDER))
		return found->words & WORD_OVER ? SCALE_OVER : SCALE_UNDER;
	if ((found->words & WORD_SKIP) || !picture->uses[PIECE_WEIGHT])
		return SCALE_NO_WEIGHT;

	*match->reading = (struct reading){
		.stable = found->words & WORD_STABLE, .net = found->words & WORD_NET,
	};
	set_unit(match->reading, found->unit ?: match->defaults->unit);

	return read_weight(match, found) ? SCALE_WEIGHT : SCALE_NOTHING;
}

static void take_words(struct findings *found, const struct choice *choice)
{
	found->words |= choice->words;
	found->unit = choice->unit ?: found->unit;
}

static bool take_piece(const struct picture *picture, const struct piece *piece, struct field *rest,
		       struct findings *found)
{
	const struct choice *choices = &picture->choices[piece->first];
	const char *start = rest->pos;

	if (field_len(*rest) < piece->len || (piece->type == PIECE_BITS && *start == DAMAGED_BYTE))
		return false;
	if (piece->type == PIECE_DECIMALS && (unsigned int)(*start - '0') > picture->max_decimals)
		return false;

	for (unsigned int i = 0; i < piece->count; i++)
		if ((*start & choices[i].mask) == choices[i].bits)
			take_words(found, &choices[i]);
	rest->pos += piece->len;
	found->places[piece->type] = (struct field){ start, rest->pos };

	return true;
}

static bool begins_with(struct field rest, const struct picture *picture,
			const struct choice *choice)
{
	return choice->len <= field_len(rest) &&
	       !memcmp(rest.pos, picture->bytes + choice->text, choice->len);
}

static enum scale_result match_from(const struct match *match, const struct piece *piece,
				    struct field rest, struct findings found)
{
	const struct picture *picture = match->picture;
	const struct piece *end = picture->pieces + picture->num_pieces;
	enum scale_result result = SCALE_NOTHING;
	bool is_tried[MAX_FRAME_LEN + 1] = { };

	for (; piece < end && piece->type != PIECE_TEXTS; piece++)
		if (!take_piece(picture, piece, &rest, &found))
			return SCALE_NOTHING;
	if (piece == end)
		return field_len(rest) ? SCALE_NOTHING : conclude(match, &found);

	/* One text of each length, so that MAX_LAYOUTS bounds the work. */
	for (unsigned int i = 0; i < piece->count && !result; i++) {
		const struct choice *choice = &picture->choices[piece->first + i];
		struct findings further = found;

		if (is_tried[choice->len] || !begins_with(rest, picture, choice))
			continue;
		is_tried[choice->len] = true;
		take_words(&further, choice);
		result = match_from(match, piece + 1,
				    (struct field){ rest.pos + choice->len, rest.end }, further);
	}

	return result;
}

enum scale_result picture_match(const struct picture *picture, struct field frame,
				const struct frame_defaults *defaults, struct reading *reading)
{
	struct match match = { picture, defaults, reading };

	return match_from(&match, picture->pieces, frame, (struct findings){ });
}

// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Drafting a description. One load shows only one state of the scale, so whatever is no number
 * stays a fixed byte: any other state then gives no reading, and never a wrong one.
 */
#include <stdio.h>

#include "scales/draft.h"

#define MAX_STATUS_DIGITS	3

/* Columns of a frame that read as the weight shown. */
struct place {
	struct field columns;
	bool is_reversed;
	char thousands;
	char sign;
	size_t decimals;	/* that the frame leaves out */
};

/* The smallest, or 0. A counter or a clock in the frame may spoil a few of its digits. */
static size_t find_period(const struct sample *sample)
{
	for (size_t period = 2; period <= MAX_FRAME_LEN && 2 * period <= sample->len; period++) {
		size_t differing = 0, i;

		for (i = period; i < sample->len; i++) {
			char now = sample->bytes[i], before = sample->bytes[i - period];

			if (now != before && !(is_digit(now) && is_digit(before)))
				break;
			differing += now != before;
		}
		if (i == sample->len && differing * 8 <= sample->len - period)
			return period;
	}

	return 0;
}

static bool is_numeric(char byte)
{
	return is_digit(byte) || (byte && strchr(" .,+-", byte));
}

/* How likely a frame is to start there. */
static int rank_start(const struct sample *sample, size_t at)
{
	char byte = sample->bytes[at], before = at ? sample->bytes[at - 1] : ' ';

	if (sample->pause_before[at])
		return 5;
	if (byte == SOH_BYTE || (byte == STX_BYTE && before != SOH_BYTE))
		return 4;
	if (byte && !is_line_end(byte) && byte != ETX_BYTE && (is_line_end(before) || !before))
		return 3;
	if (before == ETX_BYTE)
		return 2;

	return !is_numeric(byte) && is_numeric(before);
}

static struct field find_frame(const struct sample *sample)
{
	size_t period = find_period(sample), start = 0, end = sample->len;

	if (period) {
		for (size_t at = 1; at + period <= sample->len; at++)
			if (rank_start(sample, at) >= rank_start(sample, start))
				start = at;
		end = start + period;
	} else {
		/* The last press of a key. */
		while (end && !sample->pause_before[end])
			end--;
		for (start = end - !!end; start && !sample->pause_before[start];)
			start--;
	}

	return (struct field){ sample->bytes + start, sample->bytes + end };
}

static bool is_weight_at(struct place *place, const struct reading *shown)
{
	const char *point = strchr(shown->weight, '.');
	struct trial trial = { .result = SCALE_WEIGHT };
	struct number number;

	if (!read_columns(place->columns, place->is_reversed, place->thousands, &number))
		return false;
	place->sign = number.sign;
	place->decimals = point && !number.has_point ? strlen(point + 1) : 0;
	number.decimals += place->decimals;
	spell_weight(&trial.reading, &number);

	return trial_reads(&trial, shown);
}

/* Columns that cut a number in two are right only where numbers have nothing between them. */
static unsigned int count_cuts(struct field frame, struct field columns)
{
	bool cuts_start = columns.pos > frame.pos && *columns.pos != ' ' &&
			  is_numeric(columns.pos[-1]) && !strchr(" ,", columns.pos[-1]);
	bool cuts_end = columns.end < frame.end && (is_digit(*columns.end) || *columns.end == '.');

	return cuts_start + cuts_end;
}

/* The widest of the places that cut the least, and the first of those. */
static struct place find_weight(struct field frame, const struct reading *shown, struct place place,
				unsigned int most_cuts)
{
	struct place best = { };

	for (const char *pos = frame.pos; pos < frame.end; pos++) {
		if (best.columns.pos && pos >= best.columns.end)
			break;
		for (size_t len = 1; len <= MAX_WEIGHT_COLUMNS && pos + len <= frame.end; len++) {
			place.columns = (struct field){ pos, pos + len };
			if (len > field_len(best.columns) &&
			    count_cuts(frame, place.columns) <= most_cuts &&
			    is_weight_at(&place, shown))
				best = place;
		}
	}

	return best;
}

static struct place place_weight(struct field frame, const struct reading *shown)
{
	struct place place = { };

	for (unsigned int cuts = 0; cuts <= 2 && !place.columns.pos; cuts++) {
		place = find_weight(frame, shown, (struct place){ }, cuts);
		if (!place.columns.pos && !cuts)
			place = find_weight(frame, shown, (struct place){ .is_reversed = true }, 0);
		for (const char *mark = THOUSANDS; *mark && !place.columns.pos && !cuts; mark++)
			place = find_weight(frame, shown, (struct place){ .thousands = *mark }, 0);
	}

	return place;
}

/* Whether @digits are others in another frame of the sample. */
static bool have_varied(const struct sample *sample, struct field digits)
{
	size_t period = find_period(sample), len = field_len(digits);

	for (size_t at = period ? (digits.pos - sample->bytes) % period : sample->len;
	     at + len <= sample->len; at += period)
		if (memcmp(sample->bytes + at, digits.pos, len))
			return true;

	return false;
}

static bool fills_a_line(const struct sample *sample, struct field columns)
{
	return (columns.pos == sample->bytes || (unsigned char)columns.pos[-1] < ' ') &&
	       columns.end < sample->bytes + sample->len && is_line_end(*columns.end);
}

/*
 * The columns of another quantity, such as a tare, if @bytes begin with one. A few digits may be a
 * status or the count of decimals, and a blank before them the place of the weight's minus.
 */
static size_t quantity_len(const struct sample *sample, struct field bytes,
			   const struct reading *shown)
{
	struct field rest = bytes, columns;
	struct number number;
	size_t blanks, digits;

	skip_blanks(&rest);
	if (!field_len(rest) || !is_digit(*rest.pos) || !take_number(&rest, &number))
		return 0;
	columns = (struct field){ bytes.pos, rest.pos };
	blanks = number.first - bytes.pos;
	digits = number.point - number.first;
	if (blanks == 1 || (blanks && digits > 1 && *number.first == '0'))
		return 0;

	if (digits > MAX_STATUS_DIGITS || (number.decimals && *number.point == '.') ||
	    (blanks && (fills_a_line(sample, columns) ||
			is_weight_at(&(struct place){ columns }, shown))) ||
	    (!blanks && digits > 1 && have_varied(sample, columns)))
		return field_len(columns);

	return 0;
}

static char *spell_around(char *out, const struct sample *sample, struct field bytes,
			  const struct reading *shown)
{
	while (field_len(bytes)) {
		size_t len = quantity_len(sample, bytes, shown);

		if (len)
			out += sprintf(out, "{any:%zu}", len);
		else
			out = picture_spell_byte(out, *bytes.pos);
		bytes.pos += len ?: 1;
	}

	return out;
}

static char *spell_frame(char *out, const struct sample *sample, struct field frame,
			 const struct place *place, const struct reading *shown)
{
	char picture[4 * MAX_FRAME_LEN + 32], *end;

	end = spell_around(picture, sample, (struct field){ frame.pos, place->columns.pos }, shown);
	end += sprintf(end, "{weight:%zu%s%s}", field_len(place->columns),
		       place->is_reversed ? ":reversed" : "",
		       place->sign == '-' ? "" : place->sign == '+' ? ":plus" : ":unsigned");
	end = spell_around(end, sample, (struct field){ place->columns.end, frame.end }, shown);

	/* A file's reader trims blanks. */
	if (end[-1] == ' ')
		stpcpy(end - 1, "\\x20");

	return out + sprintf(out, "frame = %s%s\n", *picture == ' ' ? "\\x20" : "",
			     picture + (*picture == ' '));
}

static const char *unit_after(struct field rest)
{
	struct field word;

	skip_blanks(&rest);
	for (word = (struct field){ rest.pos, rest.pos }; word.end < rest.end; word.end++)
		if (!is_letter(*word.end))
			break;

	return find_unit(word);
}

static const char *why_unproven(const char *draft, const struct sample *sample,
				const struct reading *shown)
{
	struct scale_kind kind = { };
	struct trial trial = { };

	if (description_parse(&(struct description){ &kind }, draft))
		trial = sample_try(sample, &kind);
	if (trial.has_varied)
		return "its frames do not all have that weight; let the weight come to rest";

	return trial_reads(&trial, shown) ? NULL : "the start of its frame was not found";
}

const char *draft_description(const struct sample *sample, const struct reading *shown,
			      char draft[DRAFT_SIZE])
{
	struct field frame = find_frame(sample), rest;
	struct place place;
	const char *unit;
	char *out = draft;

	if (!strpbrk(shown->weight, "123456789"))
		return "a zero could stand anywhere in a frame; put a load on the scale";
	if (!field_len(frame) || field_len(frame) > MAX_FRAME_LEN)
		return "no frame of up to 128 bytes repeats; let the weight come to rest";
	place = place_weight(frame, shown);
	if (!place.columns.pos)
		return "its frame does not have that weight in digits";
	rest = (struct field){ place.columns.end, frame.end };
	unit = unit_after(rest) ?: shown->unit_name;

	out += sprintf(out, "# A draft, from a frame that read %s. %s\n%s\n", shown->weight,
		       "Compare it with the indicator under a",
		       "# heavier load, in motion, below zero and with a tare.");
	if (find_weight(rest, shown, place, 0).columns.pos)
		out = stpcpy(out, "# That weight is in the frame again: see which is the net.\n");
	/* The columns may reach into a status byte, which can look like a blank or a sign. */
	if (place.sign != '-')
		out = stpcpy(out, "# It reads nothing below zero. Draft again there for that.\n");
	out = spell_frame(out, sample, frame, &place, shown);
	if (place.thousands)
		out += sprintf(out, place.thousands == ' ' ? "thousands = \\x%02x\n" :
							     "thousands = %c\n", place.thousands);
	if (place.decimals)
		out += sprintf(out, "decimals = %zu\n", place.decimals);
	if (unit)
		sprintf(out, "unit = %s\n", unit);

	return why_unproven(draft, sample, shown);
}

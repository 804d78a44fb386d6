// SPDX-License-Identifier: GPL-2.0-or-later
/* From the text of a picture to its pieces. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/memory.h"
#include "scales/picture.h"

#define FAULT_FORM	"expected %s%s%.*s%s"
#define RESERVED	"{}|=\\\"#"

struct parser {
	struct picture *picture;
	struct field subject;	/* what a fault quotes */
	char *fault;
};

__printf(2, 3)
static bool expected(struct parser *parser, const char *format, ...)
{
	size_t len = field_len(parser->subject);
	char what[160];
	va_list args;

	va_start(args, format);
	vsnprintf(what, sizeof(what), format, args);
	va_end(args);
	snprintf(parser->fault, PICTURE_FAULT_SIZE, FAULT_FORM, what,
		 len ? ", in '" : "", (int)(len < 40 ? len : 40), parser->subject.pos,
		 len ? "'" : "");

	return false;
}

/* Up to @separator, which is taken too. After the last part, @rest has no position. */
static struct field take_part(struct field *rest, char separator)
{
	const char *found = rest->pos ? memchr(rest->pos, separator, field_len(*rest)) : NULL;
	struct field part = { rest->pos, found ?: rest->end };

	*rest = found ? (struct field){ found + 1, rest->end } : (struct field){ };

	return part;
}

/* All of @field, in at most five digits. Gives -1 for anything else. */
static int number_in(struct field field, int base)
{
	char digits[6] = "";

	if (!field_len(field) || field_len(field) >= sizeof(digits))
		return -1;
	memcpy(digits, field.pos, field_len(field));
	if (strspn(digits, base == 16 ? "0123456789abcdefABCDEF" : "0123456789") < field_len(field))
		return -1;

	return strtol(digits, NULL, base);
}

static int index_in(struct field word, const char *const *names, int count)
{
	while (count-- && !is_word(word, names[count]))
		;

	return count;
}

static bool take_byte(struct parser *parser, struct field *text, char *byte)
{
	int value = -1;

	if (take_text(text, "\\r") || take_text(text, "\\n")) {
		*byte = text->pos[-1] == 'r' ? '\r' : '\n';
		return true;
	}
	if (!strchr(RESERVED, *text->pos)) {
		*byte = *text->pos++;
		return true;
	}
	if (*text->pos != '\\')
		return expected(parser, "\\x%02x for a plain %c", *text->pos, *text->pos);

	if ((take_text(text, "\\x") || take_text(text, "\\X")) && field_len(*text) >= 2)
		value = number_in((struct field){ text->pos, text->pos + 2 }, 16);
	if (value < 0)
		return expected(parser, "\\r, \\n, or \\x and two hex digits");
	text->pos += 2;
	*byte = value;

	return true;
}

size_t picture_parse_bytes(const char *text, char *bytes, size_t room,
			   char fault[PICTURE_FAULT_SIZE])
{
	struct parser parser = { .subject = field_of(text), .fault = fault };
	struct field rest = parser.subject;
	size_t len = 0;

	while (field_len(rest) && len < room)
		if (!take_byte(&parser, &rest, &bytes[len++]))
			return 0;

	return len && !field_len(rest) ? len : expected(&parser, "1 to %zu bytes", room);
}

char *picture_spell_byte(char *out, char byte)
{
	if (is_line_end(byte))
		return stpcpy(out, byte == '\r' ? "\\r" : "\\n");
	if (byte < ' ' || byte > '~' || strchr(RESERVED, byte))
		return out + sprintf(out, "\\x%02x", (unsigned char)byte);

	return out + sprintf(out, "%c", byte);
}

static bool parse_words(struct parser *parser, struct field words, struct choice *choice)
{
	/* In the order of their bits. */
	static const char *const names[] = { "stable", "net", "minus", "over", "under", "skip" };

	while (words.pos) {
		struct field word = take_part(&words, '+');
		int index = index_in(word, names, ARRAY_SIZE(names));

		if (index >= 0)
			choice->words |= 1 << index;
		else if (!choice->unit && find_unit(word))
			choice->unit = find_unit(word);
		else
			return expected(parser, "one unit such as kg, or %s after = or +",
					"stable, net, minus, over, under or skip");
	}

	return true;
}

static bool parse_text(struct parser *parser, struct field text, struct choice *choice)
{
	struct picture *picture = parser->picture;

	for (choice->text = picture->num_bytes; field_len(text); choice->len++)
		if (!take_byte(parser, &text, &picture->bytes[picture->num_bytes++]))
			return false;

	return true;
}

static bool parse_mask(struct parser *parser, struct field text, struct choice *choice)
{
	bool is_clear = take_text(&text, "!");
	int mask = number_in(text, 16);

	if (mask < 1 || mask > 0xff)
		return expected(parser, "a mask from 01 to ff, as in {bits:01=net|!08=stable}");
	choice->mask = mask;
	choice->bits = is_clear ? 0 : mask;

	return true;
}

static struct choice *new_choice(struct parser *parser, struct piece *piece)
{
	struct picture *picture = parser->picture;

	if (picture->num_choices == MAX_CHOICES) {
		expected(parser, "at most %d texts and masks in a frame", MAX_CHOICES);
		return NULL;
	}
	piece->count++;

	return &picture->choices[picture->num_choices++];
}

static bool parse_choices(struct parser *parser, struct field rest, struct piece *piece)
{
	do {
		struct field words = take_part(&rest, '|'), text = take_part(&words, '=');
		struct choice *choice = new_choice(parser, piece);

		if (!choice ||
		    !(piece->type == PIECE_BITS ? parse_mask : parse_text)(parser, text, choice))
			return false;
		if (piece->type == PIECE_BITS && !words.pos)
			return expected(parser, "= and its words after each mask");
		if (!parse_words(parser, words, choice))
			return false;
	} while (rest.pos);

	return true;
}

static bool parse_weight(struct parser *parser, struct field rest, struct piece *piece)
{
	int columns = number_in(take_part(&rest, ':'), 10);
	struct picture *picture = parser->picture;
	bool is_known = true;

	while (rest.pos) {
		struct field word = take_part(&rest, ':');

		if (is_word(word, "reversed") && !picture->is_reversed)
			picture->is_reversed = true;
		else if (is_word(word, "unsigned") && !picture->only_sign)
			picture->only_sign = ' ';
		else if (is_word(word, "plus") && !picture->only_sign)
			picture->only_sign = '+';
		else
			is_known = false;
	}
	if (columns < 1 || columns > MAX_WEIGHT_COLUMNS || !is_known)
		return expected(parser, "{weight:N} or {weight:N:reversed}, with N from 1 to %d%s",
				MAX_WEIGHT_COLUMNS, " and perhaps :unsigned or :plus");
	piece->len = columns;

	return true;
}

static bool parse_check(struct parser *parser, struct field rest, struct piece *piece)
{
	int kind = index_in(take_part(&rest, ':'), ledd_checksum_kinds, LEDD_CHECKSUM_KINDS);
	int form = index_in(take_part(&rest, ':'), ledd_checksum_forms, LEDD_CHECKSUM_FORMS);
	char spelt[LEDD_CHECKSUM_MAX_LEN];
	int start = 0;

	if (rest.pos)
		start = number_in(rest, 10);
	if (rest.pos && (take_text(&rest, "0x") || take_text(&rest, "0X")))
		start = number_in(rest, 16);
	if (start < 0 || start > 0xffff)
		return expected(parser, "a START from 0 to 0xffff in {check:KIND:FORM:START}");
	if (kind < 0 || form < 0)
		return expected(parser, "{check:KIND:FORM}: xor, sum, negsum or negsum7, then %s",
				"byte, hex, hex4, le16 or nibbles");
	parser->picture->checksum = (struct ledd_checksum){ kind, form, start };
	piece->len = ledd_checksum_spell(parser->picture->checksum, "", 0, spelt);

	return true;
}

/* What stands between two braces. */
static bool parse_braces(struct parser *parser, struct field inside, struct piece *piece)
{
	static const char *const names[NUM_PIECE_TYPES] = {
		[PIECE_TEXTS] = "{", [PIECE_BITS] = "bits", [PIECE_WEIGHT] = "weight",
		[PIECE_DECIMALS] = "decimals", [PIECE_ANY] = "any", [PIECE_OPEN] = "(",
		[PIECE_CLOSE] = ")", [PIECE_CHECK] = "check",
	};
	struct field rest = inside;
	int type = index_in(take_part(&rest, ':'), names, NUM_PIECE_TYPES);
	int count = number_in(rest, 10);

	piece->type = type < 0 ? PIECE_TEXTS : type;
	switch (piece->type) {
	case PIECE_BITS:
		piece->len = 1;
		return parse_choices(parser, rest, piece);
	case PIECE_WEIGHT:
		return parse_weight(parser, rest, piece);
	case PIECE_DECIMALS:
		piece->len = 1;
		parser->picture->max_decimals = rest.pos ? count : MAX_FRAME_DECIMALS;
		return parser->picture->max_decimals <= MAX_FRAME_DECIMALS ||
		       expected(parser, "{decimals}, or {decimals:N} with the highest digit");
	case PIECE_ANY:
		piece->len = count;
		return count > 0 || expected(parser, "{any:N}, with N from 1 to %d", MAX_FRAME_LEN);
	case PIECE_OPEN:
	case PIECE_CLOSE:
		return !rest.pos || expected(parser, "{(} or {)}");
	case PIECE_CHECK:
		return parse_check(parser, rest, piece);
	default:
		/* A lone text that says nothing needs no braces, so it is a misspelt name. */
		if (!memchr(inside.pos, '|', field_len(inside)) &&
		    !memchr(inside.pos, '=', field_len(inside)))
			return expected(parser, "weight, decimals, any, bits, check, (, ), %s",
					"or texts as in {G|N=net}");
		return parse_choices(parser, inside, piece);
	}
}

static bool take_piece(struct parser *parser, struct field *rest, struct piece *piece)
{
	const char *end = rest->pos + 1 + strcspn(rest->pos + 1, *rest->pos == '{' ? "{}" : "{");
	struct choice *choice;

	parser->subject = (struct field){ rest->pos, end + (*end == '}') };
	rest->pos = parser->subject.end;

	if (*parser->subject.pos != '{') {
		choice = new_choice(parser, piece);
		return choice && parse_text(parser, parser->subject, choice);
	}
	if (*end != '}')
		return expected(parser, "a closing }");

	return parse_braces(parser, (struct field){ parser->subject.pos + 1, end }, piece);
}

static bool is_in_its_place(struct parser *parser, enum piece_type type)
{
	const unsigned int *uses = parser->picture->uses;

	if (type == PIECE_TEXTS || type == PIECE_BITS || type == PIECE_ANY)
		return true;
	if (uses[type])
		return expected(parser, "only one such field in a frame");
	if ((type == PIECE_CLOSE && !uses[PIECE_OPEN]) ||
	    (type == PIECE_CHECK && uses[PIECE_OPEN] != uses[PIECE_CLOSE]))
		return expected(parser, "{(}, then {)}, and the checksum outside them");

	return true;
}

/* Digits and blanks can be a number's, which a doubled byte has pushed aside. */
static bool is_landmark(char byte)
{
	return !is_digit(byte) && byte != ' ' && byte != '.';
}

static bool has_landmark(const struct picture *picture, const struct choice *choice)
{
	for (unsigned int i = 0; i < choice->len; i++)
		if (is_landmark(picture->bytes[choice->text + i]))
			return true;

	return false;
}

/* Gives how many lengths the piece can have. */
static unsigned int measure_texts(struct picture *picture, const struct piece *piece)
{
	const struct choice *choices = &picture->choices[piece->first];
	unsigned int shortest = MAX_PICTURE_TEXT, longest = 0, lengths = 0;
	bool all_have_landmarks = true;

	for (unsigned int i = 0; i < piece->count; i++) {
		unsigned int same = 0;

		while (choices[same].len != choices[i].len)
			same++;
		lengths += same == i;
		shortest = choices[i].len < shortest ? choices[i].len : shortest;
		longest = choices[i].len > longest ? choices[i].len : longest;
		all_have_landmarks &= has_landmark(picture, &choices[i]);
	}
	picture->shortest += shortest;
	picture->longest += longest;
	picture->has_landmark |= all_have_landmarks;

	return lengths;
}

/* From the piece at @index inwards, by @step. */
static int end_byte(const struct picture *picture, int index, int step)
{
	const struct piece *piece = &picture->pieces[index];
	const struct choice *choice;
	char byte;

	while (piece->type == PIECE_OPEN || piece->type == PIECE_CLOSE)
		piece += step;
	choice = &picture->choices[piece->first];
	if (piece->type != PIECE_TEXTS || piece->count > 1 || !choice->len)
		return NO_BYTE;
	byte = picture->bytes[choice->text + (step > 0 ? 0 : choice->len - 1)];

	return is_landmark(byte) ? (unsigned char)byte : NO_BYTE;
}

static bool measure(struct parser *parser)
{
	struct picture *picture = parser->picture;
	const unsigned int *uses = picture->uses;
	unsigned int layouts = 1;

	for (unsigned int i = 0; i < picture->num_pieces && layouts <= MAX_LAYOUTS; i++) {
		const struct piece *piece = &picture->pieces[i];

		picture->shortest += piece->len;
		picture->longest += piece->len;
		if (piece->type == PIECE_TEXTS)
			layouts *= measure_texts(picture, piece);
	}

	parser->subject.end = parser->subject.pos;
	if (layouts > MAX_LAYOUTS)
		return expected(parser, "texts whose lengths combine in at most %d ways",
				MAX_LAYOUTS);
	if (!picture->shortest || picture->longest > MAX_FRAME_LEN)
		return expected(parser, "a frame of 1 to %d bytes", MAX_FRAME_LEN);
	if (uses[PIECE_OPEN] != uses[PIECE_CHECK] || uses[PIECE_CLOSE] != uses[PIECE_CHECK])
		return expected(parser, "all of {(}, {)} and {check:KIND:FORM}, or none");

	picture->opener = end_byte(picture, 0, 1);
	picture->closer = end_byte(picture, picture->num_pieces - 1, -1);

	return true;
}

bool picture_parse(struct picture *picture, const char *text, char fault[PICTURE_FAULT_SIZE])
{
	struct parser parser = { picture, { text, text }, fault };
	struct field rest = field_of(text);

	memset(picture, 0, sizeof(*picture));
	if (field_len(rest) > MAX_PICTURE_TEXT)
		return expected(&parser, "a picture of at most %d characters", MAX_PICTURE_TEXT);

	while (field_len(rest)) {
		struct piece piece = { .first = picture->num_choices };

		if (!take_piece(&parser, &rest, &piece) || !is_in_its_place(&parser, piece.type))
			return false;
		if (picture->num_pieces == MAX_PIECES)
			return expected(&parser, "at most %d fields and runs of fixed bytes",
					MAX_PIECES);
		picture->pieces[picture->num_pieces++] = piece;
		picture->uses[piece.type]++;
	}

	return measure(&parser);
}

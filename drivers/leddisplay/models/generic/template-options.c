// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a template from a display's options. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/compat.h"
#include "common/text.h"
#include "models/generic/template.h"

#define MAX_ADDRESS_DIGITS	3
#define MAX_HEX_DIGITS		2

/* What follows the % of each slot. */
static const char slot_letters[SLOTS + 1] = "tcf()k";

/* An option's text, as far as it has been read. */
struct reader {
	const char *name;
	const char *pos;
	u8 address;
	struct ledd_reason *why;
};

static struct reader begin(const struct ledd_options *options, const char *name,
			   struct ledd_reason *why)
{
	const char *text = ledd_option_string(options, name) ?: "";

	return (struct reader){ name, strcasecmp(text, "none") ? text : "", options->address, why };
}

static bool is_in_numbers(u8 byte)
{
	return isdigit(byte) || byte == ' ' || byte == '-' || byte == '.';
}

/* Reads a character, \xNN, %Na or %Nh. Returns how many bytes that makes in @out. */
static int take_piece(struct reader *reader, char out[MAX_ADDRESS_DIGITS + 1])
{
	const char *at = reader->pos;
	int digits, len;

	if (*at != '\\' && *at != '%') {
		*out = *reader->pos++;
		return 1;
	}
	if (*at == '\\' && tolower(at[1]) == 'x' && at[2] && !hex2bin((u8 *)out, at + 2, 1)) {
		reader->pos += strlen("\\xNN");
		return 1;
	}

	digits = *at == '%' ? at[1] - '0' : 0;
	if (digits >= 1 && digits <= MAX_ADDRESS_DIGITS && tolower(at[2]) == 'a')
		len = scnprintf(out, MAX_ADDRESS_DIGITS + 1, "%0*u", digits, reader->address);
	else if (digits >= 1 && digits <= MAX_HEX_DIGITS && tolower(at[2]) == 'h')
		len = scnprintf(out, MAX_ADDRESS_DIGITS + 1, "%0*X", digits, reader->address);
	else
		return ledd_fail(reader->why, -EINVAL,
				 "in %s, a backslash starts \\xNN for any byte, and %% starts %%1a to %%3a, %%1h or %%2h, or in a frame one of %%t %%c %%f %%( %%) %%k",
				 reader->name);
	if (len != digits)
		return ledd_fail(reader->why, -ERANGE,
				 "the address has more digits than %s gives it", reader->name);

	reader->pos += strlen("%Na");
	return len;
}

/* Adds the next piece to the *@len @bytes, of which the option may give those from @from on. */
static int add_piece(struct reader *reader, u8 *bytes, u8 *len, unsigned int from,
		     unsigned int most)
{
	char piece[MAX_ADDRESS_DIGITS + 1];
	int count = take_piece(reader, piece);

	if (count < 0)
		return count;
	if (*len + count > from + most)
		return ledd_fail(reader->why, -ERANGE, "%s is longer than %u bytes", reader->name,
				 most);

	memcpy(bytes + *len, piece, count);
	*len += count;
	return 0;
}

static int take_token(struct reader *reader, char until, struct ledd_token *token)
{
	int err = 0;

	while (!err && *reader->pos && *reader->pos != until)
		err = add_piece(reader, token->bytes, &token->len, 0, sizeof(token->bytes));

	return err;
}

static int read_token(struct reader reader, struct ledd_token *token)
{
	return take_token(&reader, '\0', token);
}

static int add_slot(struct ledd_template *template, enum template_slot kind,
		    struct ledd_reason *why)
{
	if (template_has(template, kind))
		return ledd_fail(why, -EINVAL, "the frame has %%%c twice", slot_letters[kind]);

	template->slots[template->slot_count].kind = kind;
	template->slots[template->slot_count++].at = template->len;
	return 0;
}

static int read_pieces(struct ledd_template *template, struct reader reader, unsigned int most)
{
	unsigned int from = template->len;
	int err = 0;

	while (!err && *reader.pos) {
		const char *slot = *reader.pos != '%' ? NULL :
				   memchr(slot_letters, tolower(reader.pos[1]), SLOTS);

		if (slot) {
			err = add_slot(template, slot - slot_letters, reader.why);
			reader.pos += strlen("%t");
		} else {
			err = add_piece(&reader, template->bytes, &template->len, from, most);
		}
	}

	return err;
}

static unsigned int text_at(const struct ledd_template *template)
{
	return template->slots[template_find(template, SLOT_TEXT)].at;
}

static int read_short_form(struct ledd_template *template, struct reader prefix,
			   struct reader suffix)
{
	int err = read_pieces(template, prefix, LEDD_MAX_TOKEN) ?:
		  add_slot(template, SLOT_TEXT, prefix.why) ?:
		  read_pieces(template, suffix, LEDD_MAX_TOKEN);

	if (err)
		return err;

	if (template->len > text_at(template) && is_in_numbers(template->bytes[text_at(template)]))
		return ledd_fail(suffix.why, -EINVAL,
				 "suffix cannot start with a digit, a blank, '-' or '.', which numbers hold");

	return 0;
}

/* A letter or a digit is taken for part of an address or a word, and not for a marker. */
static void note_marker(struct ledd_template *template, u8 byte)
{
	if (!(isascii(byte) && isalpha(byte)) && !is_in_numbers(byte))
		__set_bit(byte, template->markers);
}

static int read_frame(struct ledd_template *template, const struct ledd_options *options,
		      struct ledd_reason *why)
{
	struct reader prefix = begin(options, "prefix", why);
	struct reader suffix = begin(options, "suffix", why);
	struct reader frame = begin(options, "frame", why);
	int err;

	if (!*frame.pos)
		return read_short_form(template, prefix, suffix);
	if (*prefix.pos || *suffix.pos)
		return ledd_fail(why, -EINVAL,
				 "frame stands in place of prefix and suffix; leave those out, or give them as none");

	err = read_pieces(template, frame, TEMPLATE_MAX_BYTES);
	if (err)
		return err;
	if (!template_has(template, SLOT_TEXT))
		return ledd_fail(why, -EINVAL, "frame needs %%t for the text");

	if (template->len > text_at(template))
		note_marker(template, template->bytes[template->len - 1]);
	return 0;
}

/* What starts the frame, what ends its text, and what the user names. */
static int read_markers(struct ledd_template *template, struct reader reader)
{
	unsigned int at = text_at(template), i;
	struct ledd_token reserved = { };
	int err = read_token(reader, &reserved);

	if (err)
		return err;

	for (i = 0; i < reserved.len; i++) {
		if (is_in_numbers(reserved.bytes[i]))
			return ledd_fail(reader.why, -EINVAL,
					 "reserved cannot have a digit, a blank, '-' or '.', which numbers hold");
		__set_bit(reserved.bytes[i], template->markers);
	}

	if (at)
		note_marker(template, *template->bytes);
	while (at < template->len && is_in_numbers(template->bytes[at]))
		at++;
	if (at < template->len)
		__set_bit(template->bytes[at], template->markers);

	return 0;
}

/* Returns how many codes there are, from @fewest to @most; 0 if the frame has no slot for them. */
static int read_codes(struct ledd_template *template, enum template_slot slot, struct reader reader,
		      struct ledd_token *codes, int fewest, int most)
{
	int count = 0, err;

	if (template_has(template, slot) != !!*reader.pos)
		return ledd_fail(reader.why, -EINVAL, "%s and %%%c in the frame need each other",
				 reader.name, slot_letters[slot]);
	if (!*reader.pos)
		return 0;

	while (count < most) {
		err = take_token(&reader, ':', &codes[count]);
		if (err)
			return err;
		if (codes[count].len)
			note_marker(template, *codes[count].bytes);
		count++;
		if (!*reader.pos && count >= fewest)
			return count;
		if (!*reader.pos++)
			break;
	}

	return ledd_fail(reader.why, -EINVAL, "%s has codes for %s, between colons", reader.name,
			 slot == SLOT_COLOR ? "red, green, yellow and perhaps default" :
					      "off and on");
}

static int read_colors(struct ledd_template *template, struct reader reader)
{
	struct ledd_token codes[TEMPLATE_COLORS] = { };
	int count = read_codes(template, SLOT_COLOR, reader, codes, TEMPLATE_COLORS - 1,
			       TEMPLATE_COLORS);

	memcpy(&template->colors[TEMPLATE_RED], codes, sizeof(codes) - sizeof(*codes));
	template->colors[TEMPLATE_DEFAULT] = codes[count == TEMPLATE_COLORS ? count - 1 : 0];

	return min(count, 0);
}

static int read_blinks(struct ledd_template *template, struct reader reader)
{
	int count = ARRAY_SIZE(template->blinks);

	count = read_codes(template, SLOT_BLINK, reader, template->blinks, count, count);

	return min(count, 0);
}

static int read_check(struct ledd_template *template, struct reader reader)
{
	int open = template_find(template, SLOT_OPEN), close = template_find(template, SLOT_CLOSE);
	int check = template_find(template, SLOT_CHECK), kind, form;
	char words[2 * sizeof("negsum7:nibbles:0xffff")], *rest = words;
	s64 start = 0;

	if (!*reader.pos && open < 0 && close < 0 && check < 0)
		return 0;
	if (!*reader.pos || open < 0 || close < open || check < 0 ||
	    (open < check && check < close))
		return ledd_fail(reader.why, -EINVAL,
				 "a checksum needs check=KIND:FORM, and in the frame %%( then %%), and %%k outside them");

	strscpy(words, reader.pos, sizeof(words));
	kind = ledd_text_choose("the KIND of check", ledd_checksum_kinds, strsep(&rest, ":"),
				reader.why);
	if (kind < 0)
		return kind;
	form = ledd_text_choose("the FORM of check", ledd_checksum_forms, strsep(&rest, ":") ?: "",
				reader.why);
	if (form < 0)
		return form;
	if (rest && (ledd_text_integer(rest, &start) || start < 0 || start > U16_MAX))
		return ledd_fail(reader.why, -EINVAL, "the START of check is from 0 to 0xffff");

	template->checksum = (struct ledd_checksum){ kind, form, start };
	return 0;
}

/* Its bytes are UTF-8 even as \xNN, which is how the file options spells them. */
static int take_character(struct reader *reader)
{
	struct ledd_token token = { };
	struct ledd_text text;
	int c = take_token(reader, '=', &token);

	if (c)
		return c;

	text = ledd_text((char *)token.bytes, token.len);
	c = token.len ? ledd_text_next(&text, reader->why) : -1;
	if (ledd_is_control(c) || c > U16_MAX || text.pos != text.end || !*reader->pos)
		return ledd_fail(reader->why, -EINVAL,
				 "char-map has pairs between colons, each a character, = and its bytes");

	reader->pos++;
	return c;
}

static int take_pair(struct ledd_template *template, struct reader *reader)
{
	struct template_map *map = &template->map;
	int c = take_character(reader), err, i;
	struct ledd_token code = { };

	if (c < 0)
		return c;
	err = take_token(reader, ':', &code);
	if (err)
		return err;

	if (!code.len || code.len > TEMPLATE_MAPPED_BYTES || map->count == TEMPLATE_MAX_MAPPED)
		return ledd_fail(reader->why, -ERANGE,
				 "char-map has up to %d characters, with 1 to %d bytes for each",
				 TEMPLATE_MAX_MAPPED, TEMPLATE_MAPPED_BYTES);
	if (template_map_find(map, c) >= 0)
		return ledd_fail(reader->why, -EINVAL, "char-map has U+%04X twice", c);
	for (i = 0; i < code.len; i++)
		if (test_bit(code.bytes[i], template->markers))
			return ledd_fail(reader->why, -EINVAL,
					 "char-map holds the frame's marker %02X", code.bytes[i]);

	map->codes[map->count].len = code.len;
	memcpy(map->codes[map->count].bytes, code.bytes, code.len);
	map->chars[map->count++] = c;
	map->is_whole |= c >= '0' && c <= '9';
	reader->pos += *reader->pos == ':';

	return 0;
}

/*
 * A display that takes other bytes for its digits does not know ASCII, and would light any other
 * character as random segments. It still has to be able to show every number, and dashes.
 */
static int read_map(struct ledd_template *template, struct reader reader)
{
	const struct template_map *map = &template->map;
	const char *needed;
	int err = 0;

	while (!err && *reader.pos)
		err = take_pair(template, &reader);

	for (needed = "0123456789- "; !err && *needed; needed++) {
		if (template_map_find(map, *needed) >= 0)
			continue;
		if (map->is_whole || template_map_has_code(map, *needed))
			err = ledd_fail(reader.why, -EINVAL,
					"with that char-map, every number and dashes need a code; it lacks '%c'",
					*needed);
	}

	return err;
}

/* Whether @piece is somewhere in the first @len bytes of @token. */
static bool holds(const struct ledd_token *token, int len, const struct ledd_token *piece)
{
	int at;

	for (at = 0; at + piece->len <= len; at++)
		if (!memcmp(token->bytes + at, piece->bytes, piece->len))
			return true;

	return false;
}

/* A frame that is a piece of the nak would be taken for its own echo, and leave the rest. */
static bool may_be_in_nak(const struct ledd_template *template)
{
	const struct ledd_token *nak = &template->nak;
	unsigned int i;

	for (i = 0; i < template->len; i++)
		if (!memchr(nak->bytes, template->bytes[i], nak->len))
			return false;

	return true;
}

/* A reply counts as soon as it is whole, so neither may be whole before the other is. */
static int check_replies(const struct ledd_template *template, struct ledd_reason *why)
{
	const struct ledd_token *ack = &template->ack, *nak = &template->nak;

	if (!nak->len)
		return 0;
	if (!ack->len)
		return ledd_fail(why, -EINVAL, "nak needs ack");
	if (holds(ack, ack->len, nak) || holds(nak, nak->len - 1, ack))
		return ledd_fail(why, -EINVAL,
				 "ack and nak cannot hold each other, but that nak may end in ack");
	if (holds(nak, nak->len, ack) && may_be_in_nak(template))
		return ledd_fail(why, -EINVAL, "the frame needs a fixed byte that nak lacks");

	return 0;
}

/* @template is zeroed. */
int ledd_template_read(struct ledd_template *template, const struct ledd_options *options,
		       struct ledd_reason *why)
{
	return read_frame(template, options, why) ?:
	       read_markers(template, begin(options, "reserved", why)) ?:
	       read_check(template, begin(options, "check", why)) ?:
	       read_colors(template, begin(options, "color-codes", why)) ?:
	       read_blinks(template, begin(options, "blink-codes", why)) ?:
	       read_map(template, begin(options, "char-map", why)) ?:
	       read_token(begin(options, "ack", why), &template->ack) ?:
	       read_token(begin(options, "nak", why), &template->nak) ?:
	       check_replies(template, why);
}

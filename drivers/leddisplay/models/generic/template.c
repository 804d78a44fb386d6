// SPDX-License-Identifier: GPL-2.0-or-later
/* What a template means for its display, and the frames that it gives. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "models/generic/template.h"

static_assert(TEMPLATE_MAX_BYTES + TEMPLATE_MAX_TEXT + 2 * LEDD_MAX_TOKEN + LEDD_CHECKSUM_MAX_LEN <=
	      LEDD_MAX_FRAME);

static bool is_ascii(const u8 *bytes, unsigned int len)
{
	while (len--)
		if (!isascii(bytes[len]))
			return false;

	return true;
}

static bool are_ascii(const struct ledd_token *tokens, unsigned int count)
{
	while (count--)
		if (!is_ascii(tokens[count].bytes, tokens[count].len))
			return false;

	return true;
}

static const char *what_needs_8_bits(const struct ledd_template *template)
{
	struct ledd_checksum checksum = template->checksum;
	unsigned int i;

	if (!is_ascii(template->bytes, template->len))
		return "a frame, prefix or suffix with a byte above 7F";
	if (!are_ascii(template->colors, ARRAY_SIZE(template->colors)) ||
	    !are_ascii(template->blinks, ARRAY_SIZE(template->blinks)) ||
	    !are_ascii(&template->ack, 1) || !are_ascii(&template->nak, 1))
		return "a code, ack or nak with a byte above 7F";
	if ((checksum.kind == LEDD_SUM || checksum.kind == LEDD_NEGSUM) &&
	    (checksum.form == LEDD_AS_BYTE || checksum.form == LEDD_AS_LE16))
		return "a sum that is sent as bytes";
	if (checksum.kind == LEDD_XOR && (checksum.start & 0x8080) &&
	    (checksum.form == LEDD_AS_BYTE || checksum.form == LEDD_AS_LE16))
		return "a checksum that starts above 7F";
	for (i = 0; i < template->map.count; i++)
		if (!is_ascii(template->map.codes[i].bytes, template->map.codes[i].len))
			return "a char-map with a byte above 7F";

	return NULL;
}

static void describe_markers(const struct ledd_template *template, struct ledd_markers *markers)
{
	unsigned int start_len = template->len, end_at = 0, i;

	for (i = 0; i < template->slot_count; i++) {
		if (template->slots[i].kind == SLOT_OPEN || template->slots[i].kind == SLOT_CLOSE)
			continue;
		end_at = template->slots[i].at;
		start_len = min(start_len, end_at);
	}

	*markers = (struct ledd_markers){
		.needs_8_bits = what_needs_8_bits(template),
		.lacks_start = !start_len,
		.lacks_checksum = !template_has(template, SLOT_CHECK),
		.lacks_address = !start_len || (start_len == 1 && *template->bytes < ' '),
		.start = template->bytes,
		.start_len = start_len,
	};
	for (i = end_at; i < template->len; i++)
		markers->end = markers->end << 8 | template->bytes[i];
}

int ledd_template_configure(struct ledd_template *template, struct ledd_unit *unit,
			    const struct ledd_options *options, struct ledd_reason *why)
{
	int err = ledd_template_read(template, options, why);

	if (err)
		return err;

	if (template->ack.len) {
		unit->framing = &ledd_acked;
		unit->timeout_ms = ledd_option(options, "timeout-ms") ?: LEDD_ACK_TIMEOUT_MS;
	} else if (ledd_option_is_set(options, "timeout-ms")) {
		return ledd_fail(why, -EINVAL, "timeout-ms needs ack");
	}

	unit->gap_ms = ledd_option(options, "gap-ms");
	if (template_has(template, SLOT_COLOR))
		unit->features |= LEDD_HAS_COLOR;
	if (template_has(template, SLOT_BLINK))
		unit->features |= LEDD_HAS_BLINK;
	describe_markers(template, &unit->markers);

	return 0;
}

static int index_in_map(const struct template_map *map, u8 byte)
{
	return isascii(byte) ? template_map_find(map, byte) : byte - 0x80;
}

int ledd_template_check(const struct ledd_template *template, const u8 *text, unsigned int len,
			struct ledd_reason *why)
{
	const struct template_map *map = &template->map;
	unsigned int bytes = 0;

	for (; len--; text++) {
		int index = index_in_map(map, *text);

		if (index < 0 && (map->is_whole || template_map_has_code(map, *text)))
			return ledd_fail(why, -EILSEQ, "char-map has no code for '%c'", *text);
		if (index < 0 && test_bit(*text, template->markers))
			return ledd_fail(why, -EILSEQ, "text holds the frame's marker %02X", *text);
		bytes += index < 0 ? 1 : map->codes[index].len;
	}
	if (bytes > TEMPLATE_MAX_TEXT)
		return ledd_fail(why, -ERANGE, "text takes %u bytes by char-map, a frame holds %d",
				 bytes, TEMPLATE_MAX_TEXT);

	return 0;
}

static void put_text(const struct template_map *map, const u8 *text, unsigned int len,
		     struct ledd_request *request)
{
	for (; len--; text++) {
		int index = index_in_map(map, *text);

		if (index < 0)
			ledd_request_put(request, text, 1);
		else
			ledd_request_put(request, map->codes[index].bytes, map->codes[index].len);
	}
}

void ledd_template_fill(const struct ledd_template *template,
			const struct template_filling *filling, struct ledd_request *request)
{
	const struct ledd_token *color = &template->colors[filling->color];
	const struct ledd_token *blink = &template->blinks[filling->blink];
	unsigned int places[SLOTS], copied = 0, i;
	u8 *bytes = request->bytes;

	request->len = 0;
	request->ack = template->ack;
	request->nak = template->nak;

	for (i = 0; i < template->slot_count; i++) {
		enum template_slot kind = template->slots[i].kind;

		ledd_request_put(request, template->bytes + copied, template->slots[i].at - copied);
		copied = template->slots[i].at;
		places[kind] = request->len;

		if (kind == SLOT_TEXT)
			put_text(&template->map, filling->text, filling->len, request);
		else if (kind == SLOT_COLOR)
			ledd_request_put(request, color->bytes, color->len);
		else if (kind == SLOT_BLINK)
			ledd_request_put(request, blink->bytes, blink->len);
		else if (kind == SLOT_CHECK)	/* only its room, since it may come first */
			request->len += ledd_checksum_spell(template->checksum, bytes, 0,
							    bytes + request->len);
	}
	ledd_request_put(request, template->bytes + copied, template->len - copied);

	if (template_has(template, SLOT_CHECK))
		ledd_checksum_spell(template->checksum, bytes + places[SLOT_OPEN],
				    places[SLOT_CLOSE] - places[SLOT_OPEN],
				    bytes + places[SLOT_CHECK]);
}

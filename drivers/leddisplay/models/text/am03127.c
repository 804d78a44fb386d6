// SPDX-License-Identifier: GPL-2.0-or-later
/* Amplus's AM03127 and its kin: page A of line 1, in tags between angle brackets. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/checksum.h"
#include "models/table.h"
#include "models/text/text-sign.h"

#define LEVELS		4

#define TAG_LEN		(sizeof("<Uxx>") - 1)
#define TEXT_ROOM	(LEDD_MAX_FRAME - sizeof("<IDxx><L1><PA><FA><MA><WC><FK><CB>xx<E>"))

struct am03127 {
	struct text_sign sign;
	char start[sizeof("<IDxx>")];
};

#define to_am03127(s)	container_of(s, struct am03127, sign)

/* The xx of <Uxx> for a character of ISO 8859-15, or -1. */
static int european_code(u8 latin9)
{
	switch (latin9) {
	case 0xa3:	/* pound */
		return 0x23;
	case 0xa4:	/* euro */
		return 0x00;
	case 0xb0:	/* degree, by a raised o */
		return 0x3a;
	case 0xb5:	/* micro */
		return 0x1a;
	case 0xd7:	/* the sign has other glyphs in these three places */
	case 0xd8:
	case 0xf7:
		return -1;
	default:
		return latin9 >= 0xc0 ? latin9 - 0x80 : -1;
	}
}

static bool am03127_has(const u8 *code, int len)
{
	return european_code(*code) >= 0;
}

static int am03127_configure(struct text_sign *sign, struct ledd_options *options,
			     struct ledd_reason *why)
{
	struct am03127 *am = to_am03127(sign);
	struct ledd_unit *unit = &sign->unit;

	/* Address 0 reaches every sign, and none answers. */
	if (!unit->address)
		unit->framing = &ledd_one_way;
	unit->timeout_ms = ledd_option(options, "timeout-ms") ?: LEDD_ACK_TIMEOUT_MS;
	unit->gap_ms = ledd_option(options, "gap-ms");
	unit->features |= LEDD_HAS_COLOR | LEDD_HAS_BLINK;
	unit->num_chars = TEXT_MAX_BYTES;
	unit->markers.start = (const u8 *)am->start;
	unit->markers.start_len = scnprintf(am->start, sizeof(am->start), "<ID%02X>",
					    unit->address);
	unit->markers.end = 'E' << 8 | '>';
	unit->markers.lacks_address = !unit->address;
	sign->max_brightness = LEVELS;
	sign->is_sparing = true;

	return 0;
}

static int am03127_check(const struct text_sign *sign, const u8 *text, unsigned int len,
			 struct ledd_reason *why)
{
	return ledd_text_sign_refuse(text, len, "<>", why) ?:
	       ledd_text_sign_fit(text, len, TAG_LEN, TEXT_ROOM, why);
}

static void begin(const struct text_sign *sign, struct ledd_request *request)
{
	request->len = 0;
	request->ack = LEDD_TOKEN("ACK");
	request->nak = LEDD_TOKEN("NACK");
	ledd_request_print(request, "%s", to_am03127(sign)->start);
}

static void end(const struct text_sign *sign, struct ledd_request *request)
{
	unsigned int from = sign->unit.markers.start_len;

	request->len += ledd_checksum_spell((struct ledd_checksum){ LEDD_XOR, LEDD_AS_HEX },
					    request->bytes + from, request->len - from,
					    request->bytes + request->len);
	ledd_request_print(request, "<E>");
}

static void am03127_encode(const struct text_sign *sign, const struct text_face *face,
			   struct ledd_request *request)
{
	static const char *const colors[TEXT_COLORS] = { "", "<CB>", "<CE>", "<CJ>" };
	unsigned int i;

	/* It scrolls in and out (E), or appears at once (A) and is held (K). */
	begin(sign, request);
	ledd_request_print(request, "<L1><PA><F%c><M%c><WC><F%c>%s", face->scrolls ? 'E' : 'A',
			   face->blink ? 'B' : 'A', face->scrolls ? 'E' : 'K', colors[face->color]);
	for (i = 0; i < face->len; i++)
		if (isascii(face->text[i]))
			ledd_request_put(request, &face->text[i], 1);
		else
			ledd_request_print(request, "<U%02X>", european_code(face->text[i]));
	/* The manual does not say that a page may be empty. */
	if (!face->len)
		ledd_request_print(request, " ");
	end(sign, request);
}

static void am03127_encode_level(const struct text_sign *sign, u8 level,
				 struct ledd_request *request)
{
	begin(sign, request);
	ledd_request_print(request, "<B%c>", 'A' + LEVELS - level);
	end(sign, request);
}

static const struct text_protocol am03127_protocol = {
	.charset = { .has = am03127_has },
	.configure = am03127_configure,
	.check = am03127_check,
	.encode = am03127_encode,
	.encode_level = am03127_encode_level,
};

static const struct ledd_option am03127_options[] = {
	{ TEXT_COLUMNS_OPTION, .preset = "13" },
	{ LEDD_TIMEOUT_OPTION },
	{ LEDD_GAP_OPTION },
	{ }
};

const struct ledd_model ledd_am03127 = {
	TEXT_MODEL(struct am03127, &am03127_protocol),
	.compatible = "am03127",
	.summary = "Amplus AM03127 text signs, also sold by Maplin",
	.line = { 9600, { 8, 'N', 1 } },
	.framing = &ledd_acked,
	.options = LEDD_OPTIONS(am03127_options),
	.presets = (const char *const[]){ "refresh-ms", "0", NULL },
	.charset = "iso8859-15",
};

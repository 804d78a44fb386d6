// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Adaptive's Alpha and BetaBrite signs. Text goes to the priority file, which hides the
 * owner's files and harms none, but blinks at each write. With the flag erase it goes
 * to a STRING file, which does not blink, and which needs the sign's memory set up anew.
 */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "common/checksum.h"
#include "models/table.h"
#include "models/text/text-sign.h"

/* The sign finds the speed from these. */
#define WAKE_NULS	5
#define SOH		"\001"
#define STX		"\002"
#define ETX		"\003"
#define EOT		"\004"
#define BLINK_ON	"\0071"
#define EXTENDED	"\010"	/* and the character's code less 60h, which 7 bits can carry */
#define CALL_STRING	"\020"
#define MIDDLE_LINE	"\033 "	/* and a mode */
#define COLOR		"\034"
#define FIXED_WIDTH	"\0361"

#define MODE_SCROLL	'a'
#define MODE_HOLD	'b'
#define EXTENDED_BASE	0x20

/* Either file has 125 bytes, and one more would empty a STRING. */
#define TEXT_ROOM	(125 - (sizeof(MIDDLE_LINE "b" COLOR "1" BLINK_ON) - 1))

/* A real sign has lost what it was sent sooner after these. */
#define ERASE_MS	2000
#define ALLOCATE_MS	10000

#define REFRESH_MS	1000
#define ASK_TIMEOUT_MS	250

/* In the error byte: a bad command or label, as that of a STRING which is not there. */
#define BAD_LABEL	BIT(5)
/* The first may be left over from before the set-up. */
#define ENOUGH_DOUBTS	2

enum step { RELEASE, ERASE, ALLOCATE, WRITE_CALLER, PLAY_CALLER, READY };

/**
 * struct alpha - the unit
 * @sign: what all text signs have
 * @start: of its frames
 * @uses_string: it has the flag erase. The rest is only for that.
 * @step: the next one of the set-up
 * @has_string: the sign has said so since then
 * @caller_scrolls: the mode of the TEXT file that calls the STRING
 * @may_lack_caller: the last frame with that file may have been lost
 * @ask_ms: how often to ask whether the set-up is still there; 0 for never
 * @ask_at: when that is due next
 * @is_asking: in this round
 * @doubts: answers in a row that said no
 */
struct alpha {
	struct text_sign sign;
	char start[WAKE_NULS + sizeof(SOH "Zxx")];
	bool uses_string;
	u8 step;
	bool has_string;
	bool caller_scrolls;
	bool may_lack_caller;
	u32 ask_ms;
	ktime_t ask_at;
	bool is_asking;
	u8 doubts;
};

#define to_alpha(s)	container_of(s, struct alpha, sign)

/* The sign's 80h to A9h in ISO 8859-15, which lacks the peseta and the florin. */
static const u8 extended[] = {
	0xc7, 0xfc, 0xe9, 0xe2, 0xe4, 0xe0, 0xe5, 0xe7, 0xea, 0xeb, 0xe8, 0xef, 0xee, 0xec,
	0xc4, 0xc5, 0xc9, 0xe6, 0xc6, 0xf4, 0xf6, 0xf2, 0xfb, 0xf9, 0xff, 0xd6, 0xdc, 0xa2,
	0xa3, 0xa5, 0x00, 0x00, 0xe1, 0xed, 0xf3, 0xfa, 0xf1, 0xd1, 0xaa, 0xba, 0xbf, 0xb0,
};

/* What follows EXTENDED for that character, or 0. */
static u8 extended_code(u8 latin9)
{
	const u8 *found = memchr(extended, latin9, sizeof(extended));

	return found ? EXTENDED_BASE + (found - extended) : 0;
}

static bool alpha_has(const u8 *code, int len)
{
	return !isascii(*code) && extended_code(*code);
}

static int alpha_configure(struct text_sign *sign, struct ledd_options *options,
			   struct ledd_reason *why)
{
	struct alpha *alpha = to_alpha(sign);
	struct ledd_unit *unit = &sign->unit;

	alpha->uses_string = ledd_option(options, "erase");
	alpha->ask_ms = ledd_option(options, "ask-ms");
	scnprintf(alpha->start + WAKE_NULS, sizeof(alpha->start) - WAKE_NULS, SOH "Z%02X",
		  unit->address);
	ledd_option_or(options, "refresh-ms", alpha->uses_string ? REFRESH_MS : 0);

	unit->timeout_ms = ledd_option(options, "timeout-ms") ?: ASK_TIMEOUT_MS;
	unit->gap_ms = ledd_option(options, "gap-ms");
	unit->features |= LEDD_HAS_COLOR | LEDD_HAS_BLINK;
	unit->num_chars = TEXT_ROOM;
	unit->markers = (struct ledd_markers){
		.start = (const u8 *)alpha->start,
		.start_len = sizeof(alpha->start) - 1,
		.end = EOT[0],
		.lacks_address = !unit->address,
	};
	sign->is_sparing = !alpha->uses_string;

	return 0;
}

/* The tilde's code is a half space. */
static int alpha_check(const struct text_sign *sign, const u8 *text, unsigned int len,
		       struct ledd_reason *why)
{
	return ledd_text_sign_refuse(text, len, "~", why) ?:
	       ledd_text_sign_fit(text, len, strlen(EXTENDED "x"), TEXT_ROOM, why);
}

static void begin(const struct text_sign *sign, const char *command, struct ledd_request *request)
{
	request->len = 0;
	ledd_request_put(request, sign->unit.markers.start, sign->unit.markers.start_len);
	ledd_request_print(request, STX "%s", command);
}

static void end(const struct text_sign *sign, struct ledd_request *request)
{
	unsigned int from = sign->unit.markers.start_len;

	ledd_request_print(request, ETX);
	request->len += ledd_checksum_spell((struct ledd_checksum){ LEDD_SUM, LEDD_AS_HEX4 },
					    request->bytes + from, request->len - from,
					    request->bytes + request->len);
	ledd_request_print(request, EOT);
}

static void put_mode(bool scrolls, struct ledd_request *request)
{
	ledd_request_print(request, MIDDLE_LINE "%c", scrolls ? MODE_SCROLL : MODE_HOLD);
}

static void alpha_encode(const struct text_sign *sign, const struct text_face *face,
			 struct ledd_request *request)
{
	unsigned int i;

	if (to_alpha(sign)->uses_string) {
		begin(sign, "Ga", request);
	} else {
		begin(sign, "A0", request);
		put_mode(face->scrolls, request);
	}

	if (face->color != TEXT_DEFAULT)
		ledd_request_print(request, COLOR "%u", face->color);
	if (face->blink)
		ledd_request_print(request, BLINK_ON);
	for (i = 0; i < face->len; i++)
		if (isascii(face->text[i]))
			ledd_request_put(request, &face->text[i], 1);
		else
			ledd_request_print(request, EXTENDED "%c", extended_code(face->text[i]));
	end(sign, request);
}

/* Only a write to the STRING can have set the bit, so one must lie between two questions. */
static void alpha_begin_upkeep(struct text_sign *sign, ktime_t now)
{
	struct alpha *alpha = to_alpha(sign);

	alpha->is_asking = alpha->ask_ms && alpha->step == READY && sign->holds_face &&
			   (now >= alpha->ask_at || alpha->doubts);
	if (alpha->is_asking || alpha->step != READY)
		alpha->ask_at = ktime_add_ms(now, alpha->ask_ms);
}

static void encode_caller(const struct text_sign *sign, struct ledd_request *request)
{
	begin(sign, "AA", request);
	put_mode(sign->face.scrolls, request);
	ledd_request_print(request, FIXED_WIDTH CALL_STRING "a");
}

/* A long text must never be held, since it would stand cut. So a short one goes in first. */
static bool is_caller_due(const struct alpha *alpha)
{
	const struct text_sign *sign = &alpha->sign;

	return (alpha->may_lack_caller || alpha->caller_scrolls != sign->face.scrolls) &&
	       (sign->face.scrolls || sign->has_sent_face);
}

static bool alpha_next_upkeep(const struct text_sign *sign, const struct ledd_pass *pass,
			      struct ledd_request *request)
{
	const struct alpha *alpha = to_alpha(sign);

	if (!alpha->uses_string)
		return false;

	/* Dashes go ahead of the upkeep, so the text's pass runs what is left of the set-up. */
	if (pass->part == TEXT_PART && alpha->step == READY) {
		if (!is_caller_due(alpha))
			return false;
		encode_caller(sign, request);
	} else if (alpha->is_asking) {
		begin(sign, "F*", request);
		request->framing = &ledd_alpha_ask;
	} else if (alpha->step == RELEASE) {
		/* The priority file hides all others, and no source says that an erase ends it. */
		begin(sign, "A0", request);
	} else if (alpha->step == ERASE) {
		begin(sign, "E$", request);
		request->rest_ms = ERASE_MS;
	} else if (alpha->step == ALLOCATE) {
		/* TEXT file A of 256 bytes, which always plays, and STRING file a of 125. */
		begin(sign, "E$AAU0100FFFFaBL007D0000", request);
		request->rest_ms = ALLOCATE_MS;
	} else if (alpha->step == WRITE_CALLER) {
		encode_caller(sign, request);
	} else if (alpha->step == PLAY_CALLER) {
		begin(sign, "E.SUA", request);
	} else {
		return false;
	}

	end(sign, request);
	return true;
}

/* Silence says nothing: the sign may be off, or have no wire to answer on. */
static void take_answer(struct alpha *alpha, const struct ledd_reply *reply)
{
	bool is_missing = reply->verdict == LEDD_TAKEN && (reply->pdu[0] & BAD_LABEL);

	alpha->is_asking = false;
	alpha->sign.holds_face = false;
	if (reply->verdict == LEDD_TAKEN)
		alpha->has_string = !is_missing;
	alpha->doubts = is_missing ? alpha->doubts + 1 : 0;
	if (alpha->doubts < ENOUGH_DOUBTS)
		return;

	alpha->doubts = 0;
	alpha->step = RELEASE;
}

static void alpha_upkeep_done(struct text_sign *sign, const struct ledd_pass *pass,
			      const struct ledd_reply *reply)
{
	struct alpha *alpha = to_alpha(sign);

	if (pass->part == TEXT_UPKEEP_PART && alpha->is_asking) {
		take_answer(alpha, reply);
	} else if (reply->verdict == LEDD_TAKEN) {
		if (alpha->step == READY || alpha->step == WRITE_CALLER) {
			alpha->caller_scrolls = sign->face.scrolls;
			alpha->may_lack_caller = false;
		}
		alpha->step += alpha->step != READY;
	}
}

static void alpha_forget_upkeep(struct text_sign *sign)
{
	struct alpha *alpha = to_alpha(sign);

	alpha->may_lack_caller = true;
	if (!alpha->has_string)
		alpha->step = RELEASE;
}

static const struct text_protocol alpha_protocol = {
	.charset = { .has = alpha_has },
	.configure = alpha_configure,
	.check = alpha_check,
	.encode = alpha_encode,
	.begin_upkeep = alpha_begin_upkeep,
	.next_upkeep = alpha_next_upkeep,
	.upkeep_done = alpha_upkeep_done,
	.forget_upkeep = alpha_forget_upkeep,
};

static const struct ledd_option alpha_options[] = {
	{ TEXT_COLUMNS_OPTION, .preset = "13" },
	{ "erase", .preset = "off", .flag = true },
	{ "ask-ms", .preset = "10000", .max = S32_MAX },
	{ LEDD_TIMEOUT_OPTION },
	{ LEDD_GAP_OPTION, .preset = "250" },
	{ }
};

const struct ledd_model ledd_alpha = {
	TEXT_MODEL(struct alpha, &alpha_protocol),
	.compatible = "alpha",
	.summary = "Adaptive's Alpha and BetaBrite text signs",
	.line = { 9600, { 8, 'N', 1 } },
	.framing = &ledd_one_way,
	.options = LEDD_OPTIONS(alpha_options),
	/* It follows from erase. */
	.presets = (const char *const[]){ "refresh-ms", NULL, NULL },
	.charset = "iso8859-15",
};

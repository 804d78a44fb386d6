// SPDX-License-Identifier: GPL-2.0
/*
 * Text signs from their options to their replies. The input is a model, its options, a text,
 * and then any bytes in any pieces, with echoes, sound replies and silences between.
 */
#include "input.h"
#include "link/receiver.h"
#include "models/table.h"
#include "models/unit.h"

enum step { RAW_BYTES, SOUND_REPLY, ECHO, SILENCE, NOT_SENT_YET, STEPS };

/* The input's options follow these, so that most inputs come as far as a frame. */
static const char *const lines[] = {
	"generic-text 1 num-chars=128 frame=",
	"generic-text 26 num-chars=20 ack=ACK nak=NACK frame=%t",
	"generic-text 1 num-chars=9 check=sum:le16 color-codes=:G:<Y> ack=\\x06 frame=%k%(%c%t%)",
	"generic-ascii 1 digits=4 ack=OK prefix=",
	"am03127 1 ", "onbon-bx 1 width=64 height=16 ", "onbon-bx 90 width=4096 height=165 ",
	"alpha 1 erase ask-ms=1 ",
};

static u8 stream[1 << 18];
static size_t stream_len, echo_len;

static void heard(struct ledd_receiver *rx, enum ledd_heard what, const u8 *bytes, size_t len)
{
}

static void feed(struct ledd_receiver *rx, const u8 *bytes, size_t len)
{
	memcpy(stream + stream_len, bytes, len);
	stream_len += len;
	ledd_receiver_feed(rx, bytes, len);
}

static size_t onbon_reply(u8 address, const u8 *body, size_t body_len, u8 *out)
{
	u8 plain[2 * U8_MAX] = { 0, 0x80, address, [10] = 0xfe, 2, body_len };
	size_t len = 14 + body_len, count = 0;

	memcpy(plain + 14, body, body_len);
	put_unaligned_le16(crc16(0, plain, len), plain + len);
	out[count++] = 0xa5;
	for (size_t i = 0; i < len + 2; i++) {
		bool is_marker = plain[i] == 0xa5 || plain[i] == 0x5a;

		out[count++] = plain[i] + is_marker;
		if (is_marker || plain[i] == 0xa6 || plain[i] == 0x5b)
			out[count++] = 1 + is_marker;
	}
	out[count++] = 0x5a;

	return count;
}

static size_t alpha_reply(u8 errors, u8 *out)
{
	return sprintf((char *)out, "\001000\002E*%c\003%04X\004", errors, 0x74 + errors);
}

static size_t sound_reply(const struct ledd_request *sent, struct input *input, u8 len, u8 *out)
{
	const struct ledd_token *token = len & 1 ? &sent->nak : &sent->ack;
	u8 body[U8_MAX];

	if (sent->framing == &ledd_onbon)
		return onbon_reply(take_byte(input), body, take_bytes(input, body, len % 64), out);
	if (sent->framing == &ledd_alpha_ask)
		return alpha_reply(len, out);

	memcpy(out, token->bytes, token->len);
	return token->len;
}

static bool was_on_wire(const void *bytes, size_t len)
{
	return memmem(stream, stream_len, bytes, len);
}

static void check_reply(struct ledd_receiver *rx)
{
	const struct ledd_request *sent = &rx->sent;
	struct ledd_reply *reply = &rx->reply;
	struct ledd_reason why;
	u8 bytes[32];

	sent->framing->judge(sent, reply);
	if (reply->verdict != LEDD_TAKEN)
		sent->framing->explain(reply, &why);

	/* Whole echoes alone never make a reply, whatever the text. */
	assert(stream_len > echo_len ||
	       (sent->framing == &ledd_acked && sent->len <= LEDD_MAX_TOKEN));
	if (sent->framing == &ledd_alpha_ask)
		assert(was_on_wire(bytes, alpha_reply(reply->pdu[0], bytes)));
	else if (sent->framing == &ledd_onbon)
		assert(was_on_wire("\xa5\x00\x80", 3) && reply->len >= 3 && reply->pdu[0] == 0xa0 &&
		       (reply->verdict == LEDD_TAKEN) == !(reply->pdu[1] | reply->pdu[2]));
	else if (reply->verdict == LEDD_TAKEN)
		assert(was_on_wire(sent->ack.bytes, sent->ack.len));
	else
		assert(was_on_wire(sent->nak.bytes, sent->nak.len));
}

/* However it is cut up. */
static void check_nak(const struct ledd_request *request, size_t cut)
{
	struct ledd_receiver rx = { .heard = heard, .sent.framing = &ledd_one_way };

	cut %= request->nak.len;
	ledd_receiver_expect(&rx, request);
	ledd_receiver_feed(&rx, request->nak.bytes, cut);
	ledd_receiver_silence(&rx);
	ledd_receiver_feed(&rx, request->nak.bytes + cut, request->nak.len - cut);
	ledd_receiver_silence(&rx);
	if (rx.found == LEDD_REPLY) {
		ledd_acked.judge(request, &rx.reply);
		assert(rx.reply.verdict == LEDD_DAMAGED);
	}
}

static void listen_after(const struct ledd_request *request, struct input *input)
{
	struct ledd_receiver rx = { .heard = heard, .sent.framing = &ledd_one_way };
	u8 bytes[4 * U8_MAX], flags = take_byte(input);

	stream_len = 0;
	echo_len = 0;
	rx.rule_out_echo = flags & 1;
	ledd_receiver_expect(&rx, request);
	assert(rx.sent.len <= LEDD_MAX_FRAME);
	if (request->framing == &ledd_acked && request->nak.len)
		check_nak(request, flags >> 1);

	while (input->left) {
		enum step step = take_byte(input) % STEPS;
		size_t len = take_byte(input);

		if (step == RAW_BYTES) {
			feed(&rx, bytes, take_bytes(input, bytes, len));
		} else if (step == SOUND_REPLY) {
			feed(&rx, bytes, sound_reply(request, input, len, bytes));
		} else if (step == ECHO) {
			len = min(len, rx.sent.len);
			echo_len += rx.echoed ? 0 : rx.sent.len;
			feed(&rx, rx.sent.bytes, len);
			feed(&rx, rx.sent.bytes + len, rx.sent.len - len);
		} else if (step == NOT_SENT_YET) {
			ledd_receiver_not_sent_yet(&rx);
		} else {
			ledd_receiver_silence(&rx);
		}
	}
	ledd_receiver_silence(&rx);

	if (rx.found == LEDD_REPLY)
		check_reply(&rx);
}

/* Every frame is taken, up to the first that has a reply. An Alpha's comes in the second round. */
static void send_until_answered(struct ledd_unit *unit, struct ledd_state *state,
				struct input *input)
{
	const struct ledd_model_ops *ops = unit->model->ops;
	struct ledd_reason why;

	for (unsigned int i = 0; i < 2 * unit->parts; i++) {
		const struct ledd_pass pass = { state, i % unit->parts };
		struct ledd_request request = { unit->framing, unit->address };

		ops->begin(unit, &pass, false, i * NSEC_PER_SEC);
		while (ops->next(unit, &pass, &request, &why) > 0) {
			assert(request.len <= LEDD_MAX_FRAME);
			if (ledd_is_answered(request.framing, request.address)) {
				listen_after(&request, input);
				return;
			}
			ops->done(unit, &pass, &(struct ledd_reply){ LEDD_TAKEN });
		}
	}
}

/* Any character beyond ASCII has a code, and many of those need an escape. */
static int to_code(wchar_t c, u8 *out, int room)
{
	*out = c > U8_MAX ? 0xa5 : c;
	out[1] = c | 0x80;

	return c > U8_MAX ? 2 : 1;
}

static void show(struct ledd_unit *unit, struct ledd_state *state, struct input *input)
{
	static struct nls_table charset = { to_code };
	struct ledd_item item = { ledd_text_property(unit) };
	struct ledd_change change = { &item, 1 };
	size_t len;
	char *text = take_line(input, &len);

	unit->nls = unit->model->charset ? &charset : NULL;
	state->standing[0][LEDD_COLOR] = take_byte(input) % 5;
	state->standing[0][LEDD_BLINK] = take_byte(input) % 3;
	if (!ledd_value_parse(item.prop, text, len, &item.value, &change.why) &&
	    !ledd_unit_apply(unit, state, &change))
		send_until_answered(unit, state, input);
	free(text);
}

int fuzz_one_input(const u8 *data, size_t size)
{
	struct input input = { data, size };
	const char *start = lines[take_byte(&input) % ARRAY_SIZE(lines)];
	struct ledd_options options;
	struct ledd_reason why;
	char *words, *line;
	size_t len;

	words = take_line(&input, &len);
	assert(asprintf(&line, "%s%s", start, words) > 0);
	if (!ledd_options_parse(&options, line, &why)) {
		struct ledd_state *state = calloc(1, options.model->state_size);
		struct ledd_unit *unit = ledd_unit_new(&options, state, &why);

		if (!IS_ERR(unit)) {
			show(unit, state, &input);
			ledd_unit_free(unit);
		}
		free(state);
	}
	free(line);
	free(words);

	return 0;
}

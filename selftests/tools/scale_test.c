// SPDX-License-Identifier: GPL-2.0
/* The parsers of feed, byte by byte: scales' frames, rounding, and the guess at an input. */
#include <stdio.h>
#include <string.h>

#include "common/decimal.h"
#include "kselftest_harness.h"
#include "scale-listener.h"
#include "scales/guess.h"
#include "sources/parity.h"

TEST(each_frame_whole)
{
	for (const struct frame *frame = frames; frame->kind; frame++) {
		struct listener listener = listen_for(frame->kind, frame->reading);

		hear_pause(&listener);
		hear(&listener, frame->bytes, frame->len);
		hear_pause(&listener);
		/* Seven characters are as likely to be what is left of eight. */
		EXPECT_TRUE(has_read(&listener, frame, 0, strcmp(frame->bytes, "51.0700=") != 0));
		EXPECT_GE(1, listener.right);
	}
}

TEST(each_frame_joined_at_every_byte)
{
	for (const struct frame *frame = frames; frame->kind; frame++) {
		for (size_t cut = 1; cut < frame->len; cut++) {
			struct listener listener = listen_for(frame->kind, frame->reading);

			hear(&listener, frame->bytes + cut, frame->len - cut);
			hear_stream(&listener, frame);
			/* To plain, the end of a line may be another number of a ticket. */
			EXPECT_TRUE(has_read(&listener, frame, cut,
					     strcmp(frame->kind, "plain") ? 3 : 2));
		}
	}
}

TEST(each_frame_broken_off_at_every_byte)
{
	for (const struct frame *frame = frames; frame->kind; frame++) {
		for (size_t cut = 1; cut < frame->len * 2; cut++) {
			struct listener listener = listen_for(frame->kind, frame->reading);

			hear_pause(&listener);
			hear(&listener, frame->bytes, cut / 2);
			if (cut % 2)
				hear_pause(&listener);
			hear_stream(&listener, frame);
			EXPECT_TRUE(has_read(&listener, frame, cut / 2, 2));
		}
	}
}

/* As when a cable is pulled and put back: silence, and then the end of a frame. */
TEST(each_frame_resumed_at_every_byte)
{
	for (const struct frame *frame = frames; frame->kind; frame++) {
		struct listener listener = listen_for(frame->kind, frame->reading);

		/* The end of a line that is no reading has no earlier line to be measured by. */
		if (!*frame->reading && !strcmp(frame->kind, "plain"))
			continue;
		for (size_t cut = 1; cut < frame->len; cut++) {
			hear_stream(&listener, frame);
			hear(&listener, frame->bytes + cut, frame->len - cut);
			hear_pause(&listener);
			EXPECT_TRUE(has_read(&listener, frame, cut, cut));
		}
	}
}

TEST(each_frame_with_a_damaged_byte)
{
	for (const struct frame *frame = frames; frame->kind; frame++) {
		for (size_t at = 0; at < frame->len; at++) {
			struct listener listener = listen_for(frame->kind, frame->reading);

			hear_pause(&listener);
			hear(&listener, frame->bytes, at);
			hear(&listener, &(char){ DAMAGED_BYTE }, 1);
			hear(&listener, frame->bytes + at + 1, frame->len - at - 1);
			hear_stream(&listener, frame);
			EXPECT_TRUE(has_read(&listener, frame, at, 2));
		}
	}
}

TEST(no_kind_reads_another)
{
	for (const struct frame *frame = frames; frame->kind; frame++) {
		for (size_t i = 0; i < NUM_BUILT_IN; i++) {
			const char *name = built_in_kind(i)->name;
			struct listener listener = listen_for(name, "");

			if (strcmp(name, frame->kind) && !are_akin(name, frame->kind))
				hear_stream(&listener, frame);
			EXPECT_STREQ("", listener.last_wrong);
		}
	}
}

TEST(a_line_longer_than_the_window_is_no_weight)
{
	struct listener listener = listen_for("plain", "7");

	hear_text(&listener, "\n-");
	for (int i = 0; i < 100000; i++)
		hear_text(&listener, " ");
	hear_text(&listener, "5\n7\n7\n7\n");
	EXPECT_EQ(0, listener.wrong);
	EXPECT_EQ(1, listener.right);
}

TEST(a_programs_only_line_is_whole)
{
	struct listener listener = listen_for("plain", "12.5 kg");

	listener.scale.is_wire = false;
	hear_text(&listener, "12.5 kg\n");
	hear_pause(&listener);
	EXPECT_EQ(1, listener.right);

	hear_text(&listener, "1");
	hear_pause(&listener);
	hear_text(&listener, "2.5 kg\n");
	hear_pause(&listener);
	EXPECT_EQ(0, listener.wrong);
}

TEST(cas_takes_any_id_and_lamps)
{
	struct listener listener = listen_for("st-gs", "13.5 kg stable");
	char frame[] = "ST,GS,..,000013.5 kg\r\n";

	hear_text(&listener, frame);
	for (unsigned int pair = 0; pair <= 0xffff; pair++) {
		frame[6] = pair >> 8;
		frame[7] = pair;
		hear(&listener, frame, sizeof(frame) - 1);
	}
	EXPECT_STREQ("", listener.last_wrong);
	EXPECT_EQ(0x10000, listener.right);
}

TEST(toledo_checksum_of_any_value)
{
	bool seen[128] = { };

	/* The status bits that mean nothing here, and the tare, reach every sum. */
	for (int i = 0; i < 16 * 100; i++) {
		struct listener listener = listen_for("toledo", "15 kg stable");
		unsigned int sum = 0;
		char frame[32];
		int len = sprintf(frame, STX "%c0     15%06d\r", 2 | i % 16 << 3, i / 16);

		for (int at = 0; at < len; at++)
			sum -= frame[at];
		frame[len] = sum & 0x7f;
		seen[sum & 0x7f] = true;
		for (int times = 0; times < 3; times++)
			hear(&listener, frame, len + 1);
		hear_pause(&listener);
		ASSERT_EQ(2, listener.right);
	}
	EXPECT_EQ(NULL, memchr(seen, false, sizeof(seen)));
}

TEST(toledo_refuses_a_bad_checksum)
{
	static const char good[] = STX "*0     15     0\rA";
	char bad[] = STX "*0     16     0\r.";

	for (int byte = 0; byte < 128; byte++) {
		struct listener listener = listen_for("toledo", "15 kg stable");

		bad[17] = byte == 'A' - 1 ? 'A' : byte;
		hear(&listener, bad, 18);
		hear_text(&listener, good);
		hear_text(&listener, good);
		/* One that has lost its checksum, too. */
		hear(&listener, bad, 17);
		hear_text(&listener, good);
		EXPECT_EQ(0, listener.wrong);
		/* With an LF the first is a frame with no checksum, and so gives the shape. */
		EXPECT_EQ(byte == '\n' ? 3 : 2, listener.right);
	}
}

TEST(toledo_checksum_can_be_switched_off)
{
	struct listener listener = listen_for("toledo", "15 kg stable");

	hear_text(&listener, STX "*0     15     0\rA");
	hear_pause(&listener);
	for (int i = 0; i < 5; i++)
		hear_text(&listener, STX "*0     15     0\r");
	hear_pause(&listener);
	EXPECT_EQ(1 + 2, listener.right);
}

TEST(rounding)
{
	static const struct {
		const char *text;
		int decimals;
		const char *rounded;	/* NULL if it passes as it is */
	} cases[] = {
		{ "23.400000000000002", 1, "23.4" }, { "2.675", 2, "2.68" }, { "-2.5", 0, "-3" },
		{ "0.5", 0, "1" }, { "-0.04", 1, "0.0" }, { "-0", 0, "0" },
		{ "999.96", 1, "1000.0" },
		{ "7", 2, "7.00" }, { " +007,25 ", 1, "7.3" }, { "\ufeff\u2212.05", 1, "-0.1" },
		{ "1.2345E+3", 0, "1235" }, { "5e-3", 2, "0.01" }, { "1e3", 1, "1000.0" },
		{ "12.", 0, "12" }, { "0e99999999999999999999", 1, "0.0" },
		{ "9e-99999999999999999999", 1, "0.0" }, { "0.44999999999999999999999", 1, "0.4" },
		{ "12345678901234567890.5", 0, "12345678901234567891" },
		{ "1e99999999999999999999", 1 }, { "", 1 }, { "-", 1 }, { ".", 1 }, { "1e", 1 },
		{ "1e--1", 1 }, { "nan", 1 }, { "12.55 kg", 1 }, { "1.2.3", 1 }, { "0x10", 1 },
	};
	char rounded[ROUNDED_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i].rounded ?: cases[i].text,
			     round_decimal(cases[i].text, cases[i].decimals, rounded));
}

/* With @parity 'E' or 'O', as seven bits that are read as eight. */
static const char *guess_at(const char *bytes, size_t len, char parity, const char *expected)
{
	static char guess[GUESS_SIZE];
	struct sample sample = { };

	for (size_t i = 0; i < 1000; i++) {
		unsigned char byte = bytes[i % len];

		if (parity && __builtin_parity(byte) != (parity == 'O'))
			byte |= 0x80;
		sample_add(&sample, byte);
	}
	guess_input(&sample, scale_find_kind(expected), guess);

	return strstr(guess, "...; ") + strlen("...; ");
}

TEST(guesses)
{
	char advice[128];

	for (const struct frame *frame = frames; frame->kind; frame++) {
		if (!*frame->reading || memchr(frame->bytes, 0xe4, frame->len) ||
		    !strncmp(frame->kind, "yaohua-", 7))
			continue;
		sprintf(advice, "that looks like --scale %s, which reads ", frame->kind);
		EXPECT_NE(NULL, strstr(guess_at(frame->bytes, frame->len, 0, ""), advice));
		EXPECT_STREQ("bit 7 is set as in 7E1: try --format 7E1",
			     guess_at(frame->bytes, frame->len, 'E', frame->kind));
		sprintf(advice, "bit 7 is set as in 7O1: try --format 7O1 and --scale %s, which",
			frame->kind);
		EXPECT_NE(NULL, strstr(guess_at(frame->bytes, frame->len, 'O', ""), advice));
	}

	EXPECT_STREQ("that is sics, but a tare, a count or an error",
		     guess_at("S I\r\n", 5, 0, "sics"));
	EXPECT_NE(NULL, strstr(guess_at("Err 4\r\n", 7, 0, "plain"),
			       "no kind of scale sends that as a weight"));
	EXPECT_NE(NULL, strstr(guess_at("\xff\x80\x66\x98", 4, 0, "plain"), "check --baud"));
}

TEST(the_guess_picks_no_kind_that_misreads)
{
	static const char framed[] = STX "          1\r\n      18460\r\n          0\r\n" ETX;
	static const char brasil[] = STX "+p`000139000000\r";
	const char *both = guess_at("=0012.500", 9, 0, "yaohua");

	EXPECT_NE(NULL, strstr(both, "--scale yaohua-forward, which reads 12.500, or"));
	EXPECT_NE(NULL, strstr(both, "--scale yaohua-reversed, which reads 5.2100"));
	both = guess_at("=0012.50", 8, 0, "toledo");
	EXPECT_NE(NULL, strstr(both, "--scale yaohua-forward, which reads 12.50, or"));
	EXPECT_NE(NULL, strstr(both, "--scale yaohua-reversed, which reads 5.2100"));
	EXPECT_NE(NULL, strstr(guess_at(brasil, strlen(brasil), 0, "toledo"),
			       "like --scale toledo-brasil, which reads 13.9 kg stable: compare"));

	for (size_t i = 0; i < NUM_BUILT_IN; i++) {
		const char *guess = guess_at(framed, strlen(framed), 0, built_in_kind(i)->name);

		EXPECT_EQ(NULL, strstr(guess, "--scale"));
		EXPECT_NE(NULL, strstr(guess, "to describe it"));
	}
}

TEST(our_own_parity_finds_each_flipped_bit)
{
	/* A blank, then "1234", as a port at 8N1 gets them. */
	static const char words[2][6] = { "\xa0\xb1\xb2\x33\xb4", "\x20\x31\x32\xb3\x34" };

	for (int is_odd = 0; is_odd < 2; is_odd++) {
		struct parity parity = { is_odd };

		for (int i = 0; i < 5; i++)
			EXPECT_EQ(" 1234"[i], parity_check(&parity, words[is_odd][i]));
		for (int i = 0; i < 5 * 8; i++)
			EXPECT_EQ(DAMAGED_BYTE,
				  parity_check(&parity, words[is_odd][i / 8] ^ 1 << i % 8));
	}
}

TEST(ff_is_a_good_7f_under_even_parity)
{
	EXPECT_EQ(0x7f, parity_check(&(struct parity){ .is_odd = false }, '\xff'));
	EXPECT_EQ(DAMAGED_BYTE, parity_check(&(struct parity){ .is_odd = true }, '\xff'));
	EXPECT_STREQ("bit 7 is set as in 7E1: try --format 7E1",
		     guess_at(STX "*0   1006   100\r\177", 18, 'E', "toledo"));
}

TEST(a_port_with_no_wire_has_no_parity)
{
	struct parity parity = { .sends_bit = true };
	char requests[] = "WWWWW";

	/* Unanswered, it asks in both ways. After an answer, in that one's. */
	parity_add(&parity, requests, 1);
	parity_add(&parity, requests + 1, 1);
	EXPECT_EQ('1', parity_check(&parity, '1'));
	parity_add(&parity, requests + 2, 1);
	EXPECT_EQ('1', parity_check(&parity, '\xb1'));
	parity_add(&parity, requests + 3, 1);
	parity_add(&parity, requests + 4, 1);
	EXPECT_STREQ("\xd7WW\xd7\xd7", requests);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Scales' descriptions: what each field fits, what is refused, and the drafts. */
#include "kselftest_harness.h"
#include "scale-listener.h"
#include "scales/draft.h"

static struct scale_kind kind;

/* Gives the fault, or "". */
static const char *describe(const char *text)
{
	static struct description description;

	description = (struct description){ memset(&kind, 0, sizeof(kind)) };

	return description_parse(&description, text) ? "" : description.fault;
}

/* Every reading in @script, with a ';' after each. A '|' there is a pause. */
static const char *readings(const char *script)
{
	struct scale scale = { &kind, true };
	static char all[512];
	char *out = all;

	for (*out = '\0'; *script; script++) {
		char text[READING_TEXT_SIZE];
		struct reading reading;
		enum scale_result result = *script == '|' ? scale_pause(&scale, &reading) :
							    scale_take(&scale, *script, &reading);

		if (is_reading(result))
			out += sprintf(out, "%s;", reading_text(result, &reading, text));
	}

	return all;
}

#define EXPECT_READS(description, script, expected) do {	\
	ASSERT_STREQ("", describe(description));		\
	EXPECT_STREQ(expected, readings(script));		\
} while (0)

TEST(the_weights_columns)
{
	EXPECT_READS("frame = <{weight:6}>", "<  12.5><- 12,5><  -125><+00.50><-  0.0><   12.>",
		     "12.5;-12.5;-125;0.50;0.0;12;");
	EXPECT_READS("frame = <{weight:6}>", "<      ><12.5  ><1 2345><--1234><1.2.34>< 12.5>", "");
	EXPECT_READS("frame = <{WEIGHT:5:Reversed}>", "<5.21-><5.21 >", "-12.5;12.5;");
	EXPECT_READS("frame = <{weight:4}>\ndecimals = 3\nunit = LB", "<  12><12.5>",
		     "0.012 lb;12.5 lb;");
	EXPECT_READS("frame = <{weight:4}{decimals}>\ndecimals = 3", "<12341><12340><1.231><1234x>",
		     "123.4;1234;");
}

TEST(texts_and_bits)
{
	EXPECT_READS("frame = <{-=minus|}{weight:3}{kg=kg|k=t+net|}>\nunit = g",
		     "<-123kg><123k><123k><123><123><123x>", "-123 kg;123 t net;123 g;");
	EXPECT_READS("frame = <{bits:01=net|!08=stable|06=minus}{weight:1}>",
		     "<@1><A2><H3><B4><F5><\3776>",
		     "1 stable;2 stable net;3;4 stable;-5 stable;");
	EXPECT_READS("frame = \\x3d{any:2}{weight:1}\\x7B\\r\\n", "=\r\3777{\r\n", "7;");
}

TEST(range_outranks_skip_whatever_the_columns_hold)
{
	EXPECT_READS("frame = <{weight:2}{S=skip|-}{O=over|U=under|-}>",
		     "<^^SO><12SU><12S-><^^--><12-->", "over;under;12;");
	EXPECT_READS("frame = <T{any:2}>\nframe = <{any:1}{weight:2}>", "<T12><G34>", "34;");
}

TEST(checksums)
{
	/* Of "A129": the XOR is 7B, the sum DD, and 100h less that 23. */
	static const char *const cases[][2] = {
		{ "xor:byte", "{" }, { "xor:hex", "7B" }, { "xor:hex", "7b" },
		{ "xor:nibbles", "7;" }, { "sum:hex", "DD" }, { "sum:hex4", "00DD" },
		{ "negsum:byte", "#" }, { "negsum:hex4", "FF23" }, { "negsum:le16", "#\xff" },
		{ "negsum7:hex4", "0023" },
	};
	char text[64], script[64];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		sprintf(text, "frame = <{(}A{weight:3}{)}{check:%s}>", cases[i][0]);
		sprintf(script, "<A139%1$s><A129%1$s>", cases[i][1]);
		EXPECT_READS(text, script, "129;");
	}
	/* Of "zz9", whose sum is 12D. */
	EXPECT_READS("frame = <{check:sum:le16}{(}zz{weight:1}{)}>", "<-\001zz9><-\002zz9>", "9;");
	EXPECT_READS("frame = <{(}zz{weight:1}{)}{check:negsum7:byte}>", "<zz9S><zz9\xd3>", "9;");
}

TEST(an_end_that_is_not_fixed_must_touch)
{
	EXPECT_READS("frame = W{weight:3}", "W123W4556W789|W12|W345", "123;789;");
	EXPECT_READS("frame = {weight:3}\\r", "123\r4556\r789\r|234\r|1|345\r", "789;234;");
	EXPECT_READS("frame = {-=minus|}{weight:3}\\r", "|-123\r-|123\r", "-123;");
	EXPECT_READS("frame = \\x20{weight:3}\\r", "|  12\r  122\r", "12;");
	EXPECT_READS("frame = {weight:2}k{G|N=net}", "|12kG34kN556kG78kG|", "12;78;");
	/* Bare columns have only pauses to go by. */
	EXPECT_READS("frame = {weight:3}", "|123|456789|1234|", "123;");
}

TEST(another_length_counts_from_its_second_frame)
{
#define THREE	"frame = <{weight:3}>\nframe = <{weight:2}>\nframe = [{weight:3}]"
	EXPECT_READS(THREE, "<123><13><124>[125]<26><27><28>", "123;124;125;27;28;");
	EXPECT_READS(THREE "\nfixed-length = on", "<123><124><26><27><28><129>", "124;129;");
	EXPECT_READS("frame = <{-=minus|}{weight:4}>", "<-12.5><-12.5><12.5><-12.5>< 1.5>< 1.5>",
		     "-12.5;-12.5;-12.5;1.5;");
}

TEST(frames_that_no_kind_reads)
{
	EXPECT_READS("frame = \\x02{any:11}\\r\\n{weight:11}\\r\\n{any:11}\\r\\n\\x03",
		     STX "          1\r\n      18460\r\n          0\r\n" ETX, "18460;");
	EXPECT_READS("frame = \\x02   {weight:6}{any:6}\\r", STX "      460   460\r", "460;");
}

TEST(a_malformed_description_says_what_was_expected)
{
	static const char *const cases[][2] = {
		{ "frame = {weight:6", "expected a closing }, in '{weight:6'" },
		{ "frame = {weight:6{any:1}", "a closing }" },
		{ "frame = {weight}", "{weight:N} or" },
		{ "frame = {weight:25}", "from 1 to 24" },
		{ "frame = {weight:6:back}", "{weight:N:reversed}" },
		{ "frame = {wieght:6}", "expected weight, decimals" },
		{ "frame = {weight:3}{weight:3}", "only one" },
		{ "frame = {weight:3}{decimals:x}", "{decimals}" },
		{ "frame = ={weight:3}", "\\x3d for a plain =" },
		{ "frame = {weight:3}}", "\\x7d for a plain }" },
		{ "frame = \\x2{weight:3}", "two hex digits" },
		{ "frame = {weight:3}\\", "two hex digits" },
		{ "frame = {weight:3}{G=gross}", "stable, net, minus" },
		{ "frame = {weight:3}{G=}", "stable, net, minus" },
		{ "frame = {weight:3}{G=kg+lb}", "one unit" },
		{ "frame = {weight:3}{bits:100=net}", "from 01 to ff" },
		{ "frame = {weight:3}{bits:01}", "its words" },
		{ "frame = {weight:3}{any:0}", "{any:N}" },
		{ "frame = {weight:3}{any:126}", "1 to 128 bytes" },
		{ "frame = {(}{weight:3}{)}{check:crc:hex}", "xor, sum" },
		{ "frame = {weight:3}{check:xor:hex}", "all of {(}" },
		{ "frame = {)}{weight:3}{(}{check:xor:hex}", "{(}, then {)}" },
		{ "frame = {(}{weight:3}{check:xor:hex}{)}", "outside" },
		{ "frame = {weight:3}{a|}{a|}{a|}{a|}{a|}{a|}{a|}", "at most 64 ways" },
		{ "frame = ", "1 to 128 bytes" },
		{ "frame = OL", "with a {weight:N}" },
		{ "farme = {weight:3}", "not 'farme'" },
		{ "unit = stone", "not 'stone'" },
		{ "decimals = 10", "0 to 9" },
		{ "baud = 9600\nBaud = 9600", "already set" },
		{ "format = 9N1", "as in 7E1" },
		{ "poll = 123456789012345678901234567890123", "1 to 32 bytes" },
		{ "frame = {weight:3}\npoll_ms = 100", "needs a line 'poll" },
		{ "frame = {weight:7}\npoll = W", "poll-ms above 300" },
		{ "frame = {weight:7}\npoll = W\npoll-ms = 300", "such as 500" },
		{ "fixed-length = 8", "on or off" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const char *fault = describe(cases[i][0]);

		EXPECT_NE(NULL, strstr(fault, cases[i][1])) TH_LOG("%s: %s", cases[i][0], fault);
	}
}

/* @head, then @part so many times. */
static const char *describe_repeated(const char *head, const char *part, int times,
				     const char *tail)
{
	char text[2048], *out = stpcpy(text, head);

	while (times--)
		out = stpcpy(out, part);
	stpcpy(out, tail);

	return describe(text);
}

TEST(each_limit_is_where_it_is_stated)
{
	static const struct {
		const char *head, *part;
		int most;
		const char *tail;
	} limits[] = {
		{ "", "frame = {weight:1}\n", 16, "" },
		{ "frame = {weight:1}", "x", 127, "" },
		{ "frame = {weight:1}", "{any:1}", 63, "" },
		{ "frame = {weight:1}", "{x|}", 6, "" },
		{ "frame = {weight:1}{x", "|x", 127, "}" },
		{ "frame = {weight:1}{xx=net", "+net", 251, "|x}" },
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(limits); i++) {
		typeof(*limits) limit = limits[i / 2];
		const char *fault = describe_repeated(limit.head, limit.part, limit.most + i % 2,
						      limit.tail);

		EXPECT_EQ(i % 2, !!*fault) TH_LOG("%s: %s", limit.part, fault);
	}
}

TEST(the_description_of_a_kind_that_is_code_reads_its_frame)
{
	static const char *const cases[][3] = {
		{ "plain", "|-  29.182 g \r\n", "-29.182 g;" },
		{ "st-gs", "|ST,NT,+  1.234kg\r\n", "1.234 kg stable net;" },
		{ "sics", "S S     100.00 g\r\nS -\r\n", "100.00 g stable;under;" },
		{ "toledo", STX "*0     15     0\r" STX "*p     16     0\r", "15 kg stable;" },
		{ "toledo-brasil", STX "*p     16     0\r", "16 kg stable;" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_READS(built_in_description(scale_find_kind(cases[i][0])), cases[i][1],
			     cases[i][2]);
}

/* From the middle of a frame on. Gives the draft without its comments, or why there is none. */
static const char *draft_of(const char *frame, const char *shown)
{
	struct sample sample = { .is_wire = true };
	static char draft[DRAFT_SIZE];
	struct reading reading = { };
	size_t len = strlen(frame);

	for (size_t i = 3; i < 4 * len; i++) {
		if (frame[i % len] == '|')
			sample_pause(&sample);
		else
			sample_add(&sample, frame[i % len]);
	}
	snprintf(reading.weight, sizeof(reading.weight), "%s", shown);

	return draft_description(&sample, &reading, draft) ?: strstr(draft, "frame = ");
}

TEST(drafts)
{
	static const char *const cases[][3] = {
		{ STX "          1\r\n      18460\r\n          0\r\n" ETX "|", "18460",
		  "frame = \\x02{any:11}\\r\\n{weight:11:unsigned}\\r\\n{any:11}\\r\\n\\x03\n" },
		{ STX "      460   460\r", "460", "frame = \\x02{weight:9:unsigned}{any:6}\\r\n" },
		{ "ww-012.50kg\r\n", "-12.5", "frame = ww{weight:7}kg\\r\\n\nunit = kg\n" },
		{ "#G+001250\r", "12.50", "frame = \\x23G{weight:7:plus}\\r\ndecimals = 2\n" },
		{ "=05.210", "12.50", "frame = \\x3d{weight:6:reversed:unsigned}\n" },
		{ STX "A000139000500\r", "139", "frame = \\x02A{weight:6:unsigned}{any:6}\\r\n" },
		{ STX " 1  1250\r", "12.50",
		  "frame = \\x02 1{weight:6:unsigned}\\r\ndecimals = 2\n" },
		{ STX "   1  1250\r", "1250", "frame = \\x02   1{weight:6:unsigned}\\r\n" },
		{ STX " 0001  1250\r", "1250", "frame = \\x02 {any:4}{weight:6:unsigned}\\r\n" },
		{ "\n001.34LB\r\nS00\r" ETX "|", "1.34",
		  "frame = \\n{weight:6:unsigned}LB\\r\\nS00\\r\\x03\nunit = lb\n" },
		{ "N17,G  1250\r|N18,G  1250\r|", "1250",
		  "frame = N{any:2},G{weight:6:unsigned}\\r\n" },
		{ "G 12.5\r\n", "13", "its frame does not have that weight in digits" },
		{ "G  0.0\r\n", "0.0",
		  "a zero could stand anywhere in a frame; put a load on the scale" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i][2], draft_of(cases[i][0], cases[i][1]));
}

TEST(a_picture_of_several_lines_does_not_slide)
{
#define LINES		"   4.20 kg\r\n   0.35 kg\r\n   3.85 kg\r\n"
#define THIRD_LINE	"frame = {any:7} kg\\r\\n{any:7} kg\\r\\n{weight:7} kg\\r\\n"
	char script[40 * sizeof(LINES)] = "|", expected[40 * sizeof("3.85;")] = "";

	for (int i = 0; i < 40; i++) {
		memcpy(script + strlen(script), LINES, sizeof(LINES));
		memcpy(expected + strlen(expected), "3.85;", sizeof("3.85;"));
	}
	EXPECT_READS(THIRD_LINE, script, expected);
	EXPECT_READS(THIRD_LINE, LINES LINES LINES "|" LINES, "3.85;");
	EXPECT_READS("frame = {any:3}{weight:2}\\r", "|11\r22\r11\r23\r", "22;23;");
	EXPECT_READS("frame = <{any:2}><{weight:2}>", "|<11><22><11><23>", "22;23;");
	EXPECT_READS("frame = {any:2}k {weight:2}k\\x20", "|11k 22k 11k 23k |", "22;23;");
	EXPECT_READS("frame = {weight:2}\\r\\n\\r\\n", "\n12\r\n\r\n13\r\n\r\n", "12;13;");
	EXPECT_STREQ("the start of its frame was not found", draft_of(LINES, "3.85"));
}

TEST(a_draft_reads_its_weight_in_every_frame)
{
	EXPECT_STREQ("its frames do not all have that weight; let the weight come to rest",
		     draft_of("<     3.84>|<     3.85>|", "3.85"));
}

TEST(a_short_line_is_noise_and_a_glitch_is_not)
{
	struct listener listener = { { &kind, true }, "12.50" };
	struct reading reading;

	ASSERT_STREQ("", describe("frame = {weight:8}\\r\\n"));
	hear_script(&listener, "|   12.50\r\n|OL\r\n");
	EXPECT_EQ(SCALE_NOISE, scale_pause(&listener.scale, &reading));
	hear_text(&listener, "\r\n");
	EXPECT_EQ(SCALE_NOTHING, scale_pause(&listener.scale, &reading));
	hear_text(&listener, "\xff");
	EXPECT_EQ(SCALE_NOTHING, scale_pause(&listener.scale, &reading));
}

TEST_HARNESS_MAIN

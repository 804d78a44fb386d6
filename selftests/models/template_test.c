// SPDX-License-Identifier: GPL-2.0
/* Frames by template, on generic-ascii and generic-text, and the templates that fail. */
#include "am03127-template.h"
#include "models.h"

#define TEXT_AT(address) "generic-text " #address " num-chars=12 "
#define PLAIN		TEXT_AT(1)
#define XOR		" check=xor:hex"
#define LONG_CODE	"0123456789abcdef"

TEST_F(model, an_am03127s_header_and_xor_fit_a_template)
{
	USE_AS("generic-text 1 num-chars=13 " AM03127_FRAME AM03127_CODES, "am03127 1");
	READS("status", "unknown");
	SET("color", "green");
	SET("text", "123.4");
	SENT_AT(-1, "<ID01><L1><PA><FA><MA><WC><FK><CE>123.450<E>");
	SHOWS("123.4");
	READS("status", "online");
	SET("blink", "1");
	EXPECT_TRUE(model_view(self)->blink);
	SET("color", "default");
	EXPECT_EQ(SIM_DEFAULT, model_view(self)->color);
	REFUSES("text", "<BA>", EILSEQ);
	REFUSES("text", "a>b", EILSEQ);

	USE_AS("generic-ascii 171 digits=4 " AM03127_FRAME AM03127_CODES, "am03127 171");
	SET("text", "1,5");
	SHOWS("  1.5");
	READS("status", "online");
}

TEST_F(model, a_text_sign_gets_its_text_as_written)
{
	USE_AS(PLAIN "prefix=\\x02 suffix=\\x03", NULL);
	SET("text", "Total 1,250");
	SENT_AT(-1, "\002Total 1,250\003");
	SET("text", "A, B...");
	SENT_AT(-1, "\002A, B...\003");
	READS("text", "A, B...");
	SET("text", " +007.50");
	SENT_AT(-1, "\002 +007.50\003");
	SET("text", "\u201cA\u201d \u22121\n");
	SENT_AT(-1, "\002\"A\" -1\003");
	SET("text", "\n");
	SENT_AT(-1, "\002\003");

	READS("num_chars", "12");
	SET("text", "twelve chars");
	SET_FAILS("text", "thirteen char", ERANGE);
	SET_FAILS("text", "\u00e9", EILSEQ);
	BLAMES("U+00E9");
	SET_FAILS("text", "a\003b", EILSEQ);
	SENT_AT(-1, "\002twelve chars\003");
	EXPECT_FALSE(rig_exists(self->display->dir, "color"));
	EXPECT_FALSE(rig_exists(self->display->dir, "blink"));
	READS("status", "unconfirmed");
}

TEST_F(model, ibis_has_a_checksum_that_starts_from_7f_and_zeros)
{
	USE_AS(PLAIN "frame=%(zI\\x20%t\\x0d%)%k check=xor:byte:0x7f", NULL);
	SET("text", "Dock 4");
	SENT_AT(-1, "zI Dock 4\r\x56");

	USE_AS("generic-ascii 1 digits=3 zero-fill prefix=l suffix=\\x0d", NULL);
	SET("text", "7");
	SENT_AT(-1, "l007\r");
	SET("text", "-7");
	SENT_AT(-1, "l-07\r");
	SET("text", ".5");
	SENT_AT(-1, "l00.5\r");
	SET("text", "- 7");
	SENT_AT(-1, "l-07\r");
	SET("text", "7t");
	SENT_AT(-1, "l 7t\r");
	SET("text", "\n");
	SENT_AT(-1, "l   \r");
	SET("text", "7");
	SET("expired", "1");
	SENT_AT(-1, "l---\r");

	USE_AS("generic-ascii 1 digits=4 width=6 sign-column zero-fill prefix=\\x02", NULL);
	SET("text", "-1.5");
	SENT_AT(-1, "\002-0001.5");
	USE_AS("led-485 1 digits=4 zero-fill", "led-485 1 digits=4");
	SET("text", "-7");
	SHOWS("-007");
	REFUSES_SETUP("dm56a04 2 zero-fill", "no number-reg");
	REFUSES_SETUP(TEXT_AT(2) "frame=%(z%t%)%k check=xor:byte:0x10000", "START");
}

#define FLIP_DIGITS	"0=\\x7e:1=\\x30:2=\\x6d:3=\\x79:4=\\x33:5=\\x5b:6=\\x5f:7=\\x70:8=\\x7f:9=\\x7b"

TEST_F(model, char_map_gives_a_character_other_bytes)
{
	char options[256];

	USE_AS(PLAIN "prefix=\\x02 suffix=\\x03 char-map=\\x20=\\x3a:\u00a3=\\x06:\u20ac=EUR",
	       NULL);
	SET("text", "\u00a35 \u20ac6");
	SENT_AT(-1, "\002\0065:EUR6\003");
	READS("text", "\u00a35 \u20ac6");
	SET_FAILS("text", "\u00e9", EILSEQ);
	SET_FAILS("text", "12:30", EILSEQ);

	/* As the file spells it. */
	snprintf(options, sizeof(options), "%s", rig_read(self->display->dir, "options"));
	USE_AS(options, NULL);
	SET("text", "\u00a3");
	SENT_AT(-1, "\002\006\003");

	USE_AS("generic-ascii 1 digits=3 prefix=\\x80 suffix=\\x8f char-map=" FLIP_DIGITS
	       ":-=\\x01:\\x20=\\x08", NULL);
	SET("text", "-1");
	SENT_AT(-1, "\x80\x08\x01\x30\x8f");
	SET_FAILS("text", "1.5", EILSEQ);
	BLAMES("no code for '.'");
	SET("expired", "1");
	SENT_AT(-1, "\x80\x01\x01\x01\x8f");

	REFUSES_SETUP(TEXT_AT(2) "prefix=B char-map=" FLIP_DIGITS, "lacks '-'");
	REFUSES_SETUP(TEXT_AT(2) "prefix=B char-map=a=-", "lacks '-'");
	REFUSES_SETUP(TEXT_AT(2) "prefix=B suffix=: char-map=a=\\x3a", "marker 3A");
	REFUSES_SETUP(TEXT_AT(2) "prefix=B char-map=ab=c", "each a character");
	REFUSES_SETUP(TEXT_AT(2) "prefix=B char-map=a", "each a character");
	REFUSES_SETUP(TEXT_AT(2) "prefix=B char-map=a=", "1 to 3 bytes");
	REFUSES_SETUP(TEXT_AT(2) "prefix=B char-map=a=b:a=c", "twice");
}

TEST_F(model, a_cardinal_sb500s_lamp_follows_color_and_expiry)
{
	USE_AS("generic-ascii 1 width=9 frame=\\x25%1a%t%c\\x0d color-codes=R:G:\\x20:\\x20", NULL);
	SET("text", "1234");
	SENT_AT(-1, "%1     1234 \r");
	SET("color", "red");
	SENT_AT(-1, "%1     1234R\r");
	SET("color", "green");
	SENT_AT(-1, "%1     1234G\r");
	SET_FAILS("text", "5%", EILSEQ);

	SET("expire_color", "red");
	SET("expired", "1");
	SENT_AT(-1, "%1---------R\r");
	SET("text", "5");
	SENT_AT(-1, "%1        5G\r");
}

TEST_F(model, each_checksum_in_each_form)
{
	/* Of "zzz1": the sum is 19Fh, and the XOR 4Bh. */
	static const struct {
		const char *check, *hex;
	} sums[] = {
		{ "xor:byte", "4B" }, { "xor:hex", "34 42" }, { "XOR:Nibbles", "34 3B" },
		{ "sum:byte", "9F" }, { "sum:hex", "39 46" }, { "sum:hex4", "30 31 39 46" },
		{ "sum:le16", "9F 01" }, { "negsum:byte", "61" }, { "negsum:le16", "61 FE" },
		{ "negsum:hex4", "46 45 36 31" }, { "negsum7:hex", "36 31" },
	};
	char spec[SPEC_MAX], frame[SPEC_MAX];

	for_each(sum, sums) {
		sprintf(spec, PLAIN "frame=[%%(z%%t%%)%%k] check=%s", sum->check);
		USE_AS(spec, NULL);
		SET("text", "zz1");
		sprintf(frame, "5B 7A 7A 7A 31 %s 5D", sum->hex);
		SENT(frame);
	}

	USE_AS(PLAIN "frame=%k[%(%t%)] check=negsum7:byte", NULL);
	SET("text", "1");
	SENT("4F 5B 31 5D");
}

TEST_F(model, prefix_and_suffix_are_a_short_way_to_write_it)
{
	USE_AS(TEXT_AT(26) "prefix=%2H%3a%( suffix=%c%)%k\\x0d color-codes=r:g:y" XOR, NULL);
	SET("text", "A");
	SENT_AT(-1, "1A026Ar33\r");

	USE_AS("ranger-d 0 prefix=none suffix=none frame=[%t]", NULL);
	SET("text", "-1");
	SENT_AT(-1, "[-      1]");
}

TEST_F(model, the_longest_frame_goes_out_whole)
{
	char spec[512], bytes[130], text[130];
	const char *form = "generic-text 1 num-chars=128 frame=%%(%s%%t%%c%%f%%)%%k color-codes="
			   LONG_CODE ":: blink-codes=" LONG_CODE ": check=sum:hex4";

	sprintf(spec, form, repeat(bytes, "x", 129));
	EXPECT_EQ(-ERANGE, rig_write(self->rig->bus, "new_display", spec));
	sprintf(spec, form, repeat(bytes, "x", 128));
	self->display = rig_add_as(self->rig, spec, NULL);
	ASSERT_NE(NULL, self->display);
	SET("text", repeat(text, "y", 128));
	EXPECT_EQ(128 + 128 + 16 + 16 + 4, rig_frame(self->rig, -1)->burst.len);
}

TEST_F(model, a_template_that_cannot_work_is_refused)
{
	static const struct {
		const char *options, *culprit;
	} bad[] = {
		{ "frame=abc", "%t" }, { "frame=%t%t", "%t twice" }, { "frame=%t%x", "frame" },
		{ "frame=%t%", "frame" }, { "frame=%t%3h", "frame" }, { "frame=%t\\x0", "frame" },
		{ "frame=%t prefix=A", "prefix" }, { "prefix=%t", "%t twice" },
		{ "frame=%t%c", "color-codes" }, { "frame=%t color-codes=a:b:c", "%c" },
		{ "frame=%t%c color-codes=a:b", "yellow" },
		{ "frame=%t%c color-codes=a:b:c:d:e", "yellow" },
		{ "frame=%t%f blink-codes=a", "off and on" },
		{ "frame=%t%f blink-codes=a:ABCDEFGHIJKLMNOPQ", "16 bytes" },
		{ "frame=%(%t%)%k", "check=" }, { "frame=%t check=xor:hex", "%k" },
		{ "frame=%(%t%k%) check=xor:hex", "outside" },
		{ "frame=%)%t%(%k check=xor:hex", "then" }, { "frame=%t%)%k check=xor:hex", "%(" },
		{ "frame=%(%t%)%k check=crc:hex", "negsum7" },
		{ "frame=%(%t%)%k check=xor", "nibbles" },
		{ "frame=%(%t%)%k check=xor:hex:hex", "START" },
		{ "nak=N", "needs ack" }, { "timeout-ms=50", "needs ack" }, { "ack=%t", "ack" },
		{ "ack=OK nak=OK", "each other" }, { "ack=OK nak=OK?", "each other" },
		{ "ack=NOK nak=OK", "each other" }, { "suffix=; expire-color=red", "color" },
		{ "frame=%t", "fixed byte" }, { "frame=%tN ack=ACK nak=NACK", "nak lacks" },
	};
	char spec[SPEC_MAX];

	for_each(template, bad) {
		sprintf(spec, PLAIN "%s", template->options);
		REFUSES_SETUP(spec, template->culprit);
	}
	REFUSES_SETUP("generic-text 1 frame=%t", "num-chars");
	REFUSES_SETUP("generic-text 16 num-chars=4 frame=%1h%t", "digits");
}

TEST_F(model, templates_share_a_line_by_their_starts)
{
	USE_AS(PLAIN "frame=\\x02%(%2h%t%)%k\\x03 check=xor:hex", NULL);
	REFUSES_SETUP("generic-text 2 num-chars=4 frame=\\x0201%t\\x03", "also starts");
	REFUSES_SETUP("generic-text 2 num-chars=4 frame=%t\\x03", "alone");
	EXPECT_EQ(0, rig_write(self->rig->bus, "new_display",
			       TEXT_AT(2) "frame=\\x02%(%2h%t%)%k\\x03" XOR));

	ASSERT_EQ(0, rig_write(self->rig->bus, "word_format", "7E1"));
	REFUSES_SETUP("generic-text 3 num-chars=4 frame=C%(%t%)%k check=sum:byte", "8 data bits");
	REFUSES_SETUP("generic-text 3 num-chars=4 frame=C%t%f blink-codes=:\\x80", "8 data bits");
	EXPECT_EQ(0, rig_write(self->rig->bus, "new_display",
			       "generic-text 3 num-chars=4 frame=C%(%t%)%k check=xor:byte"));
}

TEST_F(model, others_use_the_line_during_a_gap)
{
	struct rig_display *other = rig_add(self->rig, "ldn-m1 2 digits=4 refresh-ms=0");

	USE_AS("generic-ascii 1 digits=4 frame=A%t\\x0d gap-ms=400", NULL);
	ASSERT_NE(NULL, other);
	SET("text", "1");
	EXPECT_EQ(0, rig_write(other->dir, "text", "2"));
	SET("text", "3");

	ASSERT_EQ(3, rig_frames(self->rig));
	EXPECT_LT(rig_frame(self->rig, 1)->silence_ns, 50 * MS);
	EXPECT_GE(rig_frame(self->rig, 2)->burst.start_ns,
		  rig_frame(self->rig, 0)->burst.end_ns + 400 * MS);
	EXPECT_LT(rig_frame(self->rig, 2)->silence_ns, 400 * MS);
}

TEST_HARNESS_MAIN

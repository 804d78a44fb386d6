// SPDX-License-Identifier: GPL-2.0
/* The AM03127's and the Onbon's worked frames, and the rules that all text signs share. */
#include "fault.h"
#include "models.h"
#include "run.h"

#define ONBON		"onbon-bx 1 width=64 height=16 gap-ms=0"
#define ONBON_HEAD	"A5 A5 A5 A5 A5 A5 A5 A5 01 00 00 80 00 00 00 00 00 01 FE 02 "
#define ONBON_AREA	"00 00 00 00 00 08 00 10 00 00 00 02 05 00 00 00 00 01 01 01 00 00 0A "

/* Each shows 13 characters at once. */
static const char *const signs[] = {
	"alpha 1", "alpha 1 erase", "am03127 1", "onbon-bx 1 width=104 height=16 gap-ms=0",
};

static const char *const sparing_signs[] = { "alpha 1", "am03127 1" };

static struct run run;

TEST_F(model, am03127_frames)
{
	USE("am03127 1");
	SET("color", "green");
	SET("text", "123.4");
	SENT_AT(-1, "<ID01><L1><PA><FA><MA><WC><FK><CE>123.450<E>");
	SHOWS("123.4");
	READS("health", "ok");
	READS("max_brightness", "4");
	SET("brightness", "50%");
	SENT_AT(-1, "<ID01><BC>03<E>");
	SET("brightness", "2");
	EXPECT_EQ(2, rig_frames(self->rig));

	SET("blink", "1");
	EXPECT_TRUE(model_view(self)->blink);
	SET("text", "€£µ°Àÿ ~");
	SHOWS("€£µ°Àÿ ~");
	READS("text", "€£µ°Àÿ ~");
	REFUSES("text", "2×3", EILSEQ);
	REFUSES("text", "<BA>", EILSEQ);
	REFUSES("text", "\uff1cBA\uff1e", EILSEQ);

	USE_AS("am03127 0 num-chars=5", "am03127 7");
	SET("text", "bonjour");
	SENT_AT(-1, "<ID00><L1><PA><FE><MA><WC><FE>bonjour15<E>");
	SHOWS("bonjour");
	READS("status", "unconfirmed");
}

TEST_F(model, onbon_frames)
{
	USE(ONBON " expire-ms=5000");
	SET("text", "Z");
	SENT(ONBON_HEAD "25 00 A3 06 01 00 00 00 01 1C 00 " ONBON_AREA
	     "01 00 00 00 5B 02 96 30 5A");
	SET("color", "green");
	SET("text", "123.4");
	SENT(ONBON_HEAD "2C 00 A3 06 01 00 00 00 01 23 00 " ONBON_AREA
	     "08 00 00 00 5C 43 32 31 32 33 2E 34 49 27 5A");
	SHOWS("123.4");
	rig_clear_log(self->rig);
	SET("brightness", "12");
	rig_sleep_ms(100);
	SENT(ONBON_HEAD "07 00 A3 02 01 02 00 01 0C DB EE 5A");
	EXPECT_FALSE(rig_exists(self->display->dir, "blink"));

	/* Two columns each. The second has an A5 and the third an A6. */
	SET("text", "℃アΑ[");
	READS("text", "℃アΑ[");
	EXPECT_TRUE(strstr(rig_frame_hex(self->rig, -1), " A1 E6 A6 02 A2 A6 01 A1 5B 01 "));
	REFUSES("text", "12345.6吨", ERANGE);
	REFUSES("text", "\\C1", EILSEQ);
	SET("text", "123456.7");
	SHOWS("123456.7");

	USE("onbon-bx 165 width=68 height=16 series=6k");
	SET("text", "123456.7");
	SHOWS("123456.7");
	REFUSES_SETUP("onbon-bx 2 width=68 height=16", "multiple of 8");
	REFUSES_SETUP("onbon-bx 2 width=64", "height");
}

TEST_F(model, an_onbon_is_driven_as_its_maker_says)
{
	/* The maker's own example has these eight bytes for 128 by 32 pixels. */
	USE_WITH("onbon-bx 1 width=128 height=32 series=6k", "programme");
	SHOWS("WELCOME");
	for (int i = 0; i < 3; i++) {
		SET("text", decimal(i));
		SHOWS(decimal(i));
	}
	EXPECT_TRUE(strstr(rig_frame_hex(self->rig, -1), " 00 80 00 00 80 80 20 00 "));
	EXPECT_GE(rig_frame(self->rig, -1)->silence_ns, SECOND);
	EXPECT_EQ(0, rig_counters(self->display).refused);
	SET("text", "a text that is too long");
	EXPECT_TRUE(strstr(rig_frame_hex(self->rig, -1), " 01 01 03 00 0A 0A "));

	USE("onbon-bx 1 width=128 height=32 series=6k plain-pixels scroll-speed=24 font-size=24");
	REFUSES("text", "12345678901", ERANGE);
	SET("text", "1234567890");
	SHOWS("1234567890");
	EXPECT_EQ(SIM_RED, model_view(self)->color);
	EXPECT_TRUE(strstr(rig_frame_hex(self->rig, -1), " 00 00 00 00 80 00 20 00 "));
	SET("text", "a text that is too long");
	EXPECT_TRUE(strstr(rig_frame_hex(self->rig, -1), " 01 01 03 00 18 0A "));

	USE_AS("onbon-bx 0 width=64 height=16", "onbon-bx 7");
	SET("text", "5");
	rig_sleep_ms(50);
	SHOWS("5");
	READS("status", "unconfirmed");
	EXPECT_TRUE(strstr(rig_frame_hex(self->rig, -1), " A5 FF FF 00 80 "));
}

TEST_F(model, an_onbons_timeout_outlasts_its_rest)
{
	USE("onbon-bx 1 width=64 height=16 expire-ms=1000 refresh-ms=1000");
	SET("message_ms", "60000");
	SET("message", "STOP");
	EXPECT_FALSE(RIG_WAIT(!rig_shows(self->display, "STOP"), 4000));
}

TEST_F(model, the_longest_texts_fit_their_frames)
{
	char text[256];

	USE(ONBON);
	READS("num_chars", "99");
	SET("color", "yellow");
	SET("text", repeat(text, "Z", 99));
	SHOWS(text);
	REFUSES("text", repeat(text, "Z", 100), ERANGE);

	USE("am03127 1");
	SET("color", "yellow");
	SET("text", repeat(text, "x", 128));
	SHOWS(text);
	REFUSES("text", repeat(text, "x", 129), ERANGE);
	SET("text", repeat(text, "é", 56));
	SHOWS(text);
	REFUSES("text", strcat(text, "x"), ERANGE);
}

TEST(the_simulated_card_answers_a_ping)
{
	static const uint8_t ping[] = "\xa5\xa5\xa5\xa5\xa5\xa5\xa5\xa5\x01\0\0\x80\0\0\0\0\0\0"
				      "\xfe\x02\x05\0\xa2\0\x01\0\0\x68\xf8\x5a";
	static const uint8_t done[] = "\xa5\xa5\xa5\xa5\xa5\xa5\xa5\xa5\0\x80\x01\0\0\0\0\0\0\0"
				      "\xfe\x02\x05\0\xa0\0\0\0\0\x64\xdc\x5a";
	uint8_t reply[SIM_FRAME_MAX];
	char error[SIM_ERROR_MAX];
	struct sim_display *card = sim_create(ONBON, error);

	ASSERT_NE(NULL, card);
	EXPECT_EQ(sizeof(done) - 1, sim_feed_frame(card, 0, ping, sizeof(ping) - 1, reply));
	EXPECT_EQ(0, memcmp(done, reply, sizeof(done) - 1));
	sim_destroy(card);
}

TEST_F(model, a_cut_cable_takes_an_onbons_text_off)
{
	USE(ONBON);
	SET("text", "1");
	/* The card hears of this with no refresh, and is kept from firing early. */
	SET("expire_ms", "1500");
	rig_sleep_ms(100);
	rig_mute(self->display, true);
	rig_sleep_ms(1300);
	SHOWS("1");
	rig_sleep_ms(800);
	EXPECT_EQ(SIM_WATCHDOG, model_view(self)->message);

	USE(ONBON " expire-ms=1000 refresh-ms=5000");
	SET("message_ms", "60000");
	SET("message", "STOP");
	EXPECT_FALSE(RIG_WAIT(!rig_shows(self->display, "STOP"), 3000));
}

TEST_F_TIMEOUT(model, a_quantity_is_shown_whole_or_refused, 120)
{
	static const char *const too_long[] = {
		"12345678901234", "-123456789.012", "1 234 567.89 kg", "123456789012°C",
		"\u2212123456789.012", "\u2013123456789.012", "1,234,567,890.5",
		"\uff11\uff12\uff13\uff14567890.123",
	};

	for_each(sign, signs) {
		USE(*sign);
		SET("text", "-12345678.9 t");
		SHOWS("-12345678.9 t");
		EXPECT_FALSE(model_view(self)->scrolls);
		for_each(number, too_long)
			REFUSES("text", *number, ERANGE);
		BLAMES("num-chars");
		REFUSES("message", *too_long, ERANGE);

		SET("text", "Total 1,250, and so on...");
		SHOWS("Total 1,250, and so on...");
		EXPECT_TRUE(model_view(self)->scrolls);
	}
}

TEST_F_TIMEOUT(model, expiry_and_messages_work_on_every_sign, 120)
{
	for_each(sign, signs) {
		USE(*sign);
		SET("message", "GO");
		SHOWS("GO");
		SET("message", "\n");
		EXPECT_TRUE(rig_shows(self->display, "") || rig_shows(self->display, "----"));

		SET("color", "green");
		SET("text", "1");
		SET("message", "STOP");
		SET("text", "2");
		SHOWS("STOP");
		SET("message", "\n");
		SHOWS("2");

		SET("expire_color", "red");
		SET("expire_ms", "1000");
		EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "----"), 1500));
		EXPECT_EQ(SIM_RED, model_view(self)->color);
		READS("text", "----");
		rig_sleep_ms(2500);
		SHOWS("----");
		READS("health", "expired");

		SET("text", "3");
		SHOWS("3");
		EXPECT_EQ(SIM_GREEN, model_view(self)->color);
		/* The orderly end comes within the sign's gap. */
		ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
		rig_sleep_ms(5);
		SHOWS("----");
		EXPECT_EQ(0, rig_counters(self->display).refused);
		rig_mute(self->display, true);
		self->display = NULL;
	}
}

TEST_F(model, only_a_change_is_sent_where_a_write_blinks_or_wears)
{
	for_each(sign, sparing_signs) {
		self->display = rig_add(self->rig, *sign);
		ASSERT_NE(NULL, self->display);
		READS("refresh_ms", "0");
		rig_clear_log(self->rig);
		SET("text", "1");
		SET("expire_ms", "2000");
		for (int i = 0; i < 9; i++) {
			rig_sleep_ms(1000);
			SET("text", "1");
		}
		EXPECT_EQ(1, rig_frames(self->rig));
		SHOWS("1");
		rig_sleep_ms(1100);
		SET("text", "1");
		EXPECT_EQ(2, rig_frames(self->rig));

		/* A refresh that the user asks for outlasts a skipped write. */
		SET("expire_ms", "0");
		SET("refresh_ms", "1000");
		SET("text", "1");
		rig_sleep_ms(2400);
		EXPECT_EQ(4, rig_frames(self->rig));
		ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
		rig_mute(self->display, true);
	}
}

TEST_F(model, a_setting_does_not_rewrite_an_unchanged_page)
{
	USE("am03127 1");
	SET("text", "1");
	rig_sleep_ms(10100);
	SET("brightness", "2");
	SET("brightness", "2");
	SET("expire_ms", "100000");
	rig_sleep_ms(100);
	EXPECT_EQ(2, rig_frames(self->rig));
	SET("text", "1");
	EXPECT_EQ(3, rig_frames(self->rig));
}

TEST_F(model, the_same_text_is_not_skipped_after_one_that_may_have_arrived)
{
	USE("am03127 1 timeout-ms=100");
	SET("text", "1");
	SET("brightness", "1");
	rig_inject(self->rig, (struct rig_fault){ .lose_reply = true });
	SET_FAILS("text", "2", ETIMEDOUT);
	SHOWS("2");
	READS("health", "offline");
	SET_FAILS("text", "1", EHOSTDOWN);
	rig_set_hook(self->rig, NULL, NULL);
	EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "health", "ok"), 5000));
	SHOWS("1");
}

TEST_F(model, dashes_that_get_no_reply_go_three_times)
{
	static const struct {
		const char *spec;
		unsigned int frames;
	} ends[] = { { "alpha 1", 3 }, { "am03127 0", 3 }, { "am03127 1", 1 } };

	for_each(end, ends) {
		USE(end->spec);
		SET("text", "1");
		SET("expire_ms", "500");
		rig_sleep_ms(4000);
		SHOWS("----");
		EXPECT_EQ(1 + end->frames, rig_frames(self->rig));
	}
}

TEST_F(model, brightness_0_is_dark_and_keeps_the_text)
{
	static const char *const dimmable[] = { "am03127 1", ONBON };

	for_each(sign, dimmable) {
		USE(*sign);
		SET("text", "1");
		SET("brightness", "0");
		SHOWS("");
		READS("text", "1");
		SET("brightness", "3");
		SHOWS("1");
		EXPECT_EQ(3, model_view(self)->brightness);
		REFUSES("brightness", "16", ERANGE);
	}
}

TEST_F(model, brightness_0_before_any_text_takes_a_stored_page_off)
{
	USE("am03127 1");
	SET("brightness", "0");
	EXPECT_EQ(1, rig_frames(self->rig));
	SENT_AT(0, "<ID01><L1><PA><FA><MA><WC><FK> 5E<E>");
}

TEST_F(model, the_signs_share_a_line_with_modbus)
{
	static const char *const specs[] = {
		"alpha 1", "am03127 2", "onbon-bx 3 width=64 height=16", "ldn-m1 4 digits=4",
	};
	struct rig_display *displays[ARRAY_SIZE(specs)];

	for (size_t i = 0; i < ARRAY_SIZE(specs); i++) {
		displays[i] = rig_add(self->rig, specs[i]);
		ASSERT_NE(NULL, displays[i]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(specs); i++)
		EXPECT_EQ(0, rig_write(displays[i]->dir, "text", decimal(i)));
	for (size_t i = 0; i < ARRAY_SIZE(specs); i++)
		EXPECT_STREQ(decimal(i), rig_view(displays[i])->text);

	REFUSES_SETUP("alpha 0", "alone");
	REFUSES_SETUP("am03127 0", "alone");
	REFUSES_SETUP("am03127 3", "in use");
	REFUSES_SETUP("generic-text 5 num-chars=4 frame=<ID%t", "also starts");
}

TEST(a_configuration_is_checked_without_the_driver)
{
	static const char good[] = "port = /dev/ttyS0\ndisplay = alpha 1 erase\n";
	static const char bad[] =
		"port = /dev/ttyS0\ndisplay = generic-text 1 num-chars=4 frame=%c%t\n";

	write_file("/tmp/signs.conf", good, strlen(good));
	EXPECT_RUN(0, "leddisplayctl attach --config /tmp/signs.conf --check");
	write_file("/tmp/signs.conf", bad, strlen(bad));
	EXPECT_NE(0, run_whole(&run, "leddisplayctl attach --config /tmp/signs.conf --check"));
	EXPECT_PART("color-codes", run.err);
}

TEST_HARNESS_MAIN

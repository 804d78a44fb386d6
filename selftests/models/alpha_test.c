// SPDX-License-Identifier: GPL-2.0
/* Alpha and BetaBrite signs: the worked frames, the set-up, and the simulator's traps. */
#include "models.h"

/* A frame for address 1, from its command and its checksum. */
#define FRAME(command, sum)	"\0\0\0\0\0\001Z01\002" command "\003" sum "\004"

#define RELEASE		FRAME("A0", "0076")
#define ERASE		FRAME("E$", "006E")
#define ALLOCATE	FRAME("E$AAU0100FFFFaBL007D0000", "05A8")
#define CALLER		FRAME("AA\033 b\0361\020a", "01E4")
#define PLAY		FRAME("E.SUA", "0161")
#define ASK		FRAME("F*", "0075")

#define BEYOND_ASCII \
	"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥áíóúñÑªº¿°"
#define GAP_NS		(250 * MS)

static void expect_gaps(struct __test_metadata *_metadata, struct rig *rig)
{
	for (unsigned int i = 1; i < rig_frames(rig); i++)
		EXPECT_GE(rig_frame(rig, i)->burst.start_ns,
			  rig_frame(rig, i - 1)->burst.end_ns + GAP_NS);
}

TEST_F(model, without_erase_only_the_priority_file_is_written)
{
	USE("alpha 1");
	SET("color", "green");
	EXPECT_EQ(0, rig_frames(self->rig));
	SET("text", "123.4");
	SENT_AT(0, FRAME("A0\033 b\0342123.4", "0259"));
	SHOWS("123.4");
	SET("blink", "1");
	SET("text", "a text that is too long");
	EXPECT_TRUE(model_view(self)->scrolls && model_view(self)->blink);
	EXPECT_EQ(SIM_GREEN, model_view(self)->color);
	SET("text", "\n");
	SHOWS("");

	EXPECT_EQ(4, rig_frames(self->rig));
	EXPECT_EQ(0, rig_counters(self->display).erasures);
	expect_gaps(_metadata, self->rig);
	READS("status", "unconfirmed");
	EXPECT_FALSE(rig_exists(self->display->dir, "brightness"));
}

TEST_F(model, with_erase_a_number_changes_with_no_blink)
{
	USE("alpha 1 erase");
	SET("color", "green");
	EXPECT_EQ(0, rig_frames(self->rig));
	SET("text", " 123.4");
	SENT_AT(0, RELEASE);
	SENT_AT(1, ERASE);
	SENT_AT(2, ALLOCATE);
	SENT_AT(3, CALLER);
	SENT_AT(4, PLAY);
	SENT_AT(5, FRAME("Ga\0342 123.4", "0213"));
	EXPECT_GE(rig_frame(self->rig, 2)->silence_ns, 2 * SECOND);
	EXPECT_GE(rig_frame(self->rig, 3)->silence_ns, 10 * SECOND);
	SHOWS(" 123.4");

	for (int i = 0; i < 5; i++) {
		SET("text", decimal(i));
		SHOWS(decimal(i));
	}
	EXPECT_EQ(2, rig_counters(self->display).flickers);

	SET("text", "a text that is too long");
	EXPECT_TRUE(model_view(self)->scrolls);
	SET("text", "5");
	EXPECT_FALSE(model_view(self)->scrolls);
	EXPECT_EQ(0, rig_counters(self->display).refused);
	expect_gaps(_metadata, self->rig);
}

TEST_F(model, the_first_text_after_the_set_up_is_the_newest)
{
	struct rig_writer first;

	USE("alpha 1 erase");
	rig_write_start(&first, self->display->dir, "text", "1");
	rig_sleep_ms(1000);
	SET("text", "2");
	EXPECT_EQ(0, rig_write_finish(&first));
	SENT_AT(5, FRAME("Ga2", "00DF"));
}

TEST_F(model, dashes_before_any_text_follow_the_set_up)
{
	USE("alpha 1 erase expire-ms=500");
	SET("refresh_ms", "0");
	rig_sleep_ms(16000);
	SENT_AT(0, RELEASE);
	SENT_AT(4, PLAY);
	SHOWS("----");
	EXPECT_EQ(0, rig_counters(self->display).refused);
}

TEST_F(model, a_long_text_is_never_held)
{
	USE("alpha 1 erase ask-ms=0");
	SET("text", "Gross weight 1234567 kg");
	rig_clear_log(self->rig);
	SET("text", "2");
	SENT_AT(0, FRAME("Ga2", "00DF"));
	SENT_AT(1, CALLER);

	rig_clear_log(self->rig);
	SET("text", "Gross weight 1234567 kg");
	SENT_AT(0, FRAME("AA\033 a\0361\020a", "01E3"));

	/* A STRING that scrolls changes only on its next pass, so the repeats come last. */
	rig_clear_log(self->rig);
	SET("expire_ms", "500");
	rig_sleep_ms(2500);
	SENT_AT(0, FRAME("Ga----", "0161"));
	SENT_AT(1, CALLER);
	SHOWS("----");
}

TEST_F_TIMEOUT(model, a_set_up_that_was_lost_with_the_power_is_redone, 120)
{
	bool was_asked = false;

	self->display = rig_add(self->rig, "alpha 1 erase ask-ms=3000");
	ASSERT_NE(NULL, self->display);
	READS("refresh_ms", "1000");
	SET("text", "42");
	rig_sleep_ms(10000);
	for (unsigned int i = 0; i < rig_frames(self->rig); i++)
		was_asked |= !memcmp(rig_frame(self->rig, i)->burst.data, ASK, sizeof(ASK) - 1);
	EXPECT_TRUE(was_asked);
	EXPECT_GE(rig_statistic(self->display->dir, "replies"), 2);
	EXPECT_EQ(1, rig_counters(self->display).erasures);

	rig_power_cycle(self->display);
	SHOWS("");
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "42"), 20000));
	EXPECT_EQ(2, rig_counters(self->display).erasures);
	expect_gaps(_metadata, self->rig);
}

static void hear_only(struct rig *rig, const struct wire_burst *request, void *unused)
{
	struct wire_burst reply;

	rig_answer(rig, request, &reply);
}

TEST_F_TIMEOUT(model, a_sign_that_cannot_answer_works_all_the_same, 120)
{
	rig_set_hook(self->rig, hear_only, NULL);
	USE("alpha 1 erase ask-ms=1");
	for (int i = 0; i < 8; i++) {
		SET("text", decimal(i));
		SHOWS(decimal(i));
	}
	EXPECT_GE(rig_statistic(self->display->dir, "timeouts"), 4);
	EXPECT_EQ(1, rig_counters(self->display).erasures);
	READS("health", "unconfirmed");

	USE("alpha 1 erase ask-ms=0");
	SET("text", "1");
	SET("text", "2");
	EXPECT_EQ(7, rig_frames(self->rig));
}

TEST_F_TIMEOUT(model, resend_makes_up_for_what_was_lost, 120)
{
	USE("alpha 1 erase ask-ms=1000 refresh-ms=1000");
	rig_mute(self->display, true);
	SET("text", "1");
	rig_mute(self->display, false);
	ASSERT_EQ(0, rig_write(self->rig->bus, "resend", "1"));
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "1"), 15000));

	/* Once the sign has said that it is set up, it is not erased again. */
	rig_sleep_ms(3000);
	rig_mute(self->display, true);
	SET("text", "Gross weight 1234567 kg");
	rig_mute(self->display, false);
	ASSERT_EQ(0, rig_write(self->rig->bus, "resend", "1"));
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "Gross weight 1234567 kg"), 2000));
	EXPECT_TRUE(model_view(self)->scrolls);
	EXPECT_EQ(1, rig_counters(self->display).erasures);
}

TEST_F(model, no_text_overflows_its_file)
{
	static const char *const specs[] = { "alpha 1", "alpha 1 erase" };
	char text[256];

	for_each(spec, specs) {
		USE(*spec);
		READS("num_chars", "118");
		SET("color", "red");
		SET("blink", "1");
		SET("text", repeat(text, "x", 118));
		SHOWS(text);
		REFUSES("text", repeat(text, "x", 119), ERANGE);
		SET("text", repeat(text, "é", 59));
		SHOWS(text);
		REFUSES("text", repeat(text, "é", 60), ERANGE);
	}
}

TEST_F(model, seven_data_bits_carry_every_character)
{
	ASSERT_EQ(0, rig_write(self->rig->bus, "word_format", "7E2"));
	USE("alpha 1");
	SET("text", "°");
	SENT_AT(-1, FRAME("A0\033 b\010I", "0164"));
	SET("text", BEYOND_ASCII);
	SHOWS(BEYOND_ASCII);
	READS("text", BEYOND_ASCII);
	REFUSES("text", "~5", EILSEQ);
	REFUSES("text", "5€", EILSEQ);
}

/* The simulator alone, with a clock of the test's own. */
struct bench {
	struct sim_display *sign;
	uint64_t now_us;
	uint8_t reply[SIM_FRAME_MAX];
	struct sim_view view;
};

#define SEND(after_ms, frame)	send_after(&bench, after_ms, frame, sizeof(frame) - 1)
#define BARE(command)		"\0\0\0\0\0\001Z01\002" command "\004"

static size_t send_after(struct bench *bench, unsigned int ms, const char *frame, size_t len)
{
	bench->now_us += ms * 1000;
	len = sim_feed_frame(bench->sign, bench->now_us, (const uint8_t *)frame, len, bench->reply);
	sim_get_view(bench->sign, bench->now_us, &bench->view);
	return len;
}

TEST(the_simulator_has_the_signs_traps)
{
	static const char clean[] = "\001000\002E*@\00300B4\004";
	char error[SIM_ERROR_MAX];
	struct bench bench = { sim_create("alpha 1", error) };

	ASSERT_NE(NULL, bench.sign);
	SEND(0, "\0\0\0\0\0\001Z00\002AAHELLO\00301FB\004");
	EXPECT_STREQ("HELLO", bench.view.text);
	SEND(100, BARE("AAtoo soon"));
	EXPECT_STREQ("HELLO", bench.view.text);
	ASSERT_EQ(26 + strlen(clean), SEND(250, ASK));
	EXPECT_EQ(0, memcmp(clean, bench.reply + 26, strlen(clean)));
	SEND(250, FRAME("AAbad sum", "0000"));
	EXPECT_STREQ("HELLO", bench.view.text);

	/* A table with no erase before it. */
	SEND(250, ALLOCATE);
	SEND(10000, CALLER);
	SEND(250, BARE("Ga1"));
	EXPECT_STREQ("", bench.view.text);

	SEND(250, ERASE);
	SEND(2000, BARE("E$AAU0100FFFFaBL00050000"));
	SEND(9000, BARE("AAtoo soon"));
	EXPECT_STREQ("", bench.view.text);
	SEND(1000, CALLER);
	SEND(250, BARE("Ga12345"));
	EXPECT_STREQ("12345", bench.view.text);
	SEND(250, BARE("Ga123456"));
	EXPECT_STREQ("", bench.view.text);

	/* The priority file outlasts the set-up, and hides it until it is released. */
	SEND(250, BARE("A0\033 b41"));
	SEND(250, ERASE);
	SEND(2000, ALLOCATE);
	SEND(10000, CALLER);
	SEND(250, BARE("Ga42"));
	EXPECT_STREQ("41", bench.view.text);
	SEND(250, RELEASE);
	EXPECT_STREQ("42", bench.view.text);
	sim_destroy(bench.sign);
}

TEST_HARNESS_MAIN

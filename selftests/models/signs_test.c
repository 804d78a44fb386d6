// SPDX-License-Identifier: GPL-2.0
/* What the Bidisp3 and the guidance sign share: they can be read, and have long transfers. */
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "bidisp3.h"
#include "guidance-sign.h"
#include "models.h"
#include "properties.h"

#define KERNEL_SETTINGS	"/proc/sys/kernel"

static const struct sign {
	const char *spec;
	uint16_t text_register;
	unsigned int max_chars;
	const char *foreign_text, *charset_module, *charset_name;
} signs[] = {
	{ "bidisp3 1", 550, 256, "5€", "nls_iso8859_15", "nls_iso8859-15" },
	{ "guidance-sign 1", 0x1905, 144, "前方", "nls_cp936", "nls_cp936" },
};

TEST_F(model, a_sign_is_left_alone_until_someone_writes)
{
	for_each(sign, signs) {
		USE(sign->spec);
		PUT(sign->text_register, '7' << 8 * (sign->text_register == SIGN_TEXT));
		EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "status", "online"), 500));
		SET("refresh_ms", "100");
		rig_sleep_ms(500);
		READS("text", "7");
		EXPECT_EQ(0, rig_counters(self->display).writes);

		SET("brightness", "9");
		SET("blink", "1");
		rig_sleep_ms(300);
		SHOWS("7");
	}
}

/* Declares the display with its cable cut, and waits until the driver has given up on it. */
static void use_switched_off(struct step step, const char *spec)
{
	struct __test_metadata *_metadata = step.metadata;
	struct _test_data_model *self = step.self;

	step_use(step, spec, "");
	rig_mute(self->display, true);
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	ASSERT_EQ(0, rig_write(self->rig->bus, "new_display", self->spec));
	EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "status", "offline"), 2000));
}

TEST_F(model, a_sign_that_is_off_at_boot_has_files_and_is_identified_later)
{
	use_switched_off(STEP, "bidisp3 1");
	READS("width", "[EHOSTDOWN]");
	SET_FAILS("text", "Gate 2", EHOSTDOWN);
	READS("text", "Gate 2");
	rig_mute(self->display, false);
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "Gate 2"), 3000));
	READS("status", "online");
	SET_FAILS("area1/x", "64", ERANGE);

	use_switched_off(STEP, "guidance-sign 1");
	PUT(SIGN_SEGMENTS, 200);
	READS("geometry/band_segments", "[EHOSTDOWN]");
	rig_mute(self->display, false);
	EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "status", "online"), 3000));
	SET("band/segments", "199:red");
	SET_FAILS("band/segments", "200:red", ERANGE);
}

TEST_F(model, a_kept_value_that_is_too_large_takes_no_other_with_it)
{
	use_switched_off(STEP, "bidisp3 1");
	SET_FAILS("area0/x", "100", EHOSTDOWN);
	SET_FAILS("text", "STOP", EHOSTDOWN);
	rig_mute(self->display, false);
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "STOP"), 3000));
	READS("area0/x", "0");

	use_switched_off(STEP, "guidance-sign 1");
	SET_FAILS("text", "STOP", EHOSTDOWN);
	SET_FAILS("band/segments", "175-180:red", EHOSTDOWN);
	rig_mute(self->display, false);
	rig_sleep_ms(3000);
	SHOWS("STOP");
	HOLDS(SIGN_BAND + 175 / 4, 0x0001);
	BLAMES("176 segments");

	/* Its size is remembered while it is away. */
	rig_mute(self->display, true);
	SET_FAILS("text", "GO", ETIMEDOUT);
	SET_FAILS("band/segments", "176:red", ERANGE);
}

TEST_F(model, an_unnoticed_power_cycle_is_followed_by_a_replay)
{
	USE("bidisp3 1 refresh-ms=300");
	SET("text", "Gate 2");
	SET("brightness", "40");
	SET("area15/text", "7");
	SET("area15/rotate", "180");
	rig_power_cycle(self->display);
	rig_sleep_ms(600);
	SHOWS("Gate 2");
	HOLDS(BIDISP3_BRIGHTNESS, 40);
	HOLDS(BIDISP3_AREA(15) + AREA_TEXT, '7');
	HOLDS(BIDISP3_AREA(15) + AREA_ROTATE, 2);

	USE("guidance-sign 1 refresh-ms=300");
	SET("text", "前方");
	SET("area0/font", "3");
	SET("band/segments", "0-1:red 175:green");
	SET("screen_on", "0");
	rig_power_cycle(self->display);
	rig_sleep_ms(600);
	HOLDS(SIGN_TEXT, 0xc7b0);
	HOLDS(SIGN_FONT, 0x0300);
	HOLDS(SIGN_BAND, 0x1100);
	HOLDS(SIGN_BAND + 175 / 4, 0x0002);
	HOLDS(SIGN_SCREEN, 0);

	USE("guidance-sign 1 refresh-ms=300");
	SET("band/segments", "100:red");
	SET("self_test/text_unit", "2");
	rig_power_cycle(self->display);
	rig_sleep_ms(600);
	HOLDS(SIGN_BAND + 100 / 4, 0x1000);
	HOLDS(SIGN_TEXT_TEST + 1, 2);
}

TEST_F(model, a_sign_that_returns_gets_its_state_but_no_command)
{
	USE("guidance-sign 1");
	SET("text", "GO");
	SET("brightness", "9");
	SET("clock", "2007-09-24 14:52:00");
	SET("self_test/text_start", "1");
	rig_mute(self->display, true);
	SET_FAILS("text", "STOP", ETIMEDOUT);
	SET_FAILS("self_test/band_start", "1", EHOSTDOWN);

	rig_power_cycle(self->display);
	PUT(SIGN_LEVEL, 31);
	PUT(SIGN_YEAR, 0x2000);
	PUT(SIGN_TEXT_TEST, 0);
	rig_mute(self->display, false);
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "STOP"), 3000));
	rig_sleep_ms(300);
	HOLDS(SIGN_LEVEL, 9);
	HOLDS(SIGN_YEAR, 0x2000);
	HOLDS(SIGN_TEXT_TEST, 0);
	HOLDS(SIGN_BAND_TEST, 0);
}

TEST_F_TIMEOUT(model, a_thousand_texts_write_no_stored_setting, 300)
{
	for_each(sign, signs) {
		unsigned long stored;

		USE(sign->spec);
		SET("brightness", "9");
		SET("refresh_ms", "1000");
		stored = rig_counters(self->display).stored_writes;
		for (int i = 1; i <= 1000; i++)
			SET("text", decimal(i));
		SHOWS("1000");
		EXPECT_EQ(stored, rig_counters(self->display).stored_writes);
	}
}

TEST_F(model, a_long_transfer_takes_turns_a_frame_at_a_time)
{
	struct rig_display *scale = rig_add(self->rig, "ldn-m1 2 digits=4 refresh-ms=0");
	char text[SIM_TEXT_MAX];

	ASSERT_NE(NULL, scale);
	for_each(sign, signs) {
		struct rig_writer writer;

		USE(sign->spec);
		SET("text", "1");
		rig_clear_log(self->rig);

		repeat(text, "x", sign->max_chars);
		rig_write_start(&writer, self->display->dir, "text", text);
		ASSERT_TRUE(RIG_WAIT(rig_frames(self->rig), 1000));
		EXPECT_EQ(0, rig_write(scale->dir, "text", "12"));
		EXPECT_EQ(0, rig_write_finish(&writer));

		SHOWS(text);
		EXPECT_EQ(2, rig_frame(self->rig, 1)->burst.data[0]);
		EXPECT_GE(rig_frames_to(self->rig, 1), 3);
	}
}

TEST_F(model, working_and_busy_are_no_refusal)
{
	for_each(sign, signs) {
		USE(sign->spec);
		SET("text", "1");
		rig_refuse_next(self->display, 4, 5);
		SET("text", "2");
		SHOWS("2");
		rig_refuse_next(self->display, 4, 6);
		SET("text", "3");
		SHOWS("3");
		rig_refuse_next(self->display, 1, 6);
		READS("text", "3");
	}
}

TEST_F(model, a_refused_text_goes_back)
{
	for_each(sign, signs) {
		USE(sign->spec);
		SET("text", "120");
		rig_refuse_next(self->display, 1, 3);
		SET_FAILS("text", "345", EREMOTEIO);
		SET("refresh_ms", "100");
		rig_sleep_ms(300);
		SHOWS("120");
		SET("text", "346");
		SHOWS("346");
	}
}

static void refuse_third_write(struct rig *rig, const struct wire_burst *request, void *context)
{
	struct rig_display *display = context;
	struct sim_counters counters = rig_counters(display);

	if (request->data[1] != READ_REGISTERS && counters.writes == 2 && !counters.refused)
		rig_refuse_next(display, 1, 4);
	rig_serve(rig, request);
}

TEST_F(model, a_first_text_that_is_refused_halfway_gives_dashes)
{
	char text[SIM_TEXT_MAX];

	for_each(sign, signs) {
		USE(sign->spec);
		rig_set_hook(self->rig, refuse_third_write, self->display);
		SET_FAILS("text", repeat(text, "x", sign->max_chars), EREMOTEIO);
		EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "----"), 1000));
		READS("status", "online expired");
	}
}

static void lose_power_after_first_write(struct rig *rig, const struct wire_burst *request,
					 void *display)
{
	rig_serve(rig, request);
	if (request->data[1] == READ_REGISTERS)
		return;
	rig_power_cycle(display);
	rig_set_hook(rig, NULL, NULL);
}

TEST_F(model, a_power_cycle_between_two_pieces_is_no_success)
{
	char text[SIM_TEXT_MAX];

	USE("guidance-sign 1");
	SET("text", "1");
	rig_set_hook(self->rig, lose_power_after_first_write, self->display);
	SET("text", repeat(text, "7", 40));
	SHOWS(text);
}

TEST_F(model, a_text_of_the_signs_own_is_not_brought_back)
{
	USE("guidance-sign 1 refresh-ms=300");
	PUT(SIGN_TEXT, '7' << 8);
	SET("area0/font_size", "2");
	SHOWS("7");
	rig_power_cycle(self->display);
	rig_sleep_ms(1000);
	READS("area0/font_size", "2");
	SHOWS("");
}

TEST_F(model, blink_off_leaves_the_signs_own_effect)
{
	USE("guidance-sign 1");
	PUT(SIGN_EFFECT, 7 << 8);
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	ASSERT_EQ(0, rig_write(self->rig->bus, "new_display", self->spec));
	rig_sleep_ms(500);
	SET("blink", "0");
	HOLDS(SIGN_EFFECT, 7 << 8);
}

/* Sets the text and a switch in one call. */
static void set_with_switch(struct step step, const char *text, const char *name, const char *on)
{
	struct __test_metadata *_metadata = step.metadata;
	int fd = open(step.self->display->dev, O_RDWR);

	rig_clear_log(step.self->rig);
	EXPECT_EQ(0, rig_set(fd, "text", text, name, on));
	close(fd);
}

TEST_F(model, an_old_text_is_not_uncovered)
{
	USE("bidisp3 1");
	SET("text", "0");
	set_with_switch(STEP, "1", "area0/show", "0");
	WROTE(515, 1, 550, 2);
	set_with_switch(STEP, "2", "area0/show", "1");
	WROTE(550, 2, 515, 1);

	USE("guidance-sign 1");
	SET("text", "0");
	set_with_switch(STEP, "1", "screen_on", "0");
	WROTE(SIGN_SCREEN, 1, SIGN_TEXT_COMMAND, 5);
	set_with_switch(STEP, "2", "screen_on", "1");
	WROTE(SIGN_TEXT_COMMAND, 5, SIGN_SCREEN, 1);
}

TEST_F(model, an_unchanged_text_is_still_confirmed)
{
	for_each(sign, signs) {
		USE(sign->spec);
		SET("text", "120");
		rig_power_cycle(self->display);
		SET("text", "120");
		SHOWS("120");
	}
}

TEST_F(model, a_stale_text_expires)
{
	for_each(sign, signs) {
		USE(sign->spec);
		SET("expire_ms", "300");
		SET("text", "120");
		SHOWS("120");
		rig_sleep_ms(500);
		SHOWS("----");
		READS("status", "online expired");
		SET("text", "121");
		SHOWS("121");
		READS("status", "online");
	}
}

TEST_F(model, a_missing_character_set_is_named_and_ascii_still_works)
{
	char loader[RIG_SCRATCH_SIZE];

	snprintf(loader, sizeof(loader), "%s", rig_read(KERNEL_SETTINGS, "modprobe"));
	for_each(sign, signs) {
		USE(sign->spec);
		if (syscall(SYS_delete_module, sign->charset_module, O_NONBLOCK))
			ASSERT_EQ(ENOENT, errno);

		/* Nothing may end the test before the module loader is back. */
		ASSERT_EQ(0, rig_write(KERNEL_SETTINGS, "modprobe", "\n"));
		SET("text", "Gate 2");
		SET_FAILS("text", sign->foreign_text, EILSEQ);
		BLAMES(sign->charset_name);
		READS("text", "Gate 2");
		ASSERT_EQ(0, rig_write(KERNEL_SETTINGS, "modprobe", loader));

		SET("text", sign->foreign_text);
		SHOWS(sign->foreign_text);
	}
}

TEST_HARNESS_MAIN

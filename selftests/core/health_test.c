// SPDX-License-Identifier: GPL-2.0
/* Taking a text off, what stands in for the settings then, and what health says of it. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "fault.h"
#include "models.h"
#include "run.h"

#define AREA0_TEXT	550
#define AREA1_SHOW	1015
#define AREA1_TEXT	1050

static struct run run, monitor;

TEST_F(model, each_area_expires_by_itself)
{
	USE("bidisp3 1");
	SET("area1/expire_ms", "1000");
	SET("area0/expire_ms", "3000");
	READS("expire_ms", "3000");
	READS("area2/expire_ms", "0");
	SET("text", "12");
	SET("area1/text", "7");
	rig_sleep_ms(900);
	HOLDS(AREA1_TEXT, '7');
	READS("health", "ok");
	rig_sleep_ms(200);
	HOLDS(AREA1_TEXT, '-');
	SHOWS("12");
	READS("area1/expired", "1");
	READS("expired", "0");
	READS("status", "online");
	READS("health", "expired");

	SET("expire_ms", "0");
	SET("area1/text", "8");
	READS("health", "ok");
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	HOLDS(AREA1_TEXT, '-');
	SHOWS("12");
}

TEST_F(model, writing_expired_takes_the_text_off)
{
	static const char *const specs[] = { "ldn-m1 1 digits=4", "bidisp3 1", "guidance-sign 1" };

	for_each(spec, specs) {
		USE(*spec);
		SET("text", "12");
		REFUSES("expired", "0", EINVAL);
		SET("expired", "on");
		SHOWS("----");
		READS("status", "online expired");
		SET("text", "13");
		SHOWS("13");
		READS("expired", "0");
	}
}

TEST_F(model, it_can_say_why_and_a_number_then_reads_as_dashes)
{
	USE("ldn-modbus 1 digits=5 value-type=long label=yard");
	SET("text", "12");
	EXPECT_RUN(0, "leddisplayctl set yard expired=1 status=over");
	EXPECT_EQ(SIM_OVER, model_view(self)->message);
	READS("text", "-----");
	READS("health", "expired");
}

TEST_F(model, no_refusal_brings_back_what_was_taken_off)
{
	USE("ldn-m1 1 digits=4");
	SET("text", "12");
	rig_mute(self->display, true);
	SET_FAILS("expired", "1", ETIMEDOUT);
	SET_FAILS("text", "13", EHOSTDOWN);
	rig_refuse_next(self->display, 1, 0x03);
	rig_mute(self->display, false);
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "----"), 3000));
}

TEST_F(model, a_go_light_turns_red_when_its_writer_dies)
{
	USE("ldn-modbus 1 digits=4 value-type=str1 expire-ms=500 expire-color=RED expire-alarm=n");
	READS("expire_color", "red");
	READS("expire_alarm", "0");
	READS("expire_blink", "keep");
	SET("color", "green");
	SET("alarm", "1");
	SET("text", "60");
	rig_sleep_ms(600);
	SHOWS("----");
	EXPECT_EQ(SIM_RED, model_view(self)->color);
	EXPECT_FALSE(model_view(self)->alarm);
	READS("color", "green");

	SET("expire_blink", "1");
	EXPECT_TRUE(RIG_WAIT(model_view(self)->blink, 100));
	SET("text", "60");
	EXPECT_EQ(SIM_GREEN, model_view(self)->color);
	EXPECT_TRUE(model_view(self)->alarm);
	EXPECT_FALSE(model_view(self)->blink);

	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	EXPECT_EQ(SIM_RED, model_view(self)->color);
	EXPECT_FALSE(model_view(self)->alarm);
	REFUSES_SETUP("ldn-m1 1 digits=4 expire-color=red", "cannot do expire-color");
}

/* On a Bidisp3 it has a frame of its own. */
TEST_F(model, the_colour_stays_red_until_a_fresh_text_is_acknowledged)
{
	USE("bidisp3 1");
	SET("expire_color", "red");
	SET("color", "green");
	SET("text", "60");
	SET("expired", "1");
	EXPECT_TRUE(RIG_WAIT(model_view(self)->color == SIM_RED, 200));

	rig_refuse_next(self->display, 1, 0x03);
	SET_FAILS("text", "61", EREMOTEIO);
	rig_sleep_ms(200);
	EXPECT_EQ(SIM_RED, model_view(self)->color);

	SET("text", "62");
	EXPECT_TRUE(RIG_WAIT(model_view(self)->color == SIM_GREEN, 200));
	SET("expire_ms", "60000");
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	EXPECT_EQ(SIM_RED, model_view(self)->color);
}

/* A hook: a Bidisp3 that is busy for its first text, and takes all else. */
static void be_busy_for_the_text(struct rig *rig, const struct wire_burst *request, void *display)
{
	rig_refuse_next(display, request->data[1] != READ_REGISTERS &&
			(request->data[2] << 8 | request->data[3]) >= AREA0_TEXT, 0x06);
	rig_serve(rig, request);
}

TEST_F(model, and_it_turns_red_at_the_expiry_though_the_writer_lives)
{
	int fd;

	USE("bidisp3 1 expire-ms=2000 expire-color=red");
	SET("color", "green");
	SET("text", "60");
	fd = open(self->display->dev, O_WRONLY | O_NONBLOCK);
	rig_set_hook(self->rig, be_busy_for_the_text, self->display);
	for (int ms = 0; ms < 16000; ms += 250) {
		if (ms < 1900 || ms > 2200)
			EXPECT_EQ(ms < 1900 ? SIM_GREEN : SIM_RED, model_view(self)->color)
				TH_LOG("after %d ms", ms);
		EXPECT_EQ(2, write(fd, "61", 2));
		rig_sleep_ms(250);
	}
	SHOWS("60");
	READS("shown_color", "red");

	rig_set_hook(self->rig, NULL, NULL);
	rig_refuse_next(self->display, 0, 0);
	SET("text", "62");
	EXPECT_TRUE(RIG_WAIT(model_view(self)->color == SIM_GREEN, 200));
	close(fd);
}

TEST_F(model, a_display_that_has_refused_its_only_text_is_refusing)
{
	static const char *const specs[] = { "ldn-m1 1 digits=4 refresh-ms=1000", "bidisp3 1" };

	for_each(spec, specs) {
		USE(*spec);
		rig_sleep_ms(100);
		rig_refuse_next(self->display, 1, 0x03);
		SET_FAILS("text", "12", EREMOTEIO);
		rig_sleep_ms(7000);
		READS("health", "refusing");
		SET("text", "13");
		READS("health", "ok");
	}
}

TEST_F(model, a_stand_in_that_is_refused_is_told_of_and_tried_again_at_the_end)
{
	USE("bidisp3 1 expire-ms=60000");
	SET("color", "green");
	SET("expired", "1");
	rig_refuse_next(self->display, 3, 0x04);
	SET("expire_color", "red");
	rig_sleep_ms(2000);
	EXPECT_EQ(SIM_GREEN, model_view(self)->color);
	READS("health", "refusing");

	rig_refuse_next(self->display, 1, 0x04);
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	EXPECT_EQ(SIM_RED, model_view(self)->color);
}

TEST_F(model, a_stand_in_goes_with_the_number_that_is_lit_and_with_no_other)
{
	USE("dnc-modbus 1 value-type=int expire-ms=300 expire-blink=1");
	SET("message_ms", "1000");
	SET("text", "41");
	SET("message", "99");
	rig_sleep_ms(1200);
	SHOWS("99");
	EXPECT_TRUE(model_view(self)->blink);
	SET("expire_blink", "0");
	EXPECT_TRUE(RIG_WAIT(!model_view(self)->blink, 100));
}

TEST_F(model, a_setting_that_nobody_wrote_goes_back_to_its_default)
{
	static const char *const specs[] = {
		"bidisp3 1", "guidance-sign 1", "ldn-m1 1 digits=4", "dm36b06 1",
	};

	for_each(spec, specs) {
		USE(*spec);
		SET("expire_blink", "1");
		SET("text", "60");
		EXPECT_FALSE(model_view(self)->blink);
		SET("expired", "1");
		EXPECT_TRUE(RIG_WAIT(model_view(self)->blink, 200));
		SET("text", "61");
		EXPECT_TRUE(RIG_WAIT(!model_view(self)->blink, 200));
	}
}

/* A module that could show text, described without that. */
static void use_only_numbers(struct _test_data_model *self, const char *options)
{
	snprintf(self->spec, SPEC_MAX,
		 "generic-modbus 1 digits=4 number-reg=6 value-type=ulong %s %s",
		 "blink-reg=8:0:0x0f", options);
	self->display = rig_add_as(self->rig, self->spec, "dm56a04 1");
}

TEST_F(model, a_number_that_cannot_come_off_blinks_and_is_stale)
{
	hide_the_tree_and_its_buses();
	use_only_numbers(self, "refresh-ms=100");
	ASSERT_NE(NULL, self->display);
	SET("text", "12");
	SET("expired", "1");
	EXPECT_TRUE(RIG_WAIT(model_view(self)->blink, 200));
	rig_sleep_ms(100);
	rig_clear_log(self->rig);
	SET("expired", "1");
	rig_sleep_ms(1000);
	EXPECT_EQ(0, rig_frames(self->rig));
	READS("health", "stale");
	READS("blink", "0");
	EXPECT_RUN(1, "leddisplayctl doctor");
	EXPECT_PART("may still show a text that has expired", run.out);

	SET("text", "13");
	READS("health", "ok");
	EXPECT_RUN(0, "leddisplayctl doctor");
	EXPECT_TRUE(RIG_WAIT(!model_view(self)->blink, 200));
}

TEST_F(model, adding_such_a_display_with_an_expiry_warns)
{
	use_only_numbers(self, "expire-ms=60000");
	EXPECT_RUN(0, "sh -c 'dmesg | tail -n 5'");
	EXPECT_PART("an expired number may stay lit", run.out);
	run_whole(&run, "leddisplayctl doctor");
	EXPECT_PART("an expired number may stay lit", run.out);
}

TEST_F(model, stale_comes_a_second_after_the_time_is_up)
{
	struct pollfd health = { .events = POLLPRI };
	char word[16];

	USE("ldn-m1 1 digits=4 expire-ms=2000");
	READS("health", "unknown");
	SET("text", "12");
	READS("health", "ok");
	run_start(&monitor, "leddisplayctl monitor --json");
	ASSERT_TRUE(run_prints(&monitor, "present"));
	SET("text", "12");
	rig_mute(self->display, true);
	rig_sleep_ms(2050);
	READS("health", "expired");
	rig_sleep_ms(800);
	READS("health", "offline");

	health.fd = rig_open(self->display->dir, "health", O_RDONLY);
	ASSERT_GT(read(health.fd, word, sizeof(word)), 0);
	EXPECT_EQ(1, poll(&health, 1, 300));
	close(health.fd);
	READS("health", "stale");
	EXPECT_TRUE(run_prints(&monitor, "\"stale\""));
	EXPECT_RUN(0, "sh -c 'dmesg | tail -n 5'");
	EXPECT_PART("address 1: health is stale", run.out);
	EXPECT_RUN(0, "leddisplayctl list");
	EXPECT_PART("offline expired (stale)", run.out);

	rig_mute(self->display, false);
	EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "health", "expired"), 3000));
	SHOWS("----");
	EXPECT_EQ(0, run_stop(&monitor, SIGTERM));
}

TEST_F(model, a_text_whose_reply_was_lost_may_be_lit)
{
	USE("ldn-m1 1 digits=4 expire-ms=1000");
	SET("expired", "1");
	rig_inject(self->rig, (struct rig_fault){ .lose_reply = true });
	SET_FAILS("text", "12", ETIMEDOUT);
	rig_mute(self->display, true);
	rig_sleep_ms(2000);
	SHOWS("12");
	READS("health", "stale");
}

TEST_F(model, a_display_that_goes_off_with_its_dashes_is_only_offline)
{
	USE("ldn-m1 1 digits=4 expire-ms=100 refresh-ms=100");
	rig_sleep_ms(300);
	rig_mute(self->display, true);
	rig_sleep_ms(3000);
	READS("health", "offline");
}

TEST_F_TIMEOUT(model, exceptions_for_three_seconds_are_refusing, 120)
{
	static const char *const specs[] = {
		"ldn-m1 1 digits=4 refresh-ms=1000", "bidisp3 1 refresh-ms=1000",
		"guidance-sign 1 refresh-ms=1000",
	};

	hide_the_tree_and_its_buses();
	for_each(spec, specs) {
		USE(*spec);
		SET("text", "12");
		EXPECT_RUN(0, "leddisplayctl doctor");
		rig_refuse_next(self->display, 1000, spec == specs ? 0x0b : 0x04);
		rig_sleep_ms(2500);
		READS("health", "ok");
		rig_sleep_ms(3000);
		READS("health", "refusing");
		READS("status", "online");
		EXPECT_RUN(1, "leddisplayctl doctor");
		EXPECT_PART("refuses what it should show", run.out);

		rig_refuse_next(self->display, 0, 0);
		EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "health", "ok"), 2000));
	}
}

TEST_F(model, a_quantity_that_cannot_fit_its_area_is_refused)
{
	USE_WITH("bidisp3 1", "width=64");
	SET("area0/font", "large");
	SET("area0/halign", "right");
	SET("text", "-12345");
	REFUSES("text", "-1234567", ERANGE);
	BLAMES("pixels");
	SET("text", "A long line is cut");
	SET("area0/font", "small");
	SET("text", "-1234567");
	READS("area0/spacing", "1");
	REFUSES("area0/font", "large", ERANGE);
	SET("text", "1234567");
	REFUSES("area0/width", "24", ERANGE);
	SET("area0/scroll", "3");
	SET("area0/width", "24");

	/* A hidden area is judged when it is shown. */
	SET("area1/width", "10");
	SET("area1/text", "2345 kg");
	REFUSES("area1/show", "1", ERANGE);

	/* Nor does an area that somebody else has shown stand in the way of the others. */
	PUT(AREA1_SHOW, 1);
	READS("area1/show", "1");
	SET("text", "12");
	SET("clear", "1");
}

TEST_HARNESS_MAIN

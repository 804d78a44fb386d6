// SPDX-License-Identifier: GPL-2.0
/* A message stands over a running weight, and neither outlives its writer. */
#include "fault.h"
#include "models.h"
#include "run.h"

static const struct family {
	const char *spec, *dashes;
} families[] = {
	{ "ldn-m1 1 digits=4", "----" },
	{ "ldn-ascii 1 digits=4", "----" },
	{ "bidisp3 1", "----" },
	{ "guidance-sign 1", "----" },
};

TEST_F(model, a_message_hides_the_text_and_the_latest_comes_back)
{
	for_each(family, families) {
		USE(family->spec);
		SET("text", "12");
		READS("message", "");
		SET("message", "HALT");
		SHOWS("HALT");

		rig_sleep_ms(100);
		rig_clear_log(self->rig);
		SET("text", "13");
		SET("text", "14\r\n");
		rig_sleep_ms(100);
		EXPECT_EQ(0, rig_frames(self->rig));
		READS("text", "14");
		READS("message", "HALT");

		SET("message", "\n");
		SHOWS("14");
		READS("message", "");
	}
}

TEST_F(model, it_ends_after_message_ms_or_else_expire_ms)
{
	for_each(family, families) {
		USE(family->spec);
		SET("text", "12");
		SET("message_ms", "1000");
		SET("message", "HALT");
		rig_sleep_ms(800);
		SHOWS("HALT");
		rig_sleep_ms(400);
		SHOWS("12");

		SET("message_ms", "0");
		SET("expire_ms", "1000");
		SET("message", "60");
		rig_sleep_ms(600);
		SET("text", "13");
		rig_sleep_ms(600);
		SHOWS("13");
		rig_sleep_ms(600);
		SHOWS(family->dashes);
	}
}

TEST_F(model, the_hidden_text_expires_as_usual)
{
	for_each(family, families) {
		USE(family->spec);
		SET("expire_ms", "500");
		SET("message_ms", "2000");
		SET("text", "12");
		SET("message", "HALT");
		rig_sleep_ms(1000);
		SHOWS("HALT");
		READS("expired", "1");
		READS("health", "expired");
		rig_sleep_ms(1200);
		SHOWS(family->dashes);
	}
}

TEST_F(model, with_no_text_under_it_dashes_follow)
{
	for_each(family, families) {
		USE(family->spec);
		SET("message", "HALT");
		SET("message", "\n");
		SHOWS(family->dashes);
	}
}

TEST_F(model, it_has_no_marks_but_takes_settings_at_once)
{
	struct run run = { };

	USE("ldn-modbus 1 digits=6 value-type=str1 label=yard");
	EXPECT_RUN(0, "leddisplayctl set yard text=12 status='kg minus' dp=1");
	EXPECT_RUN(0, "leddisplayctl set yard color=red message=HALT");
	SHOWS("HALT");
	EXPECT_EQ(0, model_view(self)->points);
	EXPECT_FALSE(model_view(self)->minus);
	EXPECT_EQ(SIM_RED, model_view(self)->color);

	SET("color", "green");
	EXPECT_EQ(SIM_GREEN, model_view(self)->color);
	SET("status", "t minus");
	SET("dp", "0");
	READS("status", "online t minus");
	EXPECT_FALSE(model_view(self)->minus);

	SET("message", "\n");
	EXPECT_TRUE(model_view(self)->minus);
	EXPECT_EQ(SIM_GREEN, model_view(self)->color);
}

TEST_F(model, both_follow_the_rules_of_text)
{
	USE("ldn-m1 1 digits=4");
	SET("text", "12");
	REFUSES("message", "STAND", ERANGE);
	SET("message", "HALT");
	REFUSES("message", "\x01", EILSEQ);
	REFUSES("text", "12345", ERANGE);
	SHOWS("HALT");

	USE("dnc-modbus 1 value-type=int");
	REFUSES("message", "HALT", EINVAL);
}

TEST_F(model, a_refused_message_leaves_the_text)
{
	USE("ldn-m1 1 digits=4");
	SET("text", "12");
	rig_refuse_next(self->display, 1, 0x03);
	SET_FAILS("message", "HALT", EREMOTEIO);
	READS("message", "");
	SET("text", "13");
	SHOWS("13");
}

/* A hook: the colour's register, or the one frame that has all, is refused. */
static void refuse_register(struct rig *rig, const struct wire_burst *request, void *address)
{
	bool is_refused = request->data[1] != READ_REGISTERS &&
			  (request->data[2] << 8 | request->data[3]) == (long)address;

	for (struct rig_display *display = rig->displays; display; display = display->next)
		rig_refuse_next(display, is_refused, 0x03);
	rig_serve(rig, request);
}

TEST_F(model, a_refused_setting_takes_the_hidden_text_of_its_change_back)
{
	static const struct {
		const char *spec, *setting;
		long address;
	} cases[] = {
		{ "ldn-modbus 1 digits=4 value-type=str1", "color=red", 0 },
		{ "bidisp3 1", "color=red", 509 },
		{ "dm56a04 1", "brightness=2", 9 },
	};
	struct run run = { };

	for_each(each, cases) {
		USE(each->spec);
		SET("text", "11");
		SET("message", "HALT");
		SET("text", "12");
		rig_set_hook(self->rig, refuse_register, (void *)each->address);
		EXPECT_NE(0, run_whole(&run, "leddisplayctl set %s text=FULL %s",
				       self->display->dev, each->setting));
		rig_set_hook(self->rig, NULL, NULL);
		rig_refuse_next(self->display, 0, 0);
		READS("text", "12");
		SET("message", "\n");
		SHOWS("12");
	}
}

TEST_F(model, an_ended_message_does_not_come_back_for_a_refused_text)
{
	USE("ldn-m1 1 digits=4");
	SET("message", "60");
	SET("text", "12");
	rig_refuse_next(self->display, 1, 0x03);
	SET_FAILS("message", "\n", EREMOTEIO);
	rig_sleep_ms(100);
	SHOWS("----");
}

TEST_F(model, offline_both_are_kept_and_a_message_that_ends_meanwhile_is_never_shown)
{
	USE("ldn-m1 1 digits=4");
	SET("message_ms", "2000");
	rig_mute(self->display, true);
	SET_FAILS("message", "60", ETIMEDOUT);
	SET_FAILS("text", "12", EHOSTDOWN);
	rig_sleep_ms(2000);
	rig_mute(self->display, false);
	ASSERT_TRUE(RIG_WAIT(rig_counters(self->display).writes, 3000));
	SHOWS("12");
}

TEST_F(model, the_text_does_not_confirm_a_message_that_never_got_through)
{
	USE("ldn-m1 1 digits=4");
	SET("text", "12");
	SET("message_ms", "100");
	rig_inject(self->rig, (struct rig_fault){ .times = 1, .lose_request = true });
	SET_FAILS("message", "HALT", ETIMEDOUT);
}

TEST_F(model, an_orderly_end_takes_it_off)
{
	USE("ldn-m1 1 digits=4");
	SET("text", "12");
	SET("message_ms", "60000");
	SET("message", "60");
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	SHOWS("----");
}

TEST_F(model, clearing_a_matrix_ends_it)
{
	USE("bidisp3 1");
	SET("message", "HALT");
	SET("clear", "1");
	READS("message", "");
	SET("text", "12");
	SHOWS("12");
}

TEST_HARNESS_MAIN

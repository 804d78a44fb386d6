// SPDX-License-Identifier: GPL-2.0
/* A feed repeats a value for so long, and never one that has come off. */
#include "feed-fixture.h"

#define DASHES		"------"

TEST_F(tool, a_value_is_held_for_so_long_and_not_over_a_removal)
{
	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "1000"));
	run_start(&run, "leddisplayctl feed --hold 5 scale");
	run_send(&run, "11111\n");
	rig_sleep_ms(4800);
	EXPECT_STREQ("11111", rig_view(self->scale)->text);
	EXPECT_FALSE(has_sent(self->rig, DASHES));
	rig_sleep_ms(600);
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);

	run_send(&run, "22222\n");
	SHOWS(self->scale, "22222");
	rig_sleep_ms(50);
	ASSERT_EQ(0, rig_write(self->scale->dir, "expired", "1"));
	rig_sleep_ms(900);
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
	EXPECT_EQ(0, run_finish(&run));
}

TEST_F(tool, a_held_message_that_was_ended_stays_off)
{
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "7"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "message_ms", "1000"));
	run_start(&run, "leddisplayctl feed --hold 60 --property message scale");
	run_send(&run, "STOP\n");
	rig_sleep_ms(2100);
	EXPECT_STREQ("STOP", rig_view(self->scale)->text);
	ASSERT_EQ(0, rig_write(self->scale->dir, "message", "\n"));
	rig_sleep_ms(900);
	EXPECT_STREQ("7", rig_view(self->scale)->text);
	EXPECT_EQ(0, run_finish(&run));
}

TEST_F(tool, a_held_pair_goes_by_its_own_area)
{
	struct rig_display *board = rig_add(self->rig, "bidisp3 2 label=gate");

	ASSERT_EQ(0, rig_write(board->dir, "area1/expire_ms", "1000"));
	run_start(&run, "leddisplayctl feed --hold 60 --pairs gate");
	run_send(&run, "area1/text=42\n");
	rig_sleep_ms(3100);
	EXPECT_EQ(0, rig_read_number(board->dir, "area1/expired"));
	ASSERT_EQ(0, rig_write(board->dir, "area1/expired", "1"));
	rig_sleep_ms(900);
	EXPECT_EQ(1, rig_read_number(board->dir, "area1/expired"));
	run_stop(&run, SIGTERM);
}

TEST_F(tool, a_display_that_is_added_again_gets_no_value_that_was_taken_off)
{
	const char *line = "ldn-modbus 1 value-type=str5 label=scale";

	run_start(&run, "leddisplayctl feed --reconnect --hold 60 scale");
	run_send(&run, "11111\n");
	SHOWS(self->scale, "11111");
	ASSERT_EQ(0, rig_write(self->scale->dir, "expired", "1"));
	rig_sleep_ms(PAUSE_MS);
	ASSERT_EQ(0, rig_write(self->rig->bus, "delete_display", "1"));
	ASSERT_EQ(0, rig_write(self->rig->bus, "new_display", line));
	EXPECT_TRUE(run_prints(&run, "is there"));
	rig_sleep_ms(900);
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
	run_send(&run, "22222\n");
	SHOWS(self->scale, "22222");
	run_stop(&run, SIGTERM);
}

TEST_F(tool, a_held_value_goes_with_its_source)
{
	CTL(0, "feed --hold 60 --exec 'echo 11; sleep 1' scale");
	EXPECT_TRUE(has_sent(self->rig, "11"));
	EXPECT_STREQ(DASHES, rig_view(self->scale)->text);
}

TEST_F(tool, a_held_value_goes_when_a_newer_one_is_dropped)
{
	struct rig_display *other = rig_add(self->rig, "ldn-modbus 2 value-type=str5 label=exit");

	ASSERT_EQ(0, rig_write(other->dir, "expire_ms", "1000"));
	run_start(&run, "leddisplayctl feed --hold 60 scale exit");
	run_send(&run, "11111\n");
	SHOWS(self->scale, "11111");
	kill(run.pid, SIGSTOP);
	rig_sleep_ms(100);
	run_send(&run, "22222\n");
	rig_sleep_ms(1500);
	kill(run.pid, SIGCONT);
	SHOWS(self->scale, DASHES);
	run_stop(&run, SIGTERM);
}

TEST_F(tool, a_band_is_held_until_it_comes_off)
{
	struct rig_display *sign = rig_add(self->rig, "guidance-sign 2 label=road");

	ASSERT_EQ(0, rig_write(sign->dir, "band/expire_ms", "1000"));
	run_start(&run, "leddisplayctl feed --hold 60 --pairs road");
	run_send(&run, "band/segments=0-9:green\n");
	rig_sleep_ms(3100);
	EXPECT_EQ(0, rig_read_number(sign->dir, "band/expired"));
	ASSERT_EQ(0, rig_write(sign->dir, "band/expired", "1"));
	rig_sleep_ms(900);
	EXPECT_EQ(1, rig_read_number(sign->dir, "band/expired"));
	run_stop(&run, SIGTERM);
}

TEST_F(tool, a_line_is_held_by_the_shortest_expiry_of_its_texts)
{
	struct rig_display *board = rig_add(self->rig, "bidisp3 2 label=gate");

	ASSERT_EQ(0, rig_write(board->dir, "expire_ms", "30000"));
	ASSERT_EQ(0, rig_write(board->dir, "area1/expire_ms", "1000"));
	run_start(&run, "leddisplayctl feed --hold 60 --pairs gate");
	run_send(&run, "text=7 area1/text=42\n");
	rig_sleep_ms(3100);
	EXPECT_EQ(0, rig_read_number(board->dir, "area1/expired"));
	ASSERT_EQ(0, rig_write(board->dir, "expired", "1"));
	rig_sleep_ms(900);
	EXPECT_EQ(1, rig_read_number(board->dir, "expired"));
	run_stop(&run, SIGTERM);
}

TEST_HARNESS_MAIN

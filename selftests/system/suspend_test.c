// SPDX-License-Identifier: GPL-2.0
/* A sleep of the whole system, as far as the kernel's own test of it goes: tasks are frozen. */
#include "both-ports.h"

static int sleep_for_a_second(void)
{
	/* The kernel spins meanwhile, which is slow to emulate. */
	int err = rig_write("/sys/power", "pm_test", "freezer") ?:
		  rig_write("/sys/module/suspend/parameters", "pm_test_delay", "1") ?:
		  rig_write("/sys/power", "state", "freeze");

	rig_write("/sys/power", "pm_test", "none");

	return err;
}

TEST_F(port, dashes_come_first_and_the_text_is_still_expired_on_waking)
{
	struct rig_display *plain = rig_add(self->rig, "ldn-m1 2 digits=6");
	int64_t start_ns;

	ASSERT_NE(NULL, plain);
	ASSERT_EQ(0, rig_write(plain->dir, "text", "7"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "600000"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "12"));
	rig_clear_log(self->rig);
	start_ns = rig_now_ns();
	EXPECT_EQ(0, sleep_for_a_second());
	EXPECT_GT(rig_now_ns() - start_ns, SECOND);

	ASSERT_GT(rig_frames_to(self->rig, 1), 0);
	EXPECT_LT(rig_frame(self->rig, 0)->burst.start_ns - start_ns, SECOND);
	EXPECT_STREQ("------", rig_view(self->scale)->text);
	EXPECT_STREQ("online expired", rig_read(self->scale->dir, "status"));
	EXPECT_STREQ("7", rig_view(plain)->text);

	EXPECT_EQ(0, rig_write(self->scale->dir, "text", "13"));
	EXPECT_STREQ("13", rig_view(self->scale)->text);
}

TEST(buses_end_side_by_side_and_a_text_with_no_expiry_comes_back)
{
	struct rig *rigs[] = {
		rig_start(RIG_SERDEV, 19200, "8E1"), rig_start(RIG_LDISC, 19200, "8E1"),
	};
	struct rig_display *scales[2], *gate;
	int64_t start_ns;

	for (int i = 0; i < 2; i++) {
		ASSERT_NE(NULL, rigs[i]);
		ASSERT_NE(NULL, rig_add_as(rigs[i], "am03127 9 expire-ms=600000", NULL));
		scales[i] = rig_add(rigs[i], "ldn-m1 1 digits=6 expire-ms=600000 refresh-ms=0");
		ASSERT_NE(NULL, scales[i]);
		ASSERT_EQ(0, rig_write(scales[i]->dir, "text", "12"));
	}
	gate = rig_add(rigs[0], "ldn-m1 2 digits=4 refresh-ms=0");
	ASSERT_NE(NULL, gate);
	ASSERT_EQ(0, rig_write(gate->dir, "text", "OPEn"));
	ASSERT_EQ(0, rig_write(gate->dir, "message_ms", "600000"));
	ASSERT_EQ(0, rig_write(gate->dir, "message", "HALT"));

	rig_clear_log(rigs[0]);
	rig_clear_log(rigs[1]);
	start_ns = rig_now_ns();
	EXPECT_EQ(0, sleep_for_a_second());
	EXPECT_LT(rig_now_ns() - start_ns, 9 * SECOND);
	EXPECT_STREQ("OPEn", rig_view(gate)->text);
	for (int i = 0; i < 2; i++) {
		EXPECT_STREQ("------", rig_view(scales[i])->text);
		EXPECT_LT(rig_frame(rigs[i], 0)->burst.start_ns - start_ns, SECOND);
		rig_stop(rigs[i]);
	}
}

TEST_HARNESS_MAIN

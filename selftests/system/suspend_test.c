// SPDX-License-Identifier: GPL-2.0
/* A sleep of the whole system, as far as the kernel's own test of it goes: tasks are frozen. */
#include "both-ports.h"

TEST_F(port, dashes_come_first_and_the_text_is_still_expired_on_waking)
{
	struct rig_display *plain = rig_add(self->rig, "ldn-m1 2 digits=6");
	int64_t start_ns;

	ASSERT_NE(NULL, plain);
	ASSERT_EQ(0, rig_write(plain->dir, "text", "7"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "expire_ms", "600000"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "12"));
	ASSERT_EQ(0, rig_write("/sys/power", "pm_test", "freezer"));
	/* The kernel spins meanwhile, which is slow to emulate. */
	ASSERT_EQ(0, rig_write("/sys/module/suspend/parameters", "pm_test_delay", "1"));
	rig_clear_log(self->rig);
	start_ns = rig_now_ns();
	EXPECT_EQ(0, rig_write("/sys/power", "state", "freeze"));
	EXPECT_GT(rig_now_ns() - start_ns, SECOND);
	rig_write("/sys/power", "pm_test", "none");

	ASSERT_GT(rig_frames_to(self->rig, 1), 0);
	EXPECT_LT(rig_frame(self->rig, 0)->burst.start_ns - start_ns, SECOND);
	EXPECT_STREQ("------", rig_view(self->scale)->text);
	EXPECT_STREQ("online expired", rig_read(self->scale->dir, "status"));
	EXPECT_STREQ("7", rig_view(plain)->text);

	EXPECT_EQ(0, rig_write(self->scale->dir, "text", "13"));
	EXPECT_STREQ("13", rig_view(self->scale)->text);
}

TEST_HARNESS_MAIN

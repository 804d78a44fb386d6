// SPDX-License-Identifier: GPL-2.0
/* T3.5 and T1.5, as measured on the wire. */
#include "fault.h"
#include "kselftest_harness.h"
#include "load.h"

FIXTURE(timing) {
	struct rig *rig;
	struct rig_display *scales[2];
	int64_t char_ns;
	int64_t t15_ns;
	int64_t t35_ns;
};

FIXTURE_VARIANT(timing) {
	enum rig_port port;
	unsigned int baud;
	bool scaled;
};

FIXTURE_VARIANT_ADD(timing, serdev_1200_fixed) { RIG_SERDEV, 1200, false };
FIXTURE_VARIANT_ADD(timing, serdev_1200_scaled) { RIG_SERDEV, 1200, true };
FIXTURE_VARIANT_ADD(timing, serdev_19200_fixed) { RIG_SERDEV, 19200, false };
FIXTURE_VARIANT_ADD(timing, serdev_19200_scaled) { RIG_SERDEV, 19200, true };
FIXTURE_VARIANT_ADD(timing, serdev_57600_fixed) { RIG_SERDEV, 57600, false };
FIXTURE_VARIANT_ADD(timing, serdev_57600_scaled) { RIG_SERDEV, 57600, true };
FIXTURE_VARIANT_ADD(timing, ldisc_1200_fixed) { RIG_LDISC, 1200, false };
FIXTURE_VARIANT_ADD(timing, ldisc_57600_scaled) { RIG_LDISC, 57600, true };

FIXTURE_SETUP(timing)
{
	struct wire_format format = { variant->baud, "8E1" };

	self->rig = rig_start(variant->port, format.baud, format.word);
	ASSERT_NE(NULL, self->rig);
	ASSERT_EQ(0, rig_write(self->rig->bus, "rtu_timing", variant->scaled ? "scaled" : "fixed"));
	ASSERT_TRUE(rig_add_scales(self->rig, self->scales, 1, 2));
	self->rig->scaled_timing = variant->scaled;
	self->char_ns = wire_char_ns(format);
	self->t15_ns = wire_t15_ns(format, variant->scaled);
	self->t35_ns = wire_t35_ns(format, variant->scaled);
}

FIXTURE_TEARDOWN(timing)
{
	rig_stop(self->rig);
}

/* The shortest silence before a frame while two displays always have one waiting. */
static int64_t silence_under_load(struct rig *rig, struct rig_display **displays)
{
	struct rig_load load;
	bool busy;

	rig_clear_log(rig);
	rig_load_start(&load, displays, 2, "");
	busy = RIG_WAIT(rig_load_updates(&load) >= 6, 5000);
	rig_load_stop(&load);

	return busy ? rig_shortest_silence(rig) : -1;
}

TEST_F(timing, silence_after_a_reply)
{
	int64_t silence_ns = silence_under_load(self->rig, self->scales);

	EXPECT_GE(silence_ns, self->t35_ns);
	/* At 57600 baud, this tells one timing from the other. */
	EXPECT_LT(silence_ns, 2 * self->t35_ns);
}

TEST_F(timing, silence_after_noise)
{
	for (int chars = 0; chars <= 2; chars++) {
		rig_inject(self->rig, (struct rig_fault){
			.after = { "\xff", 1, chars * self->char_ns * 3 / 4 } });
		EXPECT_GE(silence_under_load(self->rig, self->scales), self->t35_ns);
	}
}

TEST_F(timing, silence_after_a_frame_with_no_reply)
{
	struct rig_display *one_way[] = {
		rig_add(self->rig, "ldn-ascii 3"),
		rig_add(self->rig, "ldn-ascii 4"),
	};

	ASSERT_TRUE(one_way[0] && one_way[1]);
	EXPECT_GE(silence_under_load(self->rig, one_way), self->t35_ns);
}

TEST_F(timing, frame_gap_only_lengthens_the_silence)
{
	ASSERT_EQ(0, rig_write(self->rig->bus, "frame_gap_us", "50000"));
	EXPECT_GE(silence_under_load(self->rig, self->scales), 50 * MS);

	ASSERT_EQ(0, rig_write(self->rig->bus, "frame_gap_us", "1"));
	EXPECT_GE(silence_under_load(self->rig, self->scales), self->t35_ns);
}

TEST_F(timing, strict_t15)
{
	struct rig_fault gap = { .times = 1, .pause_after = 4, .pause_ns = self->t15_ns * 2 / 3 };
	const char *bus = self->rig->bus;
	long long partial, retries;

	/*
	 * At 57600 baud this leaves 95 us to spare, and other work of the kernel can hold one
	 * delivery up for longer. A limit that is too short would spoil every one.
	 */
	ASSERT_EQ(0, rig_write(bus, "rx_latency_us", "0"));
	for (int i = 0; i < 10; i++) {
		rig_inject(self->rig, gap);
		EXPECT_EQ(0, rig_write_number(self->scales[0]->dir, "text", 10 + i));
	}
	partial = rig_statistic(bus, "partial_frames");
	retries = rig_statistic(bus, "retries");
	EXPECT_GE(1, retries);

	gap.pause_ns = self->t15_ns * 3 / 2;
	rig_inject(self->rig, gap);
	EXPECT_EQ(0, rig_write(self->scales[0]->dir, "text", "2"));
	EXPECT_LT(partial, rig_statistic(bus, "partial_frames"));
	EXPECT_EQ(retries + 1, rig_statistic(bus, "retries"));
	EXPECT_GE(rig_shortest_silence(self->rig), self->t35_ns);
}

/* A bus that has only just begun to listen cannot know that the line was silent before. */
TEST(silence_at_start_up)
{
	struct rig *rig = rig_start(RIG_LDISC, 300, "8E1");
	struct rig_display *scale;
	int64_t attached_ns;

	ASSERT_NE(NULL, rig);
	ASSERT_EQ(0, rig_detach(rig));
	attached_ns = rig_now_ns();
	ASSERT_EQ(0, rig_attach(rig, 300, "8E1"));
	scale = rig_add(rig, "ldn-m1 1 digits=6");
	ASSERT_NE(NULL, scale);
	EXPECT_EQ(0, rig_write(scale->dir, "text", "1"));
	EXPECT_GE(rig_frame(rig, 0)->burst.start_ns - attached_ns,
		  wire_t35_ns(rig_wire_state(rig).format, false));
	rig_stop(rig);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Whatever one display does, and whatever is done to it, the others get their turns. */
#include <fcntl.h>
#include <poll.h>
#include <sys/param.h>
#include <unistd.h>

#include "fault.h"
#include "load.h"
#include "models.h"
#include "properties.h"

#define SCALE		"ldn-m1 9 digits=6"
#define LAYOUT		3
#define TEMPERATURE	7

/* The share of the wire's time that went to an address, from the logged frames on. */
static double share_of(struct rig *rig, uint8_t address)
{
	unsigned int frames = rig_frames(rig);
	int64_t own_ns = 0;

	for (unsigned int i = 0; i + 1 < frames; i++)
		if (rig_frame(rig, i)->burst.data[0] == address)
			own_ns += rig_frame(rig, i + 1)->burst.start_ns -
				  rig_frame(rig, i)->burst.start_ns;

	return (double)own_ns /
	       (rig_frame(rig, frames - 1)->burst.start_ns - rig_frame(rig, 0)->burst.start_ns);
}

/* The most frames in a row that went to other addresses. */
static unsigned int longest_wait(struct rig *rig, uint8_t address)
{
	unsigned int frames = rig_frames(rig), run = 0, longest = 0;

	for (unsigned int i = 0; i < frames; i++) {
		run = rig_frame(rig, i)->burst.data[0] == address ? 0 : run + 1;
		longest = MAX(longest, run);
	}

	return longest;
}

static void watch_busy_scale(struct rig *rig, struct rig_display *scale, unsigned int ms,
			     double *share, unsigned int *wait)
{
	struct rig_load load;

	rig_load_start(&load, &scale, 1, "");
	rig_sleep_ms(200);
	rig_clear_log(rig);
	rig_sleep_ms(ms);
	rig_lock(rig);
	*share = share_of(rig, sim_address(scale->sim));
	*wait = longest_wait(rig, sim_address(scale->sim));
	rig_unlock(rig);
	rig_load_stop(&load);
}

TEST_F(model, a_sign_that_comes_back_as_another_holds_up_nobody)
{
	struct rig_display *scale = rig_add(self->rig, SCALE);
	unsigned int wait;
	double share;

	self->display = rig_add_matrix(self->rig, 1, 0);
	ASSERT_TRUE(scale && self->display);
	rig_mute(self->display, true);
	ASSERT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "status", "offline"), 5000));
	rig_power_cycle(self->display);
	PUT(LAYOUT, 2);
	rig_mute(self->display, false);
	ASSERT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "status", "online"), 5000));

	watch_busy_scale(self->rig, scale, 5000, &share, &wait);
	EXPECT_LE(wait, 2U);
	EXPECT_GT(share, 0.9);
	EXPECT_EQ(0, rig_write(self->rig->bus, "baud", "19200"));
	READS("health", "refusing");
	BLAMES("register layout 2");

	PUT(LAYOUT, 1);
	EXPECT_TRUE(RIG_WAIT(rig_shows(self->display, "10"), 3000));
}

TEST_F(model, nor_does_one_that_refuses_to_have_its_text_taken_off)
{
	static const struct {
		const char *file, *value;
	} writes[] = { { "expired", "1" }, { "text", "5" } };
	struct rig_display *scale = rig_add(self->rig, SCALE);
	unsigned int wait;
	double share;

	ASSERT_NE(NULL, scale);
	for_each(each, writes) {
		struct rig_loop loop = { .file = each->file, .value = each->value, .count = 1 };

		USE("ldn-m1 1 digits=6 expire-ms=100");
		SET("text", "1");
		rig_refuse_next(self->display, 100000, 0x04);
		loop.dir = self->display->dir;
		rig_loop_start(&loop);
		watch_busy_scale(self->rig, scale, 1500, &share, &wait);
		rig_loop_stop(&loop);
		EXPECT_LE(wait, 1U);
		EXPECT_GE(share, 0.5);
	}
}

TEST_F(model, a_read_gets_through_refreshes_that_never_catch_up)
{
	struct rig_display *scales[24];

	ASSERT_TRUE(rig_add_scales(self->rig, scales, 10, ARRAY_SIZE(scales)));
	for_each(scale, scales) {
		ASSERT_EQ(0, rig_write((*scale)->dir, "text", "1"));
		ASSERT_EQ(0, rig_write((*scale)->dir, "refresh_ms", "100"));
	}
	USE("bidisp3 1");
	SET("text", "7");
	rig_sleep_ms(2000);
	rig_clear_log(self->rig);
	READS("text", "7");
	EXPECT_LT(rig_frames(self->rig), 10U);
}

TEST_F_TIMEOUT(model, readers_take_a_third_of_the_time_from_writers, 120)
{
	static const unsigned int counts[] = { 1, 20 };
	struct rig_display *scale = rig_add(self->rig, SCALE);
	char text[201];
	unsigned int wait;
	double share;

	ASSERT_NE(NULL, scale);
	USE("bidisp3 1");
	SET("text", repeat(text, "x", 200));
	for_each(count, counts) {
		struct rig_loop readers = { self->display->dir, "text", .count = *count };

		rig_loop_start(&readers);
		watch_busy_scale(self->rig, scale, 6000, &share, &wait);
		EXPECT_GE(readers.successes, 4U);
		rig_loop_stop(&readers);
		EXPECT_GT(share, 0.63);
	}
}

/* Two writers, so that one is waiting however slowly the other comes back. */
TEST_F(model, and_from_those_of_the_sign_itself)
{
	struct rig_loop readers = { .file = "text", .count = 5 };
	struct rig_loop writers[] = {
		{ .file = "area1/text", .value = "1", .count = 1 },
		{ .file = "area2/text", .value = "2", .count = 1 },
	};
	unsigned int alone;
	char text[201];

	USE("bidisp3 1");
	SET("text", repeat(text, "x", 200));
	for_each(writer, writers) {
		writer->dir = self->display->dir;
		rig_loop_start(writer);
	}
	rig_sleep_ms(1000);
	alone = writers->successes;
	readers.dir = self->display->dir;
	rig_loop_start(&readers);
	rig_sleep_ms(5000);
	EXPECT_GT(writers->successes - alone, 5 * alone * 55 / 100);
	EXPECT_GE(readers.successes, 4U);
	for_each(writer, writers)
		rig_loop_stop(writer);
	rig_loop_stop(&readers);
}

TEST_F_TIMEOUT(model, dead_signs_with_ack_make_dashes_one_timeout_late_at_most, 300)
{
	USE("am03127 1 expire-ms=2000");
	for (int dead = 1; dead <= 3; dead++) {
		char spec[32];
		struct rig_display *sign;

		sprintf(spec, "am03127 %d", 1 + dead);
		sign = rig_add_as(self->rig, spec, NULL);
		ASSERT_NE(NULL, sign);
		ASSERT_EQ(-ETIMEDOUT, rig_write(sign->dir, "text", "7"));

		for (int trial = 0; trial < 6; trial++) {
			int64_t written_ns;

			rig_sleep_ms(370 * trial);
			ASSERT_TRUE(RIG_WAIT((written_ns = rig_now_ns(),
					      !rig_write(self->display->dir, "text", "12")),
			     20000));
			ASSERT_TRUE(RIG_WAIT(rig_shows(self->display, "----"), 20000));
			EXPECT_LT(rig_now_ns() - written_ns, (2000 + 1000 + 200) * MS);
		}
	}
	EXPECT_TRUE(RIG_WAIT(rig_contains(self->display->dir, "shown", "----"), 10000));
	READS("statistics/timeouts", "0");
}

static void ignore_reads_of(struct rig *rig, const struct wire_burst *request, void *address)
{
	if (request->data[1] != READ_REGISTERS ||
	    (request->data[2] << 8 | request->data[3]) != (long)address)
		rig_serve(rig, request);
}

TEST_F(model, a_read_that_is_ignored_fails_alone)
{
	static const struct {
		const char *spec;
		long address;
	} signs[] = { { "bidisp3 1", TEMPERATURE }, { "guidance-sign 1", 0x4001 } };

	for_each(sign, signs) {
		struct pollfd status = { .events = POLLIN };

		USE(sign->spec);
		SET("text", "12");
		status.fd = open(self->display->dev, O_RDONLY);
		rig_set_hook(self->rig, ignore_reads_of, (void *)sign->address);
		for (int i = 0; i < 3; i++)
			EXPECT_STREQ("[ETIMEDOUT]", rig_get(status.fd, "temperature"));
		SET("text", "13");
		EXPECT_EQ(0, poll(&status, 1, 0));
		READS("status", "online");

		rig_mute(self->display, true);
		EXPECT_STREQ("[ETIMEDOUT]", rig_get(status.fd, "temperature"));
		READS("status", "offline");
		close(status.fd);
	}
}

TEST_HARNESS_MAIN

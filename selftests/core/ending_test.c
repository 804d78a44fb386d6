// SPDX-License-Identifier: GPL-2.0
/* The orderly end, and the start of a bus, on a site where things are lost, dead or deaf. */
#include <signal.h>

#include "fault.h"
#include "load.h"
#include "models.h"
#include "run.h"

#define DASHES	"------"

static struct rig_display *scales[64];
static struct run run, holder;

static bool light(struct rig *rig, unsigned int count)
{
	if (!rig_add_scales(rig, scales, 1, count))
		return false;

	for (unsigned int i = 0; i < count; i++)
		if (rig_write(scales[i]->dir, "refresh_ms", "0") ||
		    rig_write(scales[i]->dir, "expire_ms", "600000") ||
		    rig_write(scales[i]->dir, "text", "12"))
			return false;

	return true;
}

static int64_t end_all_ms(struct rig *rig)
{
	int64_t start_ns = rig_now_ns();

	return rig_write(rig->bus, "delete_all_displays", "1") ?: (rig_now_ns() - start_ns) / MS;
}

TEST_F(model, the_last_frame_is_repeated_if_it_is_lost_or_the_display_is_busy)
{
	ASSERT_TRUE(light(self->rig, 2));
	rig_inject(self->rig, (struct rig_fault){ .times = 5, .lose_request = true });
	rig_refuse_next(scales[1], 3, 0x06);
	EXPECT_GT(end_all_ms(self->rig), 0);
	EXPECT_STREQ(DASHES, rig_view(scales[0])->text);
	EXPECT_STREQ(DASHES, rig_view(scales[1])->text);
}

TEST_F(model, noise_leaves_no_weight_lit)
{
	ASSERT_TRUE(light(self->rig, 24));
	rig_set_noise(self->rig, (struct wire_noise){ 50000, .at_random = true, .len = 1 });
	EXPECT_GT(end_all_ms(self->rig), 0);
	EXPECT_GT(rig_statistic(self->rig->bus, "retries"), 0);
	for (int i = 0; i < 24; i++)
		EXPECT_STREQ(DASHES, rig_view(scales[i])->text);
}

/* A dm36b06 that ignores its settings, and misses so many other frames. */
static void serve_but_settings(struct rig *rig, const struct wire_burst *request, void *context)
{
	int *to_lose = context;

	if (request->data[3] < 8 && --*to_lose < 0)
		rig_serve(rig, request);
}

TEST_F(model, silent_settings_do_not_use_up_the_tries_of_the_dashes)
{
	static const char *const settings[][2] = {
		{ "brightness", "2" }, { "blink", "1" }, { "color", "green" },
	};
	struct rig_display *panel = rig_add_as(self->rig, NULL, "dm36b06 1");
	const char *line = "dm36b06 1 color-reg=10:1-3 expire-ms=600000 refresh-ms=0";
	static int to_lose;

	rig_set_hook(self->rig, serve_but_settings, &to_lose);
	for (unsigned int silent = 1; silent <= ARRAY_SIZE(settings); silent++) {
		struct rig_display *module = rig_add_as(self->rig, line, NULL);

		ASSERT_NE(NULL, module);
		for (unsigned int i = 0; i < silent; i++) {
			ASSERT_NE(0, rig_write(module->dir, settings[i][0], settings[i][1]));
			ASSERT_TRUE(RIG_WAIT(!rig_write(module->dir, "text", "13"), 20000));
		}

		to_lose = 3;
		EXPECT_GT(end_all_ms(self->rig), 0);
		EXPECT_STREQ(DASHES, rig_view(panel)->text);
		to_lose = 0;
	}
}

/* Even addresses answer, but not the request that follows one to an odd address. */
static void serve_unless_deaf(struct rig *rig, const struct wire_burst *request, void *context)
{
	bool *is_deaf = context;

	if (!*is_deaf)
		rig_serve(rig, request);
	*is_deaf = request->data[0] % 2;
}

TEST_F(model, nor_does_a_dead_neighbour)
{
	static bool is_deaf;

	ASSERT_TRUE(light(self->rig, 8));
	for (int i = 0; i < 8; i += 2)
		rig_mute(scales[i], true);
	rig_set_hook(self->rig, serve_unless_deaf, &is_deaf);
	EXPECT_LT(end_all_ms(self->rig), 5000 + 8 * 140);
	for (int i = 1; i < 8; i += 2)
		EXPECT_STREQ(DASHES, rig_view(scales[i])->text);
}

TEST_F_TIMEOUT(model, a_line_that_is_never_silent_does_not_hold_it_up, 120)
{
	ASSERT_TRUE(light(self->rig, 24));
	ASSERT_EQ(0, rig_write(self->rig->bus, "baud", "1200"));
	rig_set_noise(self->rig, (struct wire_noise){ 15000, .len = 1 });
	rig_sleep_ms(100);
	EXPECT_LT(end_all_ms(self->rig), 5000);
	EXPECT_GT(rig_statistic(self->rig->bus, "busy_line"), 0);
}

TEST_F_TIMEOUT(model, it_takes_as_long_as_the_frames_that_are_owed, 120)
{
	struct rig_display *signs[12];

	ASSERT_EQ(0, rig_write(self->rig->bus, "baud", "9600"));
	for (size_t i = 0; i < ARRAY_SIZE(signs); i++) {
		signs[i] = rig_add_matrix(self->rig, i + 1, 600000);
		ASSERT_NE(NULL, signs[i]);
	}
	EXPECT_GT(end_all_ms(self->rig), 6000);
	for_each(sign, signs)
		EXPECT_EQ(RIG_AREAS, rig_areas_with_dashes(*sign));
}

TEST_F(model, and_as_the_rests)
{
	USE("alpha 1 gap-ms=5000 expire-ms=600000");
	SET("text", "12");
	EXPECT_GT(end_all_ms(self->rig), 4900);
	rig_sleep_ms(5);
	SHOWS("----");
}

TEST_F(model, a_frame_that_is_lost_before_a_long_rest_is_repeated)
{
	USE("am03127 1 gap-ms=5000 expire-ms=600000");
	SET("text", "12");
	rig_inject(self->rig, (struct rig_fault){ .times = 1, .lose_request = true });
	EXPECT_GT(end_all_ms(self->rig), 0);
	SHOWS("----");
}

TEST_F_TIMEOUT(model, a_dead_sign_with_ack_leaves_its_neighbour_time, 120)
{
	/* Within the live one's gap, and at each stage of the dead one's tries. */
	for (int ms = 0; ms < 6000; ms += 700) {
		struct rig_display *live = rig_add(self->rig, "am03127 1 expire-ms=600000");
		struct rig_display *dead = rig_add(self->rig, "am03127 2 expire-ms=600000");

		ASSERT_TRUE(live && dead);
		ASSERT_EQ(0, rig_write(dead->dir, "text", "34"));
		rig_mute(dead, true);
		ASSERT_EQ(0, rig_write(live->dir, "text", "12"));
		if (ms)
			ASSERT_EQ(0, rig_write(dead->dir, "expire_ms", "1"));
		rig_sleep_ms(ms);
		EXPECT_GT(end_all_ms(self->rig), 0);
		EXPECT_STREQ("----", rig_view(live)->text)
			TH_LOG("after %d ms", ms);
		rig_mute(live, true);
	}
}

TEST_F(model, the_pace_of_the_wire_is_held_against_the_expiries)
{
	hide_the_tree_and_its_buses();
	ASSERT_TRUE(light(self->rig, 24));
	ASSERT_EQ(0, rig_write(scales[3]->dir, "expire_ms", "2000"));
	EXPECT_RUN(0, "leddisplayctl doctor");
	ASSERT_EQ(0, rig_write(self->rig->bus, "baud", "2400"));
	EXPECT_RUN(1, "leddisplayctl doctor");
	EXPECT_PART("longer than expire-ms=2000", run.out);
}

TEST(attach_starts_and_stops_promptly_with_64_displays_off)
{
	struct rig *rig = rig_start(RIG_BARE_TTY, 0, NULL);
	FILE *file = fopen("/tmp/dark.conf", "w");
	int64_t start_ns;

	ASSERT_NE(NULL, rig);
	ASSERT_NE(NULL, file);
	fprintf(file, "port = %s\nbaud = 19200\nformat = 8E1\n", rig->tty);
	for (int address = 1; address <= 64; address++)
		fprintf(file, "display = ldn-m1 %d digits=6 expire-ms=600000\nset = %d text=%d\n",
			address, address, address);
	fclose(file);

	start_ns = rig_now_ns();
	run_start(&holder, "leddisplayctl attach --config /tmp/dark.conf");
	ASSERT_TRUE(run_prints(&holder, "with 64 displays"));
	/* Waiting for each would take over 20 s. Adding them takes the debug kernel four. */
	EXPECT_LT(rig_now_ns() - start_ns, 8 * SECOND);
	TH_LOG("ready after %lld ms", (long long)(rig_now_ns() - start_ns) / MS);

	scales[0] = rig_add_as(rig, NULL, "ldn-m1 64 digits=6");
	EXPECT_TRUE(RIG_WAIT(rig_shows(scales[0], "64"), 10000));
	start_ns = rig_now_ns();
	EXPECT_EQ(0, run_stop(&holder, SIGTERM));
	EXPECT_LT(rig_now_ns() - start_ns, 7 * SECOND);
	TH_LOG("stopped after %lld ms", (long long)(rig_now_ns() - start_ns) / MS);
	EXPECT_STREQ(DASHES, rig_view(scales[0])->text);
	rig_stop(rig);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* attach --update: a changed file comes into force, and what has not changed is left alone. */
#include <signal.h>
#include <sys/stat.h>

#include "kselftest_harness.h"
#include "rig.h"
#include "run.h"

#define PATH	"/tmp/yard.conf"
#define DIR(n)	"/sys/class/leddisplay/" #n
#define TOP	"port = /dev/ttyWIRE3\nbaud = 19200\nformat = 8E1\n"
#define SCALE	"display = ldn-m1 1 digits=6 label=scale expire-ms=60000 refresh-ms=0\n"
#define GATE	"display = ldn-m1 2 digits=6 label=gate refresh-ms=0\n"
#define START	"set = scale text=0 brightness=2\nset = gate text=OPEN\n"

#define UPDATE(code, text) do { \
	write_text(PATH, text); \
	EXPECT_RUN(code, "leddisplayctl attach --update --config " PATH); \
} while (0)

static struct run run, holder;

FIXTURE(update) {
	struct rig *rig;
	struct rig_display *scale, *gate, *third;
};

FIXTURE_SETUP(update)
{
	make_mounts_private();
	cover_with_empty_folder("/tmp");
	mkdir("/run", 0755);
	cover_with_empty_folder("/run");
	unbind_serdev_buses();
	self->rig = rig_start(RIG_BARE_TTY, 0, NULL);
	self->scale = rig_add_as(self->rig, NULL, "ldn-m1 1 digits=6");
	self->gate = rig_add_as(self->rig, NULL, "ldn-m1 2 digits=6");
	self->third = rig_add_as(self->rig, NULL, "ldn-m1 3 digits=6");
	write_text(PATH, TOP SCALE GATE START);
	run_start(&holder, "leddisplayctl attach --config " PATH);
	ASSERT_TRUE(run_prints(&holder, "2 displays"));
	ASSERT_EQ(0, rig_write(DIR(0), "text", "18460"));
	ASSERT_EQ(0, rig_write(DIR(0), "brightness", "4"));
	rig_clear_log(self->rig);
}

FIXTURE_TEARDOWN(update)
{
	EXPECT_EQ(0, run_stop(&holder, SIGTERM));
	rig_stop(self->rig);
}

TEST_F(update, a_new_display_disturbs_no_other)
{
	UPDATE(0, TOP SCALE GATE START "display = ldn-m1 3 digits=6\nset = 3 text=7\n");
	EXPECT_STREQ("7", rig_view(self->third)->text);
	EXPECT_STREQ("18460", rig_view(self->scale)->text);
	EXPECT_STREQ("4", rig_read(DIR(0), "brightness"));
	EXPECT_EQ(0, rig_frames_to(self->rig, 1) + rig_frames_to(self->rig, 2));
}

TEST_F(update, a_new_starting_text_replaces_only_the_old_one)
{
	UPDATE(0, TOP SCALE GATE "set = scale text=1 brightness=3\nset = gate text=SHUT\n");
	EXPECT_STREQ("SHUT", rig_view(self->gate)->text);
	EXPECT_STREQ("18460", rig_view(self->scale)->text);
	EXPECT_EQ(3, rig_view(self->scale)->brightness);

	UPDATE(0, TOP SCALE GATE "set = gate text=OPEN\n");
	EXPECT_STREQ("OPEN", rig_view(self->gate)->text);
}

#define MATRIX	TOP SCALE GATE "display = bidisp3 4 label=board\n"

TEST_F(update, each_area_keeps_what_a_program_wrote_and_no_more)
{
	ASSERT_NE(NULL, rig_add_as(self->rig, NULL, "bidisp3 4"));
	UPDATE(0, MATRIX "set = 4 text=A area1/text=1.99 area2/text=0\n");
	ASSERT_EQ(0, rig_write(DIR(2), "area2/text", "310"));
	UPDATE(0, MATRIX "set = board text=B area1/text=2.49 area2/text=1 area3/text=C\n");
	EXPECT_STREQ("B", rig_read(DIR(2), "shown"));
	EXPECT_STREQ("2.49", rig_read(DIR(2), "area1/shown"));
	EXPECT_STREQ("310", rig_read(DIR(2), "area2/shown"));
	EXPECT_STREQ("C", rig_read(DIR(2), "area3/shown"));
}

TEST_F(update, another_file_cannot_take_the_bus)
{
	write_text("/tmp/other.conf", TOP GATE);
	EXPECT_RUN(3, "leddisplayctl attach --update --config /tmp/other.conf");
	EXPECT_PART("another file", run.err);
	EXPECT_STREQ("18460", rig_view(self->scale)->text);
}

TEST_F(update, a_format_that_stays_counts_against_a_new_display)
{
	UPDATE(0, "port = /dev/ttyWIRE3\nformat = 7E1\ndisplay = dnc-ascii 1\n");
	UPDATE(3, "port = /dev/ttyWIRE3\n" SCALE);
	EXPECT_STREQ("dnc-ascii", rig_read(DIR(0), "model"));
}

TEST_F(update, a_display_that_has_left_the_file_goes_with_dashes)
{
	UPDATE(0, TOP GATE "retries = 1\n");
	EXPECT_PART("address 1 is removed", run.err);
	EXPECT_STREQ("------", rig_view(self->scale)->text);
	EXPECT_FALSE(rig_exists(DIR(0), "text"));
	EXPECT_STREQ("OPEN", rig_view(self->gate)->text);
	EXPECT_STREQ("1", rig_read("/sys/class/leddisplay_bus/bus0", "retries"));
}

TEST_F(update, a_changed_display_gets_its_starting_values_again)
{
	UPDATE(0, TOP "display = ldn-m1 1 digits=6 label=scale\n" GATE START);
	EXPECT_PART("address 1 is replaced", run.err);
	EXPECT_STREQ("0", rig_view(self->scale)->text);
	EXPECT_EQ(2, rig_view(self->scale)->brightness);
}

TEST_F(update, a_bad_file_leaves_the_bus_alone)
{
	UPDATE(2, TOP GATE "bad line\n");
	UPDATE(3, TOP GATE "display = ldn-m1 3\n");
	UPDATE(3, TOP GATE "set = gate text=1234567\n");
	UPDATE(3, TOP GATE "set = scale text=1\n");
	UPDATE(3, TOP GATE "rs485 = on\n");
	EXPECT_PART("takes a restart", run.err);
	UPDATE(3, "port = /dev/ttyWIRE3\nbaud = 2000000\n" GATE);
	UPDATE(5, "port = /dev/ttyWIRE2\n" GATE);
	EXPECT_EQ(0, rig_frames(self->rig));
	EXPECT_STREQ("18460", rig_read(DIR(0), "text"));
	EXPECT_STREQ("19200", rig_read("/sys/class/leddisplay_bus/bus0", "baud"));
}

TEST_HARNESS_MAIN

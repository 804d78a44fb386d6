// SPDX-License-Identifier: GPL-2.0
/* leddisplayctl report: what it has, and that nothing private is in it. */
#include <glob.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "tool-fixture.h"

/* Every private string of these tests has one of these in it. */
#define SECRET		"zebra"
#define SECRET_IN_HEX	"7a 65 62 72 61"
#define HOST_ADDRESS	"192.0.2.77"

static void put(const char *path, const char *text)
{
	write_file(path, text, strlen(text));
}

static void plant_secrets(struct __test_metadata *_metadata)
{
	ASSERT_EQ(0, unshare(CLONE_NEWUTS));
	ASSERT_EQ(0, sethostname(SECRET "-host", strlen(SECRET "-host")));
	setenv("USER", SECRET "-user", 1);
	setenv("SUDO_USER", SECRET "-user", 1);

	cover_with_empty_folder("/sys/firmware");
	mkdir("/sys/firmware/devicetree", 0755);
	mkdir("/sys/firmware/devicetree/base", 0755);
	write_file("/sys/firmware/devicetree/base/model", "Some Board 4", sizeof("Some Board 4"));
	put("/sys/firmware/devicetree/base/serial-number", SECRET);

	cover_with_empty_folder("/etc");
	put("/etc/os-release", "NAME=" SECRET "\nPRETTY_NAME=\"Some Linux 12\"\n");
	mkdir("/etc/leddisplay", 0755);
	put("/etc/leddisplay/1-" SECRET ".conf",
	    "port = /dev/serial/by-id/usb-FTDI_" SECRET "-if00-port0\nbaud = 4800  # " SECRET "\n"
	    "display = ldn-m1 9 LABEL=\"a " SECRET "\" digits=5\nset = 9 text=1\n");
	put("/etc/leddisplay/2-" SECRET ".conf", "port = tcp://" HOST_ADDRESS ":4001\n");
	put("/etc/leddisplay/3-" SECRET ".conf",
	    "port = /dev/" SECRET "\nretries = 999\ndisplay = " SECRET " 1\n"
	    "display = ldn-m1 1 digits=4 " SECRET "\n");
	put("/etc/leddisplay/4-" SECRET ".conf", SECRET " = " SECRET "\n");
	put("/etc/leddisplay/1-" SECRET ".feed",
	    "display = " SECRET "\nexec = mosquitto_sub -h " HOST_ADDRESS " -P " SECRET "\n");
	put("/etc/leddisplay/2-" SECRET ".feed", "password = " SECRET "\n");
}

static void expect_no_secret(struct __test_metadata *_metadata)
{
	EXPECT_FALSE(strcasestr(run.out, SECRET) || strcasestr(run.out, SECRET_IN_HEX) ||
		     strstr(run.out, HOST_ADDRESS))
		TH_LOG("%s", run.out);
}

TEST_F(tool, has_nothing_private)
{
	struct rig_display *gate;

	plant_secrets(_metadata);
	gate = rig_add(self->rig, "ldn-m1 2 label=\"" SECRET " digits=1 " SECRET "\" digits=4");
	ASSERT_NE(NULL, gate);
	ASSERT_NE(NULL, rig_add(self->rig, "ldn-m1 3 digits=4 label='" SECRET "'"));
	ASSERT_EQ(-EINVAL, rig_write(gate->dir, "brightness", SECRET));
	ASSERT_TRUE(rig_contains(gate->dir, "last_error", SECRET));

	CTL(1, "doctor");
	EXPECT_PART(SECRET, run.out);
	EXPECT_PART(HOST_ADDRESS, run.out);

	CTL(0, "report --seconds 1");
	expect_no_secret(_metadata);
	EXPECT_PART("  distribution: Some Linux 12\n  board: Some Board 4\n", run.out);
	EXPECT_PART("conf 1\n  port: a USB adapter\n  rs485: off\n  baud: 4800\n", run.out);
	EXPECT_PART("  display: ldn-m1 9 digits=5 refresh-ms=1000 ", run.out);
	EXPECT_PART("conf 2\n  port: a converter\n", run.out);
	EXPECT_PART("  retries: (refused)\n  display: (refused)\n  display: (refused)\n", run.out);
	EXPECT_PART("display 1, on bus0\n  options: ldn-m1 2 digits=4 refresh-ms", run.out);
	EXPECT_PART("problem  conf 1: port-missing\n", run.out);
	EXPECT_PART("problem  conf 4: bad-config\n", run.out);
	EXPECT_PART("problem  feed 2: bad-feed\n", run.out);
	EXPECT_PART("note     bus0: odd-label\n", run.out);
	EXPECT_PART("note     display 2: untried\n", run.out);
}

TEST_F(tool, has_the_frames_and_sends_none)
{
	glob_t instances;

	ASSERT_NE(NULL, rig_add(self->rig, "bidisp3 2 refresh-ms=0"));
	ASSERT_NE(NULL, rig_add(self->rig, "guidance-sign 3 refresh-ms=0"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "1"));
	rig_sleep_ms(500);
	rig_clear_log(self->rig);

	run_start(&run, "leddisplayctl report");
	ASSERT_TRUE(run_prints(&run, "listening for 5 s"));
	ASSERT_EQ(0, rig_write(self->scale->dir, "text", "42"));
	rig_send_bytes(self->rig, 0, "hi", 2);
	EXPECT_EQ(0, run_finish(&run));

	EXPECT_EQ(1, rig_frames(self->rig));
	EXPECT_NE(NULL, strcasestr(run.out, rig_frame_hex(self->rig, 0)));
	EXPECT_PART(" rx   bus0: 01 10 ", run.out);
	EXPECT_PART(" drop bus0: 68 69\n", run.out);
	EXPECT_PART("The frames carry what the displays show", run.out);
	EXPECT_PART("bus0\n  port: ttyWIRE2\n  baud: 19200\n  word_format: 8E1\n", run.out);
	EXPECT_PART("  health: ok\n", run.out);
	EXPECT_PART("  statistics/replies: 1\n", run.out);
	EXPECT_PART("ok       display 0: online\n", run.out);
	EXPECT_EQ(GLOB_NOMATCH,
		  glob("/sys/kernel/tracing/instances/leddisplay*", 0, NULL, &instances));
}

TEST_F(tool, leaves_out_what_a_console_says)
{
	put("/tmp/active", "ttyWIRE2\n");
	ASSERT_EQ(0, mount("/tmp/active", "/sys/class/tty/console/active", NULL, MS_BIND, NULL));

	run_start(&run, "leddisplayctl report --seconds 2");
	ASSERT_TRUE(run_prints(&run, "listening"));
	rig_send_bytes(self->rig, 0, SECRET, strlen(SECRET));
	EXPECT_EQ(0, run_finish(&run));
	expect_no_secret(_metadata);
	EXPECT_PART("problem  bus0: console\n", run.out);
	EXPECT_PART(" drop bus0: (5 bytes, ", run.out);
}

TEST_F(tool, tells_what_it_cannot_collect)
{
	CTL(0, "report --seconds 0");
	EXPECT_PART("== Frames ==\n(left out)\n", run.out);
	CTL(2, "report --seconds 601");

	cover_with_empty_folder("/sys/kernel/tracing");
	CTL(1, "report");
	EXPECT_PART("bus-present\n", run.out);
	EXPECT_PART("== Frames ==\n(this part has failed)\n", run.out);

	run.user = NOBODY;
	CTL(0, "report");
	EXPECT_PART("display 0, on bus0\n", run.out);
	EXPECT_PART("(left out: they need root)\n", run.out);
}

TEST_HARNESS_MAIN

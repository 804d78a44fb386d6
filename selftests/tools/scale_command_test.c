// SPDX-License-Identifier: GPL-2.0
/* leddisplayctl scale, and through it the port of any feed. It needs no driver. */
#include <asm/termbits.h>
#include <errno.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "feed-fixture.h"

#define SCALE(code, ...)	CTL(code, "scale " __VA_ARGS__)
#define FRAMED			"\002          1\r\n      18460\r\n          0\r\n\003"
#define BELOW_ZERO		"\002          1\r\n        -20\r\n          0\r\n\003"

static struct run other;

FIXTURE(scale) {
	int port;
};

FIXTURE_SETUP(scale)
{
	make_mounts_private();
	cover_with_empty_folder("/tmp");
	self->port = plug_port();
	ASSERT_LE(0, self->port);
}

FIXTURE_TEARDOWN(scale)
{
	unplug_port(self->port);
}

static int scale_of(const char *arguments, const char *input)
{
	run_start(&run, "leddisplayctl scale %s", arguments);
	run_send(&run, input);
	return run_finish(&run);
}

static void save(const char *path, const char *text)
{
	write_file(path, text, strlen(text));
}

/* At once, since progress is drawn for each read, and would fill a terminal that nobody reads. */
static void send_7e1(int port, const char *text)
{
	char words[64] = "";

	for (size_t i = 0; text[i]; i++)
		words[i] = text[i] | __builtin_parity(text[i]) << 7;
	dprintf(port, "%s", words);
}

static bool has_ended(void)
{
	siginfo_t info = { };

	return !waitid(P_PID, run.pid, &info, WEXITED | WNOHANG | WNOWAIT) && info.si_pid;
}

static unsigned int speed_of(int port)
{
	struct termios2 line = { };

	ioctl(port, TCGETS2, &line);
	return line.c_ospeed;
}

TEST_F(scale, usage)
{
	SCALE(2, "--scale toledo --showing 1");
	SCALE(2, "--showing heavy");
	SCALE(2, "--describe");
	SCALE(2, "--poll W");
	SCALE(2, "--baud 9600");
	SCALE(2, "--scale nosuch");
	EXPECT_PART("there is no /etc/leddisplay/nosuch.scale", run.err);
	SCALE(5, "--input /tmp/nosuch");
}

TEST_F(scale, each_reading_is_printed)
{
	static const char frames[] = "\002-  12.50KNM\r\002^^^^^^^^KGO\r\002     1.0LG \r";

	EXPECT_EQ(0, scale_of("--scale Condec", frames));
	EXPECT_STREQ("-12.50 kg net\nover\n1.0 lb stable\n", run.out);
	EXPECT_EQ(0, scale_of("--scale condec --json", frames));
	EXPECT_EQ(3, count_parts(run.out, "{\"time_us\":"));
	EXPECT_PART(",\"state\":\"weight\",\"weight\":\"-12.50\",\"unit\":\"kg\",", run.out);
	EXPECT_PART("\"kg\",\"stable\":false,\"net\":true}\n", run.out);
	EXPECT_PART(",\"state\":\"over\",\"weight\":null,\"unit\":null,", run.out);
	EXPECT_EQ(3, scale_of("--scale plain", frames));
	EXPECT_PART("looks like --scale condec", run.err);
}

TEST_F(scale, a_description_is_found_however_it_was_saved)
{
	cover_with_empty_folder("/etc");
	ASSERT_EQ(0, mkdir("/etc/leddisplay", 0755));
	save("/etc/leddisplay/gate.scale",
	     "\ufeff# Gate\r\nFrame=\"\\x02{weight:4}\\r\"  # no point\r\n\r\nDECIMALS = 1\r\n");
	EXPECT_EQ(0, scale_of("--scale gate", "\002 125\r"));
	EXPECT_STREQ("12.5\n", run.out);

	save("/tmp/bad", "# Gate\nunit = kg\nframe = {weight:4\n");
	SCALE(2, "--scale /tmp/bad");
	EXPECT_PART("/tmp/bad:3: frame: expected a closing }", run.err);

	SCALE(0, "--scale yaohua --describe");
	save("/tmp/yaohua", run.out);
	EXPECT_EQ(0, scale_of("--scale /tmp/yaohua", "\002+00024611:\003"));
	EXPECT_STREQ("24.6\n", run.out);
}

TEST_F(scale, it_never_picks_between_two_readings)
{
	EXPECT_EQ(0, scale_of("", "=0012.500=0012.500="));
	EXPECT_STREQ("--scale yaohua-forward  # reads 12.500\n"
		     "--scale yaohua-reversed  # reads 5.2100\n", run.out);
	EXPECT_EQ(0, scale_of("--showing 12,5", "=0012.500=0012.500="));
	EXPECT_STREQ("--scale yaohua-forward  # reads 12.500\n", run.out);
	EXPECT_EQ(3, scale_of("--showing 0", "=0000.000=0000.000="));
	EXPECT_PART("another load", run.err);
	EXPECT_EQ(3, scale_of("--showing 41.25", "=25.14000=25.14000="));
	EXPECT_PART("yaohua-reversed fits, and reads 41.52", run.err);
}

TEST_F(scale, a_draft_reads_other_weights)
{
	EXPECT_EQ(3, scale_of("", FRAMED FRAMED FRAMED));
	EXPECT_STREQ("", run.out);
	EXPECT_PART("--showing", run.err);
	EXPECT_EQ(0, scale_of("--showing '18460 kg'", FRAMED FRAMED FRAMED));
	save("/tmp/draft", run.out);
	EXPECT_EQ(0, scale_of("--scale /tmp/draft",
			      FRAMED "\002         12\r\n         20\r\n        500\r\n\003"));
	EXPECT_STREQ("18460 kg\n20 kg\n", run.out);

	EXPECT_EQ(0, scale_of("--showing '-20 kg'", BELOW_ZERO BELOW_ZERO BELOW_ZERO));
	save("/tmp/draft", run.out);
	EXPECT_EQ(0, scale_of("--scale /tmp/draft", FRAMED BELOW_ZERO));
	EXPECT_STREQ("18460 kg\n-20 kg\n", run.out);
}

#define GROSS	"\0021   38720    00\r\n"
#define NET	"\0021+  18440 38720\r\n"

TEST_F(scale, toledo_may_end_in_cr_lf)
{
	EXPECT_EQ(0, scale_of("--scale toledo", GROSS GROSS NET NET));
	EXPECT_STREQ("38720 lb stable\n-18440 lb net\n-18440 lb net\n", run.out);
}

TEST_F(scale, a_draft_takes_no_status_for_a_sign)
{
	EXPECT_EQ(0, scale_of("--showing 38720", "<   38720>\n<   38720>\n<   38720>\n"));
	EXPECT_PART("nothing below zero", run.out);
	save("/tmp/draft", run.out);
	EXPECT_EQ(0, scale_of("--scale /tmp/draft", "<+  18440>\n<-  18440>\n<      20>\n"));
	EXPECT_STREQ("20\n", run.out);

	EXPECT_EQ(0, scale_of("--showing 38720", "<+  38720>\n<+  38720>\n<+  38720>\n"));
	save("/tmp/draft", run.out);
	EXPECT_EQ(0, scale_of("--scale /tmp/draft", "<   18440>\n<-  18440>\n<+     20>\n"));
	EXPECT_STREQ("20\n", run.out);
}

TEST_F(scale, a_description_states_its_separators)
{
	EXPECT_EQ(0, scale_of("--showing 1250", "<    1,250>\n<    1,250>\n<    1,250>\n"));
	EXPECT_PART("{weight:9:unsigned}>\\n\nthousands = ,\n", run.out);
	save("/tmp/draft", run.out);
	EXPECT_EQ(0, scale_of("--scale /tmp/draft",
			      "<1,018,460>\n<     12,5>\n<   1,2500>\n<  1,250.5>\n<      980>\n"));
	EXPECT_STREQ("1018460\n1250.5\n980\n", run.out);

	save("/tmp/dots", "frame = <{weight:9}>\nthousands = .\n");
	EXPECT_EQ(0, scale_of("--scale /tmp/dots", "< -1.250,5><     1.25>< 1,250.000>"));
	EXPECT_STREQ("-1250.5\n", run.out);
	save("/tmp/blanks", "frame = <{weight:9}>\nthousands = \\x20\n");
	EXPECT_EQ(0, scale_of("--scale /tmp/blanks", "<-  18 460><    18 46>"));
	EXPECT_STREQ("-18460\n", run.out);
	save("/tmp/bad", "frame = <{weight:9}>\nthousands = 0\n");
	SCALE(2, "--scale /tmp/bad");
}

TEST_F(scale, a_checksum_may_start_from_a_value)
{
	/* 7Fh, '1' and '2' give 7Ch. */
	save("/tmp/checked", "frame = <{(}{weight:2}{)}{check:xor:hex:0x7F}>\n");
	EXPECT_EQ(0, scale_of("--scale /tmp/checked", "<1302><127C>"));
	EXPECT_STREQ("12\n", run.out);
}

TEST_F(scale, the_line_is_found_and_the_port_left_as_it_was)
{
	unsigned int before = speed_of(self->port);
	int screen = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	char shown[256] = "";

	unlockpt(screen);
	run.terminal = ptsname(screen);
	run_start(&run, "leddisplayctl scale --input " PORT);
	for (int i = 0; i < 200 && !has_ended(); i++) {
		if (speed_of(self->port) == 4800)
			send_7e1(self->port, "ST,GS,+  1.234kg\r\n");
		else
			dprintf(self->port, "\x80\xff\x98\xff\x66\xe6\xff\x1e");
		rig_sleep_ms(50);
	}
	EXPECT_EQ(0, run_finish(&run));
	EXPECT_STREQ("--scale st-gs --baud 4800 --format 7E1  # reads 1.234 kg stable\n", run.out);
	EXPECT_EQ(before, speed_of(self->port));
	EXPECT_LT(0, read(screen, shown, sizeof(shown) - 1));
	EXPECT_PART("listening at 9600 8N1", shown);
}

TEST_F(scale, a_silent_scale_is_asked)
{
	run_start(&other, "leddisplay-sim --scale toledo-8217 --pty /tmp/polled 1.234");
	ASSERT_TRUE(run_prints(&other, "stable"));
	SCALE(0, "--input /tmp/polled");
	EXPECT_STREQ("--scale toledo-8217 --baud 9600 --format 7E1  # reads 1.234 stable\n",
		     run.out);
	run_stop(&other, SIGTERM);

	SCALE(4, "--input " PORT " --poll 'P\\r'");
	EXPECT_PART("nothing has come", run.err);
}

TEST_F(scale, a_draft_polls_as_slowly_as_the_search)
{
	char asked;

	run_start(&run, "leddisplayctl scale --baud 9600 --poll W --showing 12.34 --input " PORT);
	ASSERT_TRUE(RIG_WAIT(is_open(self->port), 5000));
	fcntl(self->port, F_SETFL, O_NONBLOCK);
	for (int i = 0; i < 2000 && !has_ended(); i++) {
		if (read(self->port, &asked, 1) == 1)
			dprintf(self->port, "  12.34");
		rig_sleep_ms(10);
	}
	EXPECT_EQ(0, run_finish(&run));
	EXPECT_PART("frame = {weight:7:unsigned}\npoll = W\npoll-ms = 500\n", run.out);
}

TEST_F(scale, a_description_polls_and_sets_the_line)
{
	char asked[64] = "";

	save("/tmp/polled", "frame = <{weight:3}>\npoll = W\\r\npoll-ms = 500\nbaud = 2400\n");
	run_start(&run, "leddisplayctl scale --scale /tmp/polled --input " PORT);
	ASSERT_TRUE(RIG_WAIT(is_open(self->port), 5000));
	for (int i = 0; i < 12; i++) {
		rig_sleep_ms(100);
		dprintf(self->port, "<123>");
	}
	EXPECT_EQ(6, read(self->port, asked, sizeof(asked) - 1));
	EXPECT_STREQ("W\rW\rW\r", asked);
	EXPECT_EQ(2400, speed_of(self->port));
	run_stop(&run, SIGTERM);

	run_start(&run, "leddisplayctl scale --scale /tmp/polled --baud 1200 --input " PORT);
	ASSERT_TRUE(is_listening(self->port));
	EXPECT_EQ(1200, speed_of(self->port));
	run_stop(&run, SIGTERM);
}

TEST_F(scale, a_flipped_bit_is_found_on_a_port_that_flags_none)
{
	run_start(&run, "leddisplayctl scale --scale ranger-d --format 7E1 --input " PORT);
	ASSERT_TRUE(is_listening(self->port));
	send_7e1(self->port, "\002    3.00\003\002    ");
	dprintf(self->port, "7");
	send_7e1(self->port, ".00\003\002    3.01\003");
	EXPECT_TRUE(run_prints(&run, "3.01"));
	run_stop(&run, SIGTERM);
	EXPECT_STREQ("3.00\n3.01\n", run.out);
}

TEST_F(scale, a_checksum_of_7f_is_no_damaged_byte)
{
	run_start(&run, "leddisplayctl scale --scale toledo --format 7E1 --input " PORT);
	ASSERT_TRUE(is_listening(self->port));
	send_7e1(self->port, "\002*0   1006   100\r\177");
	EXPECT_TRUE(run_prints(&run, "1006 kg stable"));
	run_stop(&run, SIGTERM);
}

/* A pty's master drops the parity just as the Pi's mini UART does, and reports success. */
TEST_F(scale, a_port_that_drops_the_format_is_named)
{
	run_start(&run, "leddisplayctl scale --scale plain --format 8E1 --input /dev/ptmx");
	EXPECT_TRUE(run_prints(&run, "/dev/ptmx: the port itself cannot be set to that parity"));
	run_stop(&run, SIGTERM);

	run_start(&run, "leddisplayctl scale --scale plain --format 7E1 --input /dev/ptmx");
	EXPECT_TRUE(run_prints(&run, "nothing has come"));
	run_stop(&run, SIGTERM);
	EXPECT_EQ(0, count_parts(run.err, "the port itself"));
}

static int errno_of_a_users_open(void)
{
	int status;

	if (!fork())
		_exit(setuid(NOBODY) || open(PORT, O_RDWR | O_NOCTTY) < 0 ? errno : 0);
	wait(&status);
	return WEXITSTATUS(status);
}

TEST_F(scale, no_other_user_can_open_the_port_meanwhile)
{
	ASSERT_EQ(0, chmod(PORT, 0666));
	run_start(&run, "leddisplayctl scale --scale plain --input " PORT);
	ASSERT_TRUE(is_listening(self->port));
	EXPECT_EQ(EBUSY, errno_of_a_users_open());
	EXPECT_EQ(-SIGTERM, run_stop(&run, SIGTERM));
	EXPECT_EQ(0, errno_of_a_users_open());
}

/* From the first frame on, so that no shape can tell. */
TEST_F(scale, a_reader_that_takes_each_minus_is_noticed)
{
	int rival;
	char minus;

	run_start(&run, "leddisplayctl scale --scale plain --input " PORT);
	ASSERT_TRUE(is_listening(self->port));
	rival = open(PORT, O_RDONLY | O_NOCTTY | O_CLOEXEC);
	for (int i = 0; i < 50; i++) {
		kill(run.pid, SIGSTOP);
		rig_sleep_ms(10);
		dprintf(self->port, "-  1284.5 kg\r\n");
		if (i < 10)
			ASSERT_EQ(1, read(rival, &minus, 1));
		kill(run.pid, SIGCONT);
		rig_sleep_ms(90);
	}
	run_stop(&run, SIGTERM);
	EXPECT_PART("another program reads this port", run.err);
	EXPECT_EQ(1, count_parts(run.err, "\n"));
	EXPECT_LT(0, count_parts(run.out, "\n"));
	EXPECT_EQ(count_parts(run.out, "\n"), count_parts(run.out, "-1284.5 kg\n"));
}

TEST_F(scale, a_refusal_names_the_ports_real_group)
{
	cover_with_empty_folder("/etc");
	save("/etc/group", "dialout:x:20:\nplugdev:x:46:\n");
	run.user = NOBODY;

	ASSERT_EQ(0, chown(PORT, 0, 46) || chmod(PORT, 0660));
	SCALE(1, "--input " PORT);
	EXPECT_PART("Permission denied; join the plugdev group", run.err);
	ASSERT_EQ(0, chown(PORT, 0, 47) || chmod(PORT, 0600));
	SCALE(1, "--input " PORT);
	EXPECT_PART("Permission denied, even to its group 47", run.err);
}

TEST_HARNESS_MAIN
